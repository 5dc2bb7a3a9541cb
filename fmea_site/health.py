"""`/healthz`, for load balancers and container checks."""

from collections.abc import Callable
from functools import cache

from django import db
from django.http import HttpRequest, HttpResponse

from fmea_site.database import is_migrated

Handler = Callable[[HttpRequest], HttpResponse]


class NotMigrated(Exception):
    pass


def health_check(get_response: Handler) -> Handler:
    """The first middleware, because probes come over plain HTTP and with any Host header."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in ("/healthz", "/healthz/"):
            return get_response(request)
        fault = _fault()
        headers = {"Content-Type": "text/plain", "Cache-Control": "no-store"}
        return HttpResponse(fault or "ok", status=503 if fault else 200, headers=headers)

    return middleware


def _fault() -> str:
    """Redis is not asked: without it people still rate and read, and runs wait."""
    try:
        _require_migrations()
        with db.connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except db.Error:
        return "The database does not answer."
    except NotMigrated:
        return "The database needs `riskroom migrate`."
    return ""


@cache
def _require_migrations() -> None:
    """Slow, so a success is remembered. An exception is not."""
    if not is_migrated():
        raise NotMigrated
