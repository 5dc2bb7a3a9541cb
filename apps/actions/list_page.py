"""The list of actions, and the form on it that changes many."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.actions import priority
from apps.actions.bulk import signature, update_actions
from apps.actions.forms import BulkForm
from apps.actions.models import Action, ActionQuerySet
from apps.actions.study import outdated_reratings
from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.engine.study.severity import dissenting_ids
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto, matching, page_of
from apps.rankings.naming import current_titles
from apps.ratings.study import current_study

PAGE_SIZE = 50
SEARCHED = (
    "title",
    "evidence",
    "owner__name",
    "outside_owner",
    "failure_mode__key",
    "failure_mode__name",
    "failure_mode__item",
)


@project_view(can_view, ("GET", "POST"))
def action_list(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "POST" and not me.is_facilitator:
        raise PermissionDenied(_("Only a facilitator can change many actions at once."))
    key = printable(request.GET.get("failure_mode", ""))
    selections = _selections(me, key)
    opening = "mine" if not (me.is_facilitator or key) and selections["mine"][1].exists() else "all"
    shown = request.GET["show"] if request.GET.get("show") in selections else opening
    actions = matching(request, selections[shown][1], SEARCHED)
    is_editing = me.is_facilitator and ("edit" in request.GET or request.method == "POST")
    ids = list(actions.values_list("pk", flat=True)) if is_editing else []
    bulk = BulkForm(request.POST if request.method == "POST" else None, me.project) if is_editing else None
    if bulk and bulk.is_valid():
        with errors_onto(bulk):
            count = len(update_actions(me, _chosen(request, ids), **bulk.changes()))
            said = ngettext("Changed %(count)d action.", "Changed %(count)d actions.", count)
            messages.success(request, said % {"count": count})
            return redirect(request.get_full_path())
    actions = actions.with_names().alias(is_pending=Q(status__in=Action.PENDING))
    page = page_of(request, actions.order_by("-is_pending", F("due").asc(nulls_last=True), "id"), PAGE_SIZE)
    context = {
        "page": page,
        "shown": shown,
        "only": key,
        "titles": current_titles(me.project),
        "selections": {name: {"label": label, "count": found.count()} for name, (label, found) in selections.items()},
        "to_rerate": set(selections["to_rerate"][1].values_list("pk", flat=True)),
        "outdated": len(outdated_reratings(me.project)),
        "dissent": dissenting_ids(current_study(me.project)),
        "uncovered": len(priority.without_actions(me.project)),
        "bulk": bulk,
        "matching": signature(ids),
        "ticked": _ticked(request),
    }
    return render(request, "actions/list.html", context)


def _selections(me: Member, key: str) -> dict[str, tuple[str, ActionQuerySet]]:
    actions = Action.objects.of(me.project).filter(Q(failure_mode__key=key) if key else Q())
    return {
        "all": (_("All"), actions),
        "mine": (_("Mine"), actions.filter(owner=me)),
        "pending": (_("To do"), actions.pending()),
        "unowned": (_("No owner"), actions.pending().unowned()),
        "overdue": (_("Overdue"), actions.overdue()),
        "to_rerate": (_("To rate again"), actions.awaiting_rerating()),
    }


def _ticked(request: HttpRequest) -> list[int]:
    return [int(id) for id in request.POST.getlist("actions") if id.isascii() and id.isdigit() and len(id) < 19]


def _chosen(request: HttpRequest, matching_ids: list[int]) -> list[int]:
    if "everything" not in request.POST:
        if not _ticked(request):
            raise InputError("", _("Tick some actions, or “All that match”."))
        return _ticked(request)
    if request.POST.get("matching") != signature(matching_ids):
        raise InputError("", _("The list has changed since you opened it. Check it, and apply again."))
    return matching_ids
