from typing import Any

from django.core.management import call_command
from django.core.management.commands import migrate

from fmea_site.database import schema_lock


class Command(migrate.Command):
    help = "Brings the database up to date. Several processes may do so at once: they take turns."

    def handle(self, *args: Any, **options: Any) -> None:
        with schema_lock():
            super().handle(*args, **options)
            if not (options["plan"] or options["check_unapplied"]):
                call_command("createcachetable", verbosity=0)
