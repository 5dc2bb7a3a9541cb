from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from uuid import UUID

import orjson
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.engine.discussion.agreement import disputed_cells
from apps.engine.examples import EXAMPLES
from apps.engine.fields import read_choice
from apps.engine.methods import METHODS, Method, get_method
from apps.engine.ranking import read_basis
from apps.engine.study import GAP
from apps.projects.access import can_export_ratings, can_view, project_view
from apps.projects.downloads import attachment
from apps.projects.models import Member, Project
from apps.projects.web import page_of
from apps.rankings.answer import Answer
from apps.rankings.charts.pareto import rows_shown
from apps.rankings.diagram import Diagram
from apps.rankings.firmness import firmness_of, tests_of
from apps.rankings.follow_up import FollowUp
from apps.rankings.forms import OptionsForm
from apps.rankings.models import Run
from apps.rankings.naming import file_name, project_method, run_file_name
from apps.rankings.reading import RunStatus, finished_run, rankings_of
from apps.rankings.runs import has_votes_to_test, is_stale
from apps.rankings.scope import Scope, item_choices
from apps.rankings.scoring import unrated_rows
from apps.rankings.shown import Entry, listing_of, shown_result
from apps.rankings.table import RankingTable, rating_cells
from apps.rankings.views.pareto import CHART_CHOICES, overlay, pareto_chart, pareto_context
from apps.rankings.zones import ZoneTable
from apps.ratings.rounds import open_round_of
from apps.ratings.study import current_fingerprint, current_study
from apps.spreadsheets.csv_output import DEFAULT_DIALECT, DIALECTS, ranking_csv

__all__ = ["all_runs", "download", "file_name", "method_context", "one_run", "pareto_chart", "results"]

_disputed_cells = lru_cache(maxsize=8)(disputed_cells)

KEPT_BY_A_SEARCH = (*CHART_CHOICES, "basis", "bar", "beyond", "marked")


@project_view(can_view)
def results(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    method = get_method(request.GET.get("method") or project_method(project))
    basis = read_basis(request.GET.get("basis"))
    status = RunStatus.of(rankings_of(project).filter(method=method.key, basis=basis))
    context = method_context(project, method, basis)
    context["disagreements"] = 0 if context["open_round"] else _disputed_cells(current_study(project))
    return _render_results(request, project, status, context)


@project_view(can_view)
def one_run(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    runs = rankings_of(me.project).light()
    run = get_object_or_404(runs, pk=run_id, method__in=METHODS)
    done = runs.filter(method=run.method, basis=run.basis, status=Run.Status.DONE)
    context = method_context(me.project, METHODS[run.method], run.basis)
    context["newer"] = done.filter(created_at__gt=run.created_at).first()
    return _render_results(request, me.project, RunStatus.of(runs.filter(pk=run.pk)), context)


@project_view(can_view)
def all_runs(request: HttpRequest, me: Member) -> HttpResponse:
    runs = rankings_of(me.project).light().select_related("requested_by")
    context = {"page": page_of(request, runs, 50), "fingerprint": current_fingerprint(me.project)}
    return render(request, "rankings/runs.html", context)


@project_view(can_view)
def download(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run = finished_run(me.project, run_id)
    kind = request.GET.get("format", "csv")
    name = f"{run_file_name(me.project, run, run.method)}.{kind}"
    result = shown_result(run, me.project)
    if kind == "csv":
        dialect = read_choice(request.GET.get("dialect"), "dialect", DIALECTS, DEFAULT_DIALECT)
        return attachment(ranking_csv(result, dialect=dialect), name, "text/csv; charset=utf-8")
    if kind != "json":
        raise Http404
    if not can_export_ratings(me):
        # It can hold each voice's group and expert weight.
        result["working"] = {}
    return attachment(orjson.dumps(result, option=orjson.OPT_INDENT_2), name, "application/json")


def method_context(project: Project, method: Method, basis: str = Run.Basis.DECISIONS) -> dict[str, Any]:
    """The results page without an outcome: the choice of methods, and this one's form."""
    last = rankings_of(project).filter(method=method.key, basis=basis).light().first()
    study = current_study(project)
    return {
        "method": method,
        "project_method": METHODS[project_method(project)],
        "unavailable": method.unavailable(study.scale),
        "methods": [(other, other.unavailable(study.scale)) for other in METHODS.values()],
        "form": OptionsForm(method, initial=last.options if last else None),
        "basis": basis,
        "has_decided_votes": ((study.agreed != GAP) & (study.ratings != GAP).any(axis=1)).any(),
        "has_run": last is not None,
        "has_rows": bool(study.failure_modes),
        "example": EXAMPLES.get(project.example),
        "open_round": open_round_of(project),
    }


def _render_results(request: HttpRequest, project: Project, status: RunStatus, context: dict[str, Any]) -> HttpResponse:
    result = _result_context(request, project, status.done) if status.done else {}
    return render(request, "rankings/results.html", context | {"status": status} | result)


def _result_context(request: HttpRequest, project: Project, run: Run) -> dict[str, Any]:
    query = request.GET.dict()
    listing = listing_of(run, project)
    study = listing.study
    result = listing.result(run.result)
    scope = Scope.read(query)
    in_scope = {id: entry for id, entry in listing.entries.items() if scope.holds(entry.row)}
    ranking = [row for row in result["ranking"] if row["id"] in in_scope]
    follow_up = FollowUp.of(project)
    rerated = overlay(run, project, follow_up)
    diagram = Diagram.of(result, study, query, rerated)
    selection, selected = _selection(query, diagram, in_scope)
    table = RankingTable(result["ranking"], study, query.get("q", ""), query.get("sort", ""), selected)
    page = page_of(request, table.rows, rows_shown(len(table.rows)))
    firmness = firmness_of(run)
    top = firmness.top if firmness and not scope else 0
    zones = result["working"].get("zones")
    return pareto_context(run, diagram, query) | {
        "run": run,
        "result": result,
        "stale": is_stale(run, project),
        "factors": study.scale.factors,
        "entries": listing.entries,
        "effects": listing.effects,
        "scale": study.scale,
        "scope": scope,
        "item_choices": item_choices(study),
        "functions": scope.functions(study),
        "selection": selection,
        "kept": {name: query[name] for name in KEPT_BY_A_SEARCH if name in query},
        "answer": Answer.of(run.method, ranking, in_scope, follow_up.covered, top),
        "table": table,
        "page": page,
        "cells": rating_cells(page, study.scale),
        "follow_up": follow_up,
        "can_overlay": rerated is not None,
        "firmness": firmness,
        "pending_tests": [] if firmness else list(tests_of(run).unfinished()),
        "can_be_tested": has_votes_to_test(study),
        "unrated": [row for row in unrated_rows(study, result) if row["source"].id in selected],
        "zones": ZoneTable.of(study, zones) if zones else None,
    }


def _selection(query: Mapping[str, str], diagram: Diagram, entries: Mapping[str, Entry]) -> tuple[str, set[str]]:
    """The rows that a bar or a line of the answer has opened, with their name; or else all."""
    if bar := diagram.opened(query):
        return diagram.name_of(bar), set(bar["failure_modes"])
    if query.get("marked") == "high":
        return _("High severity"), {id for id, entry in entries.items() if entry.high}
    if query.get("marked") == "dissent":
        return _("High severity vote"), {id for id, entry in entries.items() if entry.dissent}
    return "", set(entries)
