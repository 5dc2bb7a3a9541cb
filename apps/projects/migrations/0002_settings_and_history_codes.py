import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('analysis', '0001_rows_moved'),
        ('projects', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='event',
            name='code',
            field=models.CharField(blank=True, max_length=50),
        ),
        migrations.AddField(
            model_name='event',
            name='parameters',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='member',
            name='stands_in_for',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='projects.member'),
        ),
        migrations.AddField(
            model_name='project',
            name='anonymity_promised',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='project',
            name='archived_at',
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='project',
            name='binned_at',
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='project',
            name='criteria_known',
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name='project',
            name='matrix_zones',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='project',
            name='method',
            field=models.CharField(blank=True, max_length=16),
        ),
        migrations.AddField(
            model_name='project',
            name='raters_edit',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='project',
            name='restrict_exports',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='project',
            name='review_date',
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='project',
            name='weights_from',
            field=models.CharField(blank=True, choices=[('facilitator', 'The weights typed here'), ('team', "The members' answers")], max_length=12),
        ),
        migrations.AlterField(
            model_name='project',
            name='kind',
            field=models.CharField(choices=[('design', 'Design FMEA'), ('process', 'Process FMEA'), ('healthcare', 'Healthcare FMEA'), ('software', 'Software FMEA'), ('other', 'Other FMEA')], default='process', max_length=10),
        ),
    ]
