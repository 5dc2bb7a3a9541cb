from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('analysis', '0001_rows_moved'),
        ('actions', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='action',
            name='checked_by',
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name='action',
            name='checked_on',
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='action',
            name='completed',
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='action',
            name='effectiveness',
            field=models.CharField(blank=True, choices=[('effective', 'Effective'), ('ineffective', 'Not effective')], max_length=12),
        ),
        migrations.AddField(
            model_name='action',
            name='effectiveness_note',
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name='rerating',
            name='basis',
            field=models.JSONField(blank=True, default=dict),
        ),
    ]
