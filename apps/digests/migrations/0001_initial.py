import apps.projects.models
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0002_language'),
    ]

    operations = [
        migrations.CreateModel(
            name='Subscription',
            fields=[
                ('user', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, serialize=False, to=settings.AUTH_USER_MODEL)),
                ('is_wanted', models.BooleanField(default=True)),
                ('secret', models.CharField(default=apps.projects.models.new_secret, max_length=64, unique=True)),
                ('last_day', models.DateField(blank=True, null=True)),
                ('told', models.JSONField(blank=True, default=list)),
            ],
        ),
    ]
