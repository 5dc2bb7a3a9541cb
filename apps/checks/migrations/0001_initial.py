import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('projects', '0002_settings_and_history_codes'),
    ]

    operations = [
        migrations.CreateModel(
            name='Waiver',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=64)),
                ('failure_mode', models.CharField(blank=True, max_length=64)),
                ('effect', models.CharField(blank=True, max_length=64)),
                ('subject', models.TextField(blank=True)),
                ('facts', models.TextField(blank=True)),
                ('reason', models.TextField()),
                ('by', models.CharField(blank=True, max_length=200)),
                ('date', models.DateField(blank=True, null=True)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='waivers', to='projects.project')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
    ]
