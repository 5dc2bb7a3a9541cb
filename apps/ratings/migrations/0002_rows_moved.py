"""The model of the rows is in `analysis`. No table changes."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [('analysis', '0001_rows'), ('ratings', '0001_initial')]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[
            migrations.AlterField(
                model_name='agreedrating',
                name='failure_mode',
                field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='agreed_ratings', to='analysis.failuremode'),
            ),
            migrations.AlterField(
                model_name='rating',
                name='failure_mode',
                field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='ratings', to='analysis.failuremode'),
            ),
            migrations.AlterField(
                model_name='round',
                name='chosen',
                field=models.ManyToManyField(related_name='+', to='analysis.failuremode'),
            ),
        ]),
    ]
