"""The control plan: a view of the Worksheet tab."""

from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.engine.study import FailureMode
from apps.engine.study import control_plan as plan
from apps.engine.study.columns import PLAN_COLUMNS, Column
from apps.exchange.approval.stamps import stamp_of
from apps.projects.access import can_edit, can_view, project_view
from apps.projects.models import Member
from apps.ratings.study import current_study
from apps.workspace.plan_form import Refusal, field_name, save_typed

# Each line has eight fields, and Django takes a thousand in one request.
PAGE_SIZE = 50


@project_view(can_view, ("GET", "POST"))
def control_plan(request: HttpRequest, me: Member) -> HttpResponse:
    refusals: dict[str, Refusal] = {}
    if request.method == "POST":
        if not can_edit(me):
            raise PermissionDenied(_("Only those who edit the worksheet can change the control plan."))
        refusals = save_typed(me, request.POST.dict())
        if not refusals:
            messages.success(request, _("The control plan is saved."))
            return redirect(request.get_full_path())
    study = current_study(me.project)
    if not plan.has_plan(study) and not refusals:
        messages.info(request, _("Only a process FMEA has a control plan."))
        return redirect("workspace:worksheet", me.project_id)
    lines = plan.plan_lines(study)
    incomplete = [row for row in lines if plan.missing_keys(row)]
    only_incomplete = request.GET.get("show") == "incomplete"
    page = _page(request, incomplete if only_incomplete else lines)
    is_begun = plan.is_plan_begun(study)
    shown = {row.id for row in page}
    context = {
        "page": page,
        "steps": _steps(page, refusals, is_begun),
        "labels": {key: _(column.label) for key, column in plan.LINE_COLUMNS.items()},
        "typed_columns": [{"label": _(column.label), "key": column.key} for column in PLAN_COLUMNS],
        "line_count": len(lines),
        "incomplete_count": len(incomplete),
        "only_incomplete": only_incomplete,
        "is_begun": is_begun,
        "uncontrolled": [row for row in study.failure_modes if plan.is_uncontrolled(row)],
        "refusals": refusals,
        "homeless": [refusal for refusal in refusals.values() if refusal.edit.key not in shown],
        "stamp": stamp_of(me.project),
        "can_edit": can_edit(me) and not me.project.archived_at,
        "worksheet_url": reverse("workspace:worksheet", args=[me.project_id]),
    }
    return render(request, "structure/plan.html", context)


def _page(request: HttpRequest, lines: list[FailureMode]) -> Page:
    """The one that is asked for, or else the one with `?row=`."""
    place = next((place for place, row in enumerate(lines) if row.id == request.GET.get("row")), 0)
    return Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page", place // PAGE_SIZE + 1))


def _steps(page: Page, refusals: dict[str, Refusal], is_begun: bool) -> list[dict[str, Any]]:
    return [
        {"number": number, "item": item, "lines": [_line(row, refusals, is_begun) for row in rows]}
        for (number, item), rows in groupby(page, lambda row: (row.step, row.item))
    ]


def _line(row: FailureMode, refusals: dict[str, Refusal], is_begun: bool) -> dict[str, Any]:
    missing = plan.missing_keys(row) if is_begun else ()
    return {
        "id": row.id,
        "cause": row.cause or row.name,
        "texts": {key: column.source.of(row) for key, column in plan.LINE_COLUMNS.items()},
        "has_control": plan.has_control(row),
        "cells": [_cell(row, column, refusals) | {"is_missing": column.key in missing} for column in PLAN_COLUMNS],
    }


def _cell(row: FailureMode, column: Column, refusals: dict[str, Refusal]) -> dict[str, Any]:
    name, stored = field_name(column.key, row.id), column.of(row)
    refusal = refusals.get(name)
    return {
        "name": name,
        "label": _(column.label),
        "seen": stored,
        "text": refusal.edit.text if refusal else stored,
        "fault": refusal.reason if refusal else "",
    }
