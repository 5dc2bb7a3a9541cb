from typing import Any
from uuid import UUID

import orjson
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import slugify

from apps.engine.discussion.agreement import disputed_cells
from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS, Method, get_method
from apps.engine.study.titles import row_titles
from apps.projects.access import can_export_ratings, can_view, project_view
from apps.projects.downloads import attachment
from apps.projects.models import Member, Project
from apps.projects.web import page_of
from apps.rankings.charts import pareto
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.forms import OptionsForm
from apps.rankings.models import Run
from apps.rankings.naming import opening_method
from apps.rankings.reading import RunStatus, finished_run, rankings_of, study_of
from apps.rankings.runs import is_stale
from apps.rankings.scoring import unrated_rows
from apps.rankings.table import RankingTable
from apps.ratings.rounds import open_round_of
from apps.ratings.study import current_fingerprint, current_study
from apps.spreadsheets.csv_output import ranking_csv


@project_view(can_view)
def results(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    method = get_method(request.GET.get("method") or _first_to_show(project))
    status = RunStatus.of(rankings_of(project).filter(method=method.key))
    context = method_context(project, method)
    context["disagreements"] = 0 if context["open_round"] else disputed_cells(current_study(project))
    return _render_results(request, project, status, context)


@project_view(can_view)
def one_run(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    runs = rankings_of(me.project).light()
    run = get_object_or_404(runs, pk=run_id, method__in=METHODS)
    newer = runs.filter(method=run.method, status=Run.Status.DONE, created_at__gt=run.created_at).first()
    context = method_context(me.project, METHODS[run.method]) | {"newer": newer}
    return _render_results(request, me.project, RunStatus.of(runs.filter(pk=run.pk)), context)


@project_view(can_view)
def all_runs(request: HttpRequest, me: Member) -> HttpResponse:
    runs = rankings_of(me.project).light().select_related("requested_by")
    context = {"page": page_of(request, runs, 50), "fingerprint": current_fingerprint(me.project)}
    return render(request, "rankings/runs.html", context)


@project_view(can_view)
def pareto_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run = finished_run(me.project, run_id)
    spec = pareto.pareto_spec(run.result, chart_width(request), row_titles(study_of(run)))
    return chart_response(request, me.project, spec, file_name(me.project, run.method, "pareto"))


@project_view(can_view)
def download(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run, kind = finished_run(me.project, run_id), request.GET.get("format", "csv")
    name = f"{file_name(me.project, run.method)}.{kind}"
    if kind == "csv":
        return attachment(ranking_csv(run.result), name, "text/csv; charset=utf-8")
    if kind != "json":
        raise Http404
    # The working can hold each voice's group and expert weight.
    result = run.result if can_export_ratings(me) else run.result | {"working": {}}
    return attachment(orjson.dumps(result, option=orjson.OPT_INDENT_2), name, "application/json")


def file_name(project: Project, *parts: str) -> str:
    return slugify(" ".join([project.title[:30], *parts]), allow_unicode=True)


def method_context(project: Project, method: Method) -> dict[str, Any]:
    """The results page without an outcome: the choice of methods, and this one's form."""
    last, scale = rankings_of(project).filter(method=method.key).light().first(), project.scale
    return {
        "method": method,
        "unavailable": method.unavailable(scale),
        "methods": [(other, other.unavailable(scale)) for other in METHODS.values()],
        "form": OptionsForm(method, initial=last.options if last else None),
        "has_run": last is not None,
        "has_rows": project.failure_modes.active().exists(),
        "example": EXAMPLES.get(project.example),
        "open_round": open_round_of(project),
    }


def _render_results(request: HttpRequest, project: Project, status: RunStatus, context: dict[str, Any]) -> HttpResponse:
    result = _result_context(request, project, status.done) if status.done else {}
    return render(request, "rankings/results.html", context | {"status": status} | result)


def _first_to_show(project: Project) -> str:
    """The opening method, unless only others have been run."""
    opening, runs = opening_method(project), rankings_of(project).filter(method__in=METHODS)
    if runs.filter(method=opening).exists():
        return opening
    return runs.values_list("method", flat=True).first() or opening


def _result_context(request: HttpRequest, project: Project, run: Run) -> dict[str, Any]:
    study, ranking = study_of(run), run.result["ranking"]
    table = RankingTable(ranking, study, request.GET.get("q", ""), request.GET.get("sort", ""))
    page = page_of(request, table.rows, pareto.rows_shown(len(table.rows)))
    return {
        "run": run,
        "result": run.result,
        "stale": is_stale(run, project),
        "factors": study.scale.factors,
        "table": table,
        "page": page,
        "follow_up": _follow_up(project, [row["id"] for row in page]),
        "titles": row_titles(study),
        "unrated": unrated_rows(study, run.result),
        "high_severity": sum(row["high_severity"] for row in ranking),
        "caption": pareto.caption(ranking),
    }


def _follow_up(project: Project, keys: list[str]) -> dict[str, Any]:
    """For each of these failure modes, how many actions it has, and how many factors have been rated again."""
    rows = project.failure_modes.active().filter(key__in=keys).values("key")
    counted = rows.annotate(action_count=Count("actions", distinct=True), rerated=Count("reratings", distinct=True))
    return {row["key"]: row for row in counted}
