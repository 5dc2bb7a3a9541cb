"""Small helpers that project pages share."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import orjson
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.engine.limits import MAX_NAME_LENGTH
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.projects.searching import Rows, with_words

PROJECT = "projects/<uuid:project_id>/"


@contextmanager
def errors_onto(form: BaseForm) -> Iterator[None]:
    """Shows a service's refusal beside the field that it names, so that what was typed is kept."""
    try:
        yield
    except InputError as error:
        if error.place in form.fields:
            form.add_error(error.place, error.message)
        else:
            form.add_error(None, str(error))


def go_back(request: HttpRequest, member: Member) -> HttpResponse:
    """To the page that sent the form, or else to the project's overview."""
    previous = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(previous, {request.get_host()}):
        return redirect(previous)
    return redirect("workspace:overview", member.project_id)


def next_url(request: HttpRequest, member: Member, route: str) -> str:
    """Where a saved form leads: back to the page that `?next=` names, or else to this route of the project."""
    target = request.GET.get("next", "")
    if target.startswith("/") and url_has_allowed_host_and_scheme(target, {request.get_host()}):
        return target
    return reverse(route, args=[member.project_id])


def page_of(request: HttpRequest, items: Any, size: int = 100) -> Page:
    """For `parts/pager.html`."""
    return Paginator(items, size).get_page(request.GET.get("page"))


def json_exchange(view: Callable[..., dict[str, Any]]) -> Callable[..., JsonResponse]:
    """Turns `view(member, body) -> dict` into a project view for the pages' own scripts."""

    @wraps(view)
    def exchange(request: HttpRequest, member: Member, **arguments: Any) -> JsonResponse:
        try:
            return JsonResponse(view(member, _read_body(request), **arguments))
        except InputError as error:
            status = 409 if isinstance(error, Conflict) else 400
            return JsonResponse({"place": error.place, "message": error.message}, status=status)

    return exchange


def _read_body(request: HttpRequest) -> dict[str, Any]:
    try:
        body = orjson.loads(request.body)
    except orjson.JSONDecodeError:
        body = None
    if not isinstance(body, dict):
        raise InputError("", _("Expected a JSON object."))
    return body


def matching(request: HttpRequest, rows: Rows, fields: Iterable[str]) -> Rows:
    """The rows in which every word of `?q=` stands in one of these fields."""
    return with_words(rows, printable(request.GET.get("q", ""), MAX_NAME_LENGTH), fields)
