"""Takes over the model of the rows from `projects`. No table changes.

It is one step for all four apps, so that no state, and so no backup, has two models on the one table.
"""

import django.db.models.deletion
from django.db import migrations, models
from django.db.migrations.operations.base import Operation


def row_key(related_name):
    return models.ForeignKey('analysis.failuremode', models.CASCADE, related_name=related_name)


ROWS = migrations.CreateModel(
    name='FailureMode',
    fields=[
        ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
        ('key', models.CharField(max_length=64)),
        ('position', models.PositiveBigIntegerField()),
        ('state', models.CharField(choices=[('active', 'Active'), ('proposed', 'Proposed'), ('deleted', 'Deleted')], default='active', max_length=10)),
        ('item', models.TextField(blank=True)),
        ('function', models.TextField(blank=True)),
        ('name', models.TextField()),
        ('effect', models.TextField(blank=True)),
        ('cause', models.TextField(blank=True)),
        ('prevention_controls', models.TextField(blank=True)),
        ('detection_controls', models.TextField(blank=True)),
        ('draft_key', models.CharField(blank=True, max_length=64)),
        ('proposed_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='projects.member')),
        ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='failure_modes', to='projects.project')),
    ],
    options={
        'db_table': 'projects_failuremode',
        'ordering': ['position', 'id'],
        'constraints': [models.UniqueConstraint(fields=('project', 'key'), name='one_failure_mode_per_key')],
    },
)
STEPS = [
    ('analysis', ROWS),
    ('actions', migrations.AlterField('action', 'failure_mode', row_key('actions'))),
    ('actions', migrations.AlterField('rerating', 'failure_mode', row_key('reratings'))),
    ('ratings', migrations.AlterField('agreedrating', 'failure_mode', row_key('agreed_ratings'))),
    ('ratings', migrations.AlterField('rating', 'failure_mode', row_key('ratings'))),
    ('ratings', migrations.AlterField('round', 'chosen', models.ManyToManyField('analysis.failuremode', related_name='+'))),
    ('projects', migrations.DeleteModel('FailureMode')),
]


class MoveRows(Operation):
    def state_forwards(self, app_label, state):
        for app, step in STEPS:
            step.state_forwards(app, state)

    def describe(self):
        return 'Move the model FailureMode from projects to analysis'


class Migration(migrations.Migration):
    dependencies = [('actions', '0001_initial'), ('projects', '0001_initial'), ('ratings', '0001_initial')]

    operations = [migrations.SeparateDatabaseAndState(state_operations=[MoveRows()])]
