"""The model of the rows is in `analysis`. No table changes."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [('actions', '0002_rows_moved'), ('projects', '0001_initial'), ('ratings', '0002_rows_moved')]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[
            migrations.DeleteModel(name='FailureMode'),
        ]),
    ]
