import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.db import connection

from fmea_site import database
from fmea_site.management.base import SiteCommand, number_between, stop_on_signals
from fmea_site.worker import working


class Command(SiteCommand):
    help = "Starts a Celery worker that takes runs from Redis. Any number of them may run."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--concurrency",
            type=number_between(1, 64),
            default=1,
            metavar="N",
            help="do N rankings and N stability jobs at a time (default: %(default)s)",
        )
        parser.add_argument(
            "--pulse-file",
            type=Path,
            metavar="FILE",
            help="for health checks: touched every second, unless the database or Redis holds runs up",
        )

    def handle(self, *args: Any, concurrency: int, pulse_file: Path | None, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("A separate worker needs REDIS_URL. Without it, `riskroom serve` does the runs itself.")
        stop_on_signals()
        with suppress(KeyboardInterrupt):
            database.migrate()
            connection.close()
            with working(concurrency, pulse_file) as threads:
                self.say("The worker is ready (Ctrl-C stops it).")
                while all(thread.is_alive() for thread in threads):
                    time.sleep(1)
                raise CommandError("Part of the worker has crashed, for the reason above.")
        self.say("The worker has stopped.")
