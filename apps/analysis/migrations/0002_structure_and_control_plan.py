import apps.analysis.models
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('analysis', '0001_rows_moved'),
        ('projects', '0002_settings_and_history_codes'),
    ]

    operations = [
        migrations.CreateModel(
            name='Structure',
            fields=[
                ('project', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='+', serialize=False, to='projects.project')),
                ('header', models.JSONField(blank=True, default=list)),
                ('classes', models.JSONField(blank=True, default=apps.analysis.models.default_classes)),
                ('columns', models.JSONField(blank=True, default=list)),
                ('outline', models.JSONField(blank=True, default=list)),
            ],
        ),
        migrations.AddField(
            model_name='failuremode',
            name='effect_ids',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='first',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='first_undecided',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='given_for',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='higher_function',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='higher_item',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='lower_function',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='lower_item',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='mode',
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='no_action_reason',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='own_fields',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='reaction',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='reaction_owner',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='requirement',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='sample_frequency',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='sample_size',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='severity_reason',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='special_class',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='failuremode',
            name='step',
            field=models.TextField(blank=True),
        ),
        migrations.CreateModel(
            name='Deletion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('kind', models.CharField(max_length=16)),
                ('name', models.TextField()),
                ('row_count', models.PositiveIntegerField()),
                ('record', models.JSONField()),
                ('actor_name', models.TextField()),
                ('deleted_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('undone_at', models.DateTimeField(blank=True, null=True)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='deletions', to='projects.project')),
            ],
            options={
                'ordering': ['-number'],
                'constraints': [models.UniqueConstraint(fields=('project', 'number'), name='one_deletion_per_number')],
            },
        ),
        migrations.CreateModel(
            name='Effect',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64)),
                ('name', models.TextField()),
                ('texts', models.JSONField(blank=True, default=dict)),
                ('is_deleted', models.BooleanField(default=False)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='effects', to='projects.project')),
            ],
            options={
                'ordering': ['id'],
                'constraints': [models.UniqueConstraint(fields=('project', 'key'), name='one_effect_per_key')],
            },
        ),
    ]
