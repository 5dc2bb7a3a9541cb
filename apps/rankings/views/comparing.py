from collections import Counter
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.engine.methods import available_methods
from apps.projects.access import can_view, project_view
from apps.projects.models import Member, Project
from apps.projects.web import errors_onto, page_of
from apps.rankings.charts import bump
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.charts.pareto import rows_shown
from apps.rankings.comparisons import compare_latest, compare_runs
from apps.rankings.forms import TopForm, TwoRunsForm
from apps.rankings.models import Run
from apps.rankings.naming import current_titles, file_name, method_name, project_method
from apps.rankings.reading import rankings_of, runs_by_id
from apps.rankings.runs import is_stale, latest_runs
from apps.rankings.shown import entries_of
from apps.ratings.rounds import open_round_of


@project_view(can_view)
def methods(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    pending = list(rankings_of(project).of_record().unfinished().light())
    latest = latest_runs(project)
    context: dict[str, Any] = {
        "open_round": open_round_of(project),
        "pending": pending,
        "missing": [method.name for method in available_methods(project.scale) if method.key not in latest],
    }
    if len(latest) > 1:
        context |= _comparison_context(request, project, compare_latest(project, _top(request)))
    return render(request, "rankings/compare.html", context)


@project_view(can_view)
def two_runs(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    context: dict[str, Any] = {}
    if pair := request.GET if "first" in request.GET else _likely_pair(project):
        form = context["runs_form"] = TwoRunsForm(project, pair)
        if form.is_valid():
            with errors_onto(form):
                comparison = compare_runs(project, form.cleaned_data.values(), _top(request))
                context |= _comparison_context(request, project, comparison)
    return render(request, "rankings/compare_runs.html", context)


@project_view(can_view)
def bump_chart(request: HttpRequest, me: Member) -> HttpResponse:
    """It names its runs, so that it shows what the table beside it shows, even if newer ones have finished."""
    runs = runs_by_id(me.project, request.GET.getlist("run"))
    if len(runs) < 2:
        raise Http404
    spec = bump.bump_spec(
        compare_runs(me.project, runs, _top(request)), chart_width(request), current_titles(me.project)
    )
    return chart_response(request, me.project, spec, file_name(me.project, "comparison"))


def _top(request: HttpRequest) -> int | None:
    form = TopForm(request.GET)
    return form.cleaned_data["top"] if form.is_valid() else None


def _likely_pair(project: Project) -> dict[str, Any]:
    """The project's method's last two results, or else any last two."""
    done = rankings_of(project).filter(status=Run.Status.DONE).values_list("pk", flat=True)
    for runs in (done.filter(method=project_method(project)), done):
        if len(ids := list(runs[:2])) == 2:
            return {"first": ids[1], "second": ids[0]}
    return {}


def _comparison_context(request: HttpRequest, project: Project, comparison: dict[str, Any]) -> dict[str, Any]:
    ids = list(comparison["runs"].values())
    runs = dict(zip(comparison["runs"], runs_by_id(project, ids), strict=True))
    return {
        "comparison": comparison,
        "columns": [_column(project, comparison, label, run) for label, run in runs.items()],
        "page": page_of(request, comparison["consensus"], rows_shown(len(comparison["consensus"]))),
        "entries": entries_of(runs.values(), project),
        "top_form": TopForm(request.GET),
        "bump_url": reverse("rankings:bump", args=[project.pk], query={"run": ids, "top": comparison["top"]}),
        "charted": min(len(comparison["consensus"]), bump.SHOWN),
    }


def _column(project: Project, comparison: dict[str, Any], label: str, run: Run) -> dict[str, Any]:
    ranks = comparison["ranks"][label]
    return {
        "label": label,
        "run": run,
        "name": method_name(label),
        "ranks": ranks,
        "shared": {rank for rank, rows in Counter(ranks.values()).items() if rows > 1},
        "stale": is_stale(run, project),
        "explain_url": reverse("rankings:explain", args=[project.pk, run.pk]),
    }
