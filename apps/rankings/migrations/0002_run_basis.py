from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('rankings', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='run',
            name='basis',
            field=models.CharField(choices=[('decisions', 'The decisions, where there are any'), ('votes', 'The votes behind the decisions')], default='decisions', max_length=10),
        ),
    ]
