"""Who may do what. Every project page goes through `project_view`, so that none can forget to ask."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Literal
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.projects.frequent import select_together
from apps.projects.models import Member, Project
from apps.projects.web import go_back

GUEST_SEATS = "guest_seats"

Right = Callable[[Member], bool]
View = Callable[..., HttpResponseBase]


def can_view(member: Member) -> bool:
    return True


def can_rate(member: Member) -> bool:
    return member.votes


def can_facilitate(member: Member) -> bool:
    return member.is_facilitator


def can_edit(member: Member) -> bool:
    return member.is_facilitator or (member.project.raters_edit and member.votes)


def can_export_ratings(member: Member) -> bool:
    """An export carries weights beside ratings, and in an anonymous project those can give a member away."""
    return member.is_facilitator or not (member.project.anonymous or member.project.restrict_exports)


def find_seat(request: HttpRequest, project_id: UUID) -> Member | None:
    if request.user.is_authenticated and (seat := _seat(project_id, "user_id", request.user.pk)):
        return seat
    secret = request.session.get(GUEST_SEATS, {}).get(str(project_id))
    return _seat(project_id, "guest_secret", secret) if secret else None


def _seat(project_id: UUID, column: Literal["user_id", "guest_secret"], holder: Any) -> Member | None:
    is_there = "projects_project.id = project_id AND binned_at IS NULL AND removed_at IS NULL"
    condition = f"project_id = %s AND {column} = %s AND {is_there}"
    for seat, project in select_together((Member, Project), condition, project_id.hex, holder):
        seat.project = project
        return seat
    return None


def guest_secrets(request: HttpRequest) -> list[str]:
    return list(request.session.get(GUEST_SEATS, {}).values())


def remember_guest(request: HttpRequest, guest: Member) -> None:
    request.session.cycle_key()
    request.session[GUEST_SEATS] = {**request.session.get(GUEST_SEATS, {}), str(guest.project_id): guest.guest_secret}


def forget_guest(request: HttpRequest, guest: Member) -> None:
    seats = request.session.get(GUEST_SEATS, {})
    request.session[GUEST_SEATS] = {
        project: secret for project, secret in seats.items() if secret != guest.guest_secret
    }


def project_view(right: Right, methods: tuple[str, ...] = ("GET",)) -> Callable[[View], View]:
    """Turns `view(request, member, …)` into the view of a route that has a `project_id`.

    Outsiders get 404. A refusal by a service that the view lets through is shown as a message.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, project_id: UUID, **arguments: Any) -> HttpResponseBase:
            member = find_seat(request, project_id)
            if member is None:
                if request.user.is_authenticated or GUEST_SEATS in request.session:
                    raise Http404
                return _ask_to_sign_in(request)
            request.seat = member  # type: ignore[attr-defined]
            if not right(member):
                raise PermissionDenied(_("Your role in this project does not allow this. Ask the facilitator."))
            if ("GET" if request.method == "HEAD" else request.method) not in methods:
                return HttpResponseNotAllowed(methods)
            try:
                response = view(request, member, **arguments)
            except InputError as error:
                response = _refuse(request, member, error)
            # Back would otherwise show an old ranking as current.
            patch_cache_control(response, private=True, no_store=True)
            return response

        return guarded

    return decorate


def seat_context(request: HttpRequest) -> dict[str, Any]:
    """Gives every project page `me` and `project`."""
    member = getattr(request, "seat", None)
    return {"me": member, "project": member.project} if member else {}


def _refuse(request: HttpRequest, member: Member, error: InputError) -> HttpResponse:
    if request.method != "POST":
        return render(request, "400.html", {"reason": str(error)}, status=400)
    messages.error(request, str(error))
    return go_back(request, member)


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    # A script would follow the redirect and take the sign-in page for its answer.
    if "HX-Request" in request.headers or request.content_type == "application/json":
        return HttpResponse(status=401)
    return redirect_to_login(request.get_full_path())
