"""Gathers the report and its charts, and has a child process typeset them."""

import copy
import logging
import re
import subprocess
import threading
from html import unescape
from urllib.parse import urlencode, urlsplit

import orjson
from django.http import HttpRequest, HttpResponse, QueryDict
from django.template.loader import render_to_string
from django.urls import get_script_prefix, resolve
from django.utils.translation import gettext as _

from apps.exchange.views.report import report_context
from apps.languages.direction import ordered_page
from apps.projects.access import can_view, project_view
from apps.projects.downloads import attachment
from apps.projects.errors import Conflict
from apps.projects.models import Member, Project
from apps.spreadsheets.child_processes import output_of

logger = logging.getLogger(__name__)

PDF = "application/pdf"
TIME_LIMIT = 300
ATTEMPTS = 3

# A request keeps one of the server's few threads while it waits, so the rest must stay free for the room.
_places = threading.BoundedSemaphore(2)


@project_view(can_view)
def report_pdf(request: HttpRequest, me: Member) -> HttpResponse:
    return report_download(request, me, request.GET.get("method", ""))


def report_download(request: HttpRequest, me: Member, method: str = "") -> HttpResponse:
    if not _places.acquire(blocking=False):
        raise Conflict(_("Other PDFs are being made. Try again in a moment."))
    try:
        page, charts = _of_one_version(request, me, method)
        return attachment(_typeset_in_child(page, charts), f"{me.project.title}.pdf", PDF)
    finally:
        _places.release()


def _of_one_version(request: HttpRequest, me: Member, method: str) -> tuple[str, dict[str, str]]:
    """The stamp, the tables and the charts are read one after another, and a change could come between them."""
    for _attempt in range(ATTEMPTS):
        context = report_context(_asking(request, urlencode({"method": method})), me, limit=None)
        page = render_to_string("exchange/report.html", context | _frame(me), request)
        # Users' text is escaped, so only the templates can have written these.
        addresses = map(unescape, re.findall(r'<img src="([^"]+)"', page))
        charts = {address: _chart(request, address) for address in addresses}
        latest = Project.objects.get(pk=me.project_id)
        if latest.version == me.project.version:
            return ordered_page(page), charts
        me.project = latest
    raise Conflict(_("The project kept changing while the PDF was made. Try again in a moment."))


def _frame(me: Member) -> dict[str, object]:
    return {"frame": "exchange/report/paper.html", "me": me, "project": me.project}


def _chart(request: HttpRequest, address: str) -> str:
    """Asks the chart's own view, with the reader's rights. Nothing is fetched."""
    parts = urlsplit(address)
    route = resolve("/" + parts.path.removeprefix(get_script_prefix()))
    response = route.func(_asking(request, parts.query), **route.kwargs)
    if response.status_code != 200:
        raise Conflict(_("A chart of the report could not be drawn."))
    return response.content.decode()


def _asking(request: HttpRequest, query: str) -> HttpRequest:
    inner = copy.copy(request)
    inner.GET = QueryDict(query)
    return inner


def _typeset_in_child(page: str, charts: dict[str, str]) -> bytes:
    """It takes seconds and much memory, of which a child gives back all."""
    given = orjson.dumps({"page": page, "charts": charts})
    try:
        return output_of("apps.exchange.pdf.typesetting", given=given, seconds=TIME_LIMIT)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        logger.error("A PDF was not made: %s\n%s", error, (error.stderr or b"").decode(errors="replace"))
        raise Conflict(_("The PDF could not be made; the report may be too long. Print its page instead.")) from None
