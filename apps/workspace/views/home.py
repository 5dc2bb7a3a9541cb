from typing import cast

from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import F, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.models import User
from apps.checks.findings import can_see_findings
from apps.engine.examples import EXAMPLES
from apps.exchange.study_import import import_example, import_study
from apps.projects.access import guest_secrets
from apps.projects.models import Member
from apps.projects.shelving import seats_in_bin
from apps.projects.web import errors_onto, page_of
from apps.workspace.forms import NewProjectForm
from apps.workspace.home.listing import add_quick_figures, entries_for
from apps.workspace.home.sorting import in_order
from apps.workspace.home.tasks import tasks_of

TASKS_SHOWN = 5


@require_safe
@never_cache
def home(request: HttpRequest) -> HttpResponse:
    seats = own_seats(request)
    if not (request.user.is_authenticated or seats):
        return redirect_to_login("/")
    is_archive = request.GET.get("show") == "archived"
    order = request.GET.get("sort", "")
    listed = [seat for seat in seats if bool(seat.project.archived_at) == is_archive]
    page = page_of(request, in_order(listed, order), 50)
    entries, tasks = entries_for(page), tasks_of(seats)
    # With one project, its overview says the same.
    has_many = sum(map(can_see_findings, seats)) > 1
    if has_many:
        add_quick_figures([entry for entry in entries if can_see_findings(entry.seat)])
    context = {
        "page": page,
        "entries": entries,
        "order": order,
        "has_projects": bool(seats),
        "has_many": has_many,
        "has_reviews": any(entry.project.review_date for entry in entries),
        "today": timezone.localdate(),
        "shown": "archived" if is_archive else "active",
        "shelves": shelves_of(request, seats),
        "tasks": tasks[:TASKS_SHOWN],
        "task_count": len(tasks),
        "examples": EXAMPLES.values(),
    }
    return render(request, "workspace/home.html", context)


def own_seats(request: HttpRequest) -> list[Member]:
    """One for each project, the last changed first. As on a project's pages, an account's seat beats a guest's."""
    mine = Q(guest_secret__in=guest_secrets(request))
    if request.user.is_authenticated:
        mine |= Q(user=request.user)
    seats = Member.objects.present().filter(mine).select_related("project")
    ordered = seats.order_by("-project__changed_at", F("user").asc(nulls_first=True))
    return list({seat.project_id: seat for seat in ordered}.values())


def shelves_of(request: HttpRequest, seats: list[Member]) -> dict[str, int]:
    """How many projects are in use, archived and in the bin."""
    archived = sum(seat.project.archived_at is not None for seat in seats)
    binned = seats_in_bin(request.user).count() if request.user.is_authenticated else 0
    return {"active": len(seats) - archived, "archived": archived, "binned": binned}


@login_required
@require_http_methods(["GET", "POST"])
def new_project(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = NewProjectForm(user, request.POST or None)
    if form.is_valid():
        with errors_onto(form):
            facilitator = import_study(user, form.study_document(), restrict_exports=True)
            return redirect("workspace:worksheet", facilitator.project_id)
    return render(request, "workspace/new_project.html", {"form": form})


@login_required
@require_POST
def open_example(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in EXAMPLES:
        raise Http404
    user = cast(User, request.user)
    opened = user.seats.present().filter(project__example=slug, role="facilitator").first()
    seat = opened or import_example(user, EXAMPLES[slug], restrict_exports=True)
    return redirect("rankings:results", seat.project_id)
