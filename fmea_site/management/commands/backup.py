from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from fmea_site.backups.layout import BackupError, summary
from fmea_site.backups.writing import write_backup
from fmea_site.management.base import SiteCommand


class Command(SiteCommand):
    help = "Writes everything into one file, also while the site is serving. Keep the file as you would a password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Name the file to write, such as riskroom-backup.zip.")
        if file.exists() and not overwrite:
            raise CommandError(f"{file} exists. Choose another name, or add --overwrite.")
        try:
            rows = write_backup(file)
        except BackupError as error:
            raise CommandError(error) from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.say(f"Wrote {file}: {summary(rows)}.")
