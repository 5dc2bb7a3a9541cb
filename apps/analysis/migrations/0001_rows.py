"""Takes over the model of the rows from `projects`. Their table stays as it is."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [('projects', '0001_initial')]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[
            migrations.CreateModel(
                name='FailureMode',
                fields=[
                    ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                    ('key', models.CharField(max_length=64)),
                    ('position', models.PositiveBigIntegerField()),
                    ('state', models.CharField(choices=[('active', 'Active'), ('proposed', 'Proposed'), ('deleted', 'Deleted')], default='active', max_length=10)),
                    ('item', models.TextField(blank=True, verbose_name='Item')),
                    ('function', models.TextField(blank=True, verbose_name='Function')),
                    ('name', models.TextField(verbose_name='Failure mode')),
                    ('effect', models.TextField(blank=True, verbose_name='Effect')),
                    ('cause', models.TextField(blank=True, verbose_name='Cause')),
                    ('prevention_controls', models.TextField(blank=True, verbose_name='Prevention controls')),
                    ('detection_controls', models.TextField(blank=True, verbose_name='Detection controls')),
                    ('draft_key', models.CharField(blank=True, max_length=64)),
                    ('proposed_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='projects.member')),
                    ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='failure_modes', to='projects.project')),
                ],
                options={
                    'db_table': 'projects_failuremode',
                    'ordering': ['position', 'id'],
                    'constraints': [models.UniqueConstraint(fields=('project', 'key'), name='one_failure_mode_per_key')],
                },
            ),
        ]),
    ]
