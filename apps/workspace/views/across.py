"""The pages behind the home page: search, the whole list of what waits, and a project's late figures."""

from typing import cast

from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from apps.accounts.models import User
from apps.checks.findings import can_see_findings
from apps.engine.fields import printable
from apps.engine.limits import MAX_NAME_LENGTH
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.workspace.home.figures import figures_of
from apps.workspace.home.searching import find_hits, results_of
from apps.workspace.home.tasks import tasks_of
from apps.workspace.views.home import own_seats

PAGE_SIZE = 50


@login_required
@require_safe
@never_cache
def search(request: HttpRequest) -> HttpResponse:
    wanted = printable(request.GET.get("q", ""), MAX_NAME_LENGTH).strip()
    seats = cast(User, request.user).seats.present().select_related("project")
    seats = seats.order_by(F("project__archived_at").desc(nulls_first=True), "-project__changed_at")
    page = page_of(request, find_hits([seat.project for seat in seats], wanted), PAGE_SIZE)
    return render(request, "home/search.html", {"page": page, "results": results_of(page, wanted), "wanted": wanted})


@require_safe
@never_cache
def tasks(request: HttpRequest) -> HttpResponse:
    seats = own_seats(request)
    if not (request.user.is_authenticated or seats):
        return redirect_to_login(request.get_full_path())
    return render(request, "home/tasks.html", {"page": page_of(request, tasks_of(seats), PAGE_SIZE)})


@project_view(can_see_findings)
def figures(request: HttpRequest, me: Member) -> HttpResponse:
    return render(request, "home/figures.html", {"figures": figures_of(me.project)})
