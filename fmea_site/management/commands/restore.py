from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from fmea_site import database
from fmea_site.backups.layout import BackupError, summary
from fmea_site.backups.restoring import restore_backup
from fmea_site.management.base import SiteCommand


class Command(SiteCommand):
    help = "Loads a backup of this or an earlier release, into SQLite or PostgreSQL. Stop the site first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace all the data that the site has now")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            rows = restore_backup(file, overwrite=overwrite)
        except BackupError as error:
            raise CommandError(error) from None
        except OSError as error:
            raise CommandError(f"Cannot use {error.filename}: {error.strerror}.") from None
        database.migrate()
        self.say(f"Restored {summary(rows)}, into the {database.describe()}.")
