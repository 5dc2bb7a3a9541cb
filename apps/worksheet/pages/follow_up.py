"""The changes to a row that are made from the Actions tab."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode
from apps.engine.fields import printable
from apps.engine.study.columns import COLUMNS, Column
from apps.projects.access import can_edit, can_facilitate, project_view
from apps.projects.errors import Conflict
from apps.projects.forms import paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto, next_url
from apps.rankings.scoring import value_text
from apps.worksheet.adopting import adopt_rerating, preview_adoption
from apps.worksheet.editing import give_reason


class ReasonForm(forms.Form):
    """For one text column of a row."""

    def __init__(self, data: Any, column: Column, row: FailureMode) -> None:
        super().__init__(data, initial={column.key: column.of(row)})
        self.fields[column.key] = paragraph(_(column.label), rows=3, help_text=_(column.hint))


@project_view(can_facilitate, ("GET", "POST"))
def adopt(request: HttpRequest, me: Member, row_id: int) -> HttpResponse:
    row = get_object_or_404(me.project.failure_modes.active(), pk=row_id)
    try:
        if request.method == "POST":
            adopt_rerating(me, row, own_severity="own_severity" in request.POST, seen=request.POST.get("seen"))
            messages.success(request, _("The re-rating of %(row)s is now its current rating.") % {"row": row.key})
            return redirect("actions:improvement", me.project_id)
        adoption = preview_adoption(me.project, row)
    except Conflict as conflict:
        messages.error(request, conflict.message)
        return redirect("actions:improvement", me.project_id)
    context = {
        "row": row,
        "siblings": row.actions.all(),
        "adoption": adoption,
        "has_undecided": any(not step.is_decided and step.factor.code not in row.first for step in adoption.steps),
        "seen": str(adoption.terms),
        "steps": [(step.factor, value_text(step.value), value_text(step.after.value)) for step in adoption.steps],
    }
    return render(request, "actions/adopt.html", context)


@project_view(can_edit, ("GET", "POST"))
def no_action(request: HttpRequest, me: Member) -> HttpResponse:
    return _ask_reason(request, me, COLUMNS["no_action_reason"], _("No action needed"), "actions:uncovered")


@project_view(can_edit, ("GET", "POST"))
def severity_reason(request: HttpRequest, me: Member) -> HttpResponse:
    return _ask_reason(request, me, COLUMNS["severity_reason"], _("Lower severity"), "actions:improvement")


def _ask_reason(request: HttpRequest, me: Member, column: Column, title: str, route: str) -> HttpResponse:
    row = get_object_or_404(me.project.failure_modes.active(), key=printable(request.GET.get("failure_mode", "")))
    form, back = ReasonForm(request.POST or None, column, row), next_url(request, me, route)
    if form.is_valid():
        with errors_onto(form):
            give_reason(me, row, column, form.cleaned_data[column.key])
            return redirect(back)
    context = {"form": form, "title": title, "back": back, "row": row, "siblings": row.actions.all()}
    return render(request, "actions/reason.html", context)
