import threading
from typing import Any

import waitress
from celery.worker import WorkController
from django.conf import settings
from django.core.management import BaseCommand, CommandParser, call_command

from fmea_site.celery import app


class Command(BaseCommand):
    help = "Migrates, then runs the web server and, with no broker configured, the worker."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        from fmea_site.wsgi import application

        call_command("migrate", verbosity=0)
        if not settings.REDIS_URL:
            worker = WorkController(app=app, pool_cls="solo", without_heartbeat=True, without_mingle=True)
            threading.Thread(target=worker.start, daemon=True).start()
        self.stdout.write(f"Riskroom is at http://{host}:{port}/")
        waitress.serve(application, host=host, port=port, threads=8)
