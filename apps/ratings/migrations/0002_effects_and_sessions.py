import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('analysis', '0002_structure_and_control_plan'),
        ('projects', '0002_settings_and_history_codes'),
        ('ratings', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Spotlight',
            fields=[
                ('project', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='+', serialize=False, to='projects.project')),
                ('failure_mode', models.CharField(max_length=64)),
                ('effect', models.CharField(blank=True, max_length=64)),
                ('factor', models.CharField(max_length=16)),
                ('shown_at', models.DateTimeField()),
            ],
        ),
        migrations.AddField(
            model_name='agreedrating',
            name='effect',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='agreed_ratings', to='analysis.effect'),
        ),
        migrations.AddField(
            model_name='agreedrating',
            name='votes_since',
            field=models.BigIntegerField(default=-1),
        ),
        migrations.AddField(
            model_name='rating',
            name='cast_at',
            field=models.BigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name='rating',
            name='effect',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='ratings', to='analysis.effect'),
        ),
        migrations.AddField(
            model_name='round',
            name='assignments',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='round',
            name='factors',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name='round',
            name='is_quick',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='round',
            name='narrowed',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='round',
            name='only_effect',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='analysis.effect'),
        ),
        migrations.AddField(
            model_name='round',
            name='outcome',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AlterField(
            model_name='agreedrating',
            name='failure_mode',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='agreed_ratings', to='analysis.failuremode'),
        ),
        migrations.AlterField(
            model_name='rating',
            name='failure_mode',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='ratings', to='analysis.failuremode'),
        ),
        migrations.AddConstraint(
            model_name='agreedrating',
            constraint=models.UniqueConstraint(condition=models.Q(('set_aside_at', None)), fields=('effect', 'factor'), name='one_agreed_per_effect'),
        ),
        migrations.AddConstraint(
            model_name='rating',
            constraint=models.UniqueConstraint(fields=('ballot', 'effect', 'factor'), name='one_rating_per_effect'),
        ),
    ]
