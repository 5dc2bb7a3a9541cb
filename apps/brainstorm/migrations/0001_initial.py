import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('projects', '0002_settings_and_history_codes'),
    ]

    operations = [
        migrations.CreateModel(
            name='Brainstorm',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('item', models.TextField()),
                ('opened_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('revealed_at', models.DateTimeField(blank=True, null=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='brainstorms', to='projects.project')),
            ],
            options={
                'ordering': ['-id'],
            },
        ),
        migrations.CreateModel(
            name='Card',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('function', models.TextField(blank=True)),
                ('name', models.TextField()),
                ('effects', models.JSONField(blank=True, default=list)),
                ('causes', models.JSONField(blank=True, default=list)),
                ('state', models.CharField(choices=[('new', 'New'), ('accepted', 'Accepted'), ('parked', 'Parked')], default='new', max_length=10)),
                ('row_key', models.CharField(blank=True, max_length=64)),
                ('brainstorm', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='cards', to='brainstorm.brainstorm')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
        migrations.CreateModel(
            name='Idea',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('function', models.TextField(blank=True)),
                ('name', models.TextField()),
                ('effects', models.JSONField(blank=True, default=list)),
                ('causes', models.JSONField(blank=True, default=list)),
                ('key', models.CharField(max_length=64)),
                ('stamp', models.BigIntegerField()),
                ('is_withdrawn', models.BooleanField(default=False)),
                ('author', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='projects.member')),
                ('brainstorm', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='ideas', to='brainstorm.brainstorm')),
                ('card', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='ideas', to='brainstorm.card')),
            ],
        ),
        migrations.AddConstraint(
            model_name='brainstorm',
            constraint=models.UniqueConstraint(condition=models.Q(('finished_at', None)), fields=('project',), name='one_open_brainstorm'),
        ),
        migrations.AddConstraint(
            model_name='idea',
            constraint=models.UniqueConstraint(fields=('brainstorm', 'author', 'key'), name='one_idea_per_key'),
        ),
    ]
