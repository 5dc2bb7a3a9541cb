from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.engine.methods import METHODS
from apps.exchange.copying import can_copy, copy_project_once
from apps.exchange.forms import CopyForm, RevisionForm
from apps.exchange.models import Revision, Submission
from apps.exchange.revisions import changes_since, create_revision, next_letter
from apps.exchange.snapshot_words import change_words
from apps.exchange.snapshots import as_table
from apps.projects.access import can_export_ratings, can_facilitate, can_view, project_view
from apps.projects.models import Event, Member
from apps.projects.web import errors_onto, matching, page_of
from apps.rankings.naming import chosen_method

PAGE_SIZE = 50
AREAS = {
    "worksheet": gettext_lazy("Worksheet"),
    "structure": gettext_lazy("Structure"),
    "ratings": gettext_lazy("Ratings"),
    "team": gettext_lazy("Team"),
    "scale": gettext_lazy("Scale"),
    "actions": gettext_lazy("Actions"),
    "project": gettext_lazy("Project"),
    "ranks": gettext_lazy("Ranks"),
}


@project_view(can_view)
def history(request: HttpRequest, me: Member) -> HttpResponse:
    return _render_history(request, me, RevisionForm(initial={"name": next_letter(me.project)}))


@project_view(can_facilitate, ("POST",))
def new_revision(request: HttpRequest, me: Member) -> HttpResponse:
    form = RevisionForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            revision = create_revision(me, form.cleaned_data["name"])
            messages.success(request, _("Saved the revision “%s”.") % revision.name)
            return redirect("exchange:history", me.project_id)
    return _render_history(request, me, form)


@project_view(can_view)
def revision_page(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    revision, area = _revision(me, revision_id), _chosen_area(request, "worksheet")
    method = chosen_method(request, me.project, revision.snapshot["rankings"])
    columns, rows = as_table(revision.snapshot, area, method)
    context = _revision_context(me, revision, area, method, {})
    context |= {"columns": columns, "page": page_of(request, rows, PAGE_SIZE)}
    return render(request, "exchange/revision.html", context)


@project_view(can_view)
def revision_changes(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    revision = _revision(me, revision_id)
    method = chosen_method(request, me.project, revision.snapshot["rankings"])
    since = changes_since(revision, [method])
    moves = since["ranks"].get(method, [])
    counts = Counter(change["area"] for change in since["changes"]) + Counter(ranks=len(moves))
    area = _chosen_area(request, next((name for name in AREAS if counts[name]), "worksheet"))
    entries = moves if area == "ranks" else [change for change in since["changes"] if change["area"] == area]
    if area != "ranks":
        entries = [change_words(change) for change in entries]
    context = _revision_context(me, revision, area, method, {name: counts[name] for name in AREAS})
    context |= {"page": page_of(request, entries, PAGE_SIZE), "total": counts.total()}
    return render(request, "exchange/changes.html", context)


@project_view(can_copy, ("GET", "POST"))
def copy(request: HttpRequest, me: Member) -> HttpResponse:
    form = CopyForm(request.POST or None, initial={"title": _("Copy of %s") % me.project.title[:180]})
    if form.is_valid():
        with errors_onto(form):
            after_actions = not form.cleaned_data.pop("before_actions")
            seat = copy_project_once(me, after_actions=after_actions, **form.cleaned_data)
            messages.success(request, _("This is the copy. You are its facilitator."))
            return redirect("workspace:overview", seat.project_id)
    return render(request, "exchange/copy.html", {"form": form})


def _render_history(request: HttpRequest, me: Member, form: RevisionForm) -> HttpResponse:
    area = request.GET["area"] if request.GET.get("area") in Event.Area.values else ""
    events = matching(request, me.project.events.all(), ("actor_name", "subject", "summary", "before", "after"))
    context = {
        "page": page_of(request, events.filter(area=area) if area else events, PAGE_SIZE),
        "area": area,
        "areas": Event.Area.choices,
        "revisions": me.project.revisions.defer("document_json", "snapshot_json"),
        "approved": set(
            me.project.submissions.filter(state=Submission.State.APPROVED).values_list("revision", flat=True)
        ),
        "form": form,
    }
    return render(request, "exchange/history.html", context)


def _revision(me: Member, revision_id: int) -> Revision:
    return get_object_or_404(me.project.revisions.defer("document_json"), pk=revision_id)


def _chosen_area(request: HttpRequest, default: str) -> str:
    return request.GET["area"] if request.GET.get("area") in AREAS else default


def _revision_context(me: Member, revision: Revision, area: str, method: str, counts: dict[str, int]) -> dict[str, Any]:
    return {
        "revision": revision,
        "can_export": can_export_ratings(me),
        "area": area,
        "areas": [(name, label, counts.get(name)) for name, label in AREAS.items()],
        "method": METHODS.get(method),
        "methods": [METHODS[key] for key in revision.snapshot["rankings"] if key in METHODS],
    }
