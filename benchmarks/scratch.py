"""Importing this sets Django up on an empty SQLite database in a temporary folder."""

import os

import django
from django.core.management import call_command

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
os.environ.pop("RISKROOM_TEST_DATABASE_URL", None)
django.setup()
call_command("migrate", verbosity=0)
