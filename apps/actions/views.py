from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.actions import priority, services
from apps.actions.effect import effect_of_actions, effect_spec
from apps.actions.forms import ActionForm, ProgressForm, ReratingForm
from apps.actions.models import Action
from apps.actions.study import reratings_of
from apps.analysis.models import FailureMode
from apps.analysis.rows import find_rows
from apps.engine.fields import printable
from apps.engine.methods import METHODS
from apps.engine.study import group_values
from apps.projects.access import can_edit, can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto, matching, next_url, page_of
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.naming import chosen_method
from apps.rankings.runs import latest_runs, options_in_use
from apps.rankings.scoring import value_text
from apps.ratings.study import current_study

PAGE_SIZE = 50


@project_view(can_view)
def uncovered(request: HttpRequest, me: Member) -> HttpResponse:
    study, shows_excused = current_study(me.project), request.GET.get("show") == "excused"
    needed, excused = priority.without_actions(me.project), priority.excused(me.project)
    page = page_of(request, excused if shows_excused else needed, PAGE_SIZE)
    context = {
        "page": page,
        "rows": [(entry, [value_text(value, study.scale) for value in entry.values]) for entry in page],
        "factors": study.scale.factors,
        "counts": {"needed": len(needed), "excused": len(excused)},
        "shows_excused": shows_excused,
        "can_edit": can_edit(me) and not me.project.archived_at,
        "definition": priority.definition(study),
        "has_priorities": bool(page or priority.high_priorities(study)),
    }
    return render(request, "actions/uncovered.html", context)


@project_view(can_facilitate, ("GET", "POST"))
def new_action(request: HttpRequest, me: Member) -> HttpResponse:
    key = printable(request.GET.get("failure_mode", ""))
    row = me.project.failure_modes.active().filter(key=key).first()
    if row is None:
        return _choose_failure_mode(request, me, missing=key)
    form = ActionForm(request.POST or None, me.project)
    if form.is_valid():
        with errors_onto(form):
            action = services.add_action_once(me, row, **form.cleaned_data)
            return _after_saving(request, me, action, completed=action.status == Action.Status.DONE)
    return render(request, "actions/action.html", {"form": form, "row": row, "siblings": row.actions.all()})


@project_view(can_view, ("GET", "POST"))
def edit_action(request: HttpRequest, me: Member, action_id: int) -> HttpResponse:
    """The facilitator edits everything, the owner reports progress, and the others read."""
    action, form = _action(me, action_id), None
    is_only_read = me.project.archived_at and request.method != "POST"
    if services.can_report_progress(me, action) and not is_only_read:
        form = (ActionForm if me.is_facilitator else ProgressForm)(request.POST or None, me.project, action)
    elif request.method == "POST":
        raise PermissionDenied(_("Only its owner and the facilitator can change an action."))
    if form and form.is_valid():
        with errors_onto(form):
            changes = form.changes()
            services.update_action(me, action, **changes)
            return _after_saving(request, me, action, completed=changes.get("status") == Action.Status.DONE)
    row = action.failure_mode
    context = {"form": form, "action": action, "row": row, "siblings": row.actions.exclude(pk=action.pk)}
    return render(request, "actions/action.html", context)


@project_view(can_facilitate, ("POST",))
def delete_action(request: HttpRequest, me: Member, action_id: int) -> HttpResponse:
    services.delete_action(me, _action(me, action_id))
    messages.success(request, _("Deleted the action. The history keeps its title."))
    return redirect("actions:list", me.project_id)


@project_view(can_facilitate, ("GET", "POST"))
def rerate(request: HttpRequest, me: Member, row_id: int) -> HttpResponse:
    row = get_object_or_404(me.project.failure_modes.active(), pk=row_id)
    study = current_study(me.project)
    only_row = study.with_rows([index for index, mode in enumerate(study.failure_modes) if mode.id == row.key])
    after = dict(row.reratings.values_list("factor", "term"))
    form = ReratingForm(request.POST or None, study.scale, group_values(only_row)[0].tolist(), after)
    if form.is_valid():
        with errors_onto(form):
            services.rerate(me, row, form.terms())
            if form.terms():
                messages.success(request, _("Saved the ratings of %s after its actions.") % row.key)
            else:
                messages.info(request, _("Every factor of %s is left as it is, so it is not listed here.") % row.key)
            return redirect(next_url(request, me, "actions:improvement"))
    rerating = reratings_of(me.project, only_row).get(row.key)
    context = {"form": form, "row": row, "siblings": row.actions.all(), "outdated": rerating and rerating.is_outdated}
    return render(request, "actions/rerate.html", context)


@project_view(can_view)
def improvement(request: HttpRequest, me: Member) -> HttpResponse:
    options = options_in_use(me.project, current_study(me.project))
    key = chosen_method(request, me.project, options, latest_runs(me.project))
    effect = effect_of_actions(me.project, key, options[key])
    page = page_of(request, effect["rows"], PAGE_SIZE)
    outdated = effect["out_of_date"]
    rows = find_rows(me.project.failure_modes.active(), [*outdated, *(row["id"] for row in page)])
    context = {
        "effect": effect,
        "page": page,
        "rows": [row | {"pk": rows[row["id"]].pk} for row in page if row["id"] in rows],
        "outdated": [rows[key] for key in outdated if key in rows],
        "method": METHODS[key],
        "methods": [METHODS[key] for key in options],
        "waiting": Action.objects.of(me.project).awaiting_rerating().count(),
    }
    return render(request, "actions/improvement.html", context)


@project_view(can_view)
def improvement_chart(request: HttpRequest, me: Member) -> HttpResponse:
    options = options_in_use(me.project, current_study(me.project))
    key = chosen_method(request, me.project, options)
    spec = effect_spec(effect_of_actions(me.project, key, options[key]), chart_width(request))
    return chart_response(request, me.project, spec, f"{key}-before-and-after")


def _action(me: Member, action_id: int) -> Action:
    return get_object_or_404(Action.objects.of(me.project).with_names(), pk=action_id)


def _choose_failure_mode(request: HttpRequest, me: Member, missing: str) -> HttpResponse:
    rows = matching(request, me.project.failure_modes.active(), ("key", *FailureMode.TEXT_FIELDS))
    context: dict[str, Any] = {
        "page": page_of(request, rows.annotate(action_count=Count("actions")).order_by("position", "id"), PAGE_SIZE),
        "high": {entry.row.id for entry in priority.high_priorities(current_study(me.project))},
        "missing": missing,
        # The failure mode was deleted while its form was open.
        "typed": request.POST.get("title", ""),
    }
    return render(request, "actions/choose.html", context)


def _after_saving(request: HttpRequest, me: Member, action: Action, *, completed: bool) -> HttpResponse:
    if completed and me.is_facilitator:
        messages.success(request, _("The action is done. Did it change the risk?"))
        return redirect("actions:rerate", me.project_id, action.failure_mode_id)
    done = _("The action is done. The facilitator can now rate its failure mode again.")
    messages.success(request, done if completed else _("Saved the action."))
    return redirect(next_url(request, me, "actions:list"))
