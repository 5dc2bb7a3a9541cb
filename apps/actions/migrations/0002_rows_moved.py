"""The model of the rows is in `analysis`. No table changes."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [('analysis', '0001_rows'), ('actions', '0001_initial')]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[
            migrations.AlterField(
                model_name='action',
                name='failure_mode',
                field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='actions', to='analysis.failuremode'),
            ),
            migrations.AlterField(
                model_name='rerating',
                name='failure_mode',
                field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='reratings', to='analysis.failuremode'),
            ),
        ]),
    ]
