from typing import cast

from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.models import User
from apps.analysis.models import FailureMode
from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS
from apps.exchange.study_import import import_example, import_study
from apps.projects.access import guest_secrets
from apps.projects.models import Member
from apps.projects.web import errors_onto, page_of
from apps.workspace.forms import NewProjectForm


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    mine = Q(guest_secret__in=guest_secrets(request))
    if request.user.is_authenticated:
        mine |= Q(user=request.user)
    seats = Member.objects.present().filter(mine).select_related("project").order_by("-project__changed_at")
    if not request.user.is_authenticated and not seats.exists():
        return redirect_to_login("/")
    active = Q(project__failure_modes__state=FailureMode.State.ACTIVE)
    page = page_of(request, seats.annotate(rows=Count("project__failure_modes", filter=active)), 50)
    examples = [(example, METHODS[example.method]) for example in EXAMPLES.values()]
    return render(request, "workspace/home.html", {"page": page, "examples": examples})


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
