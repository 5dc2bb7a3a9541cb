from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.engine.explain import explain
from apps.engine.methods import get_method
from apps.engine.ranking import ENGINE_VERSION
from apps.engine.study.model import FailureMode
from apps.engine.study.titles import row_titles
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.models import Run
from apps.rankings.reading import finished_run, study_of
from apps.rankings.runs import is_stale, latest_runs
from apps.rankings.views.results import file_name
from apps.rankings.working import lay_out


@project_view(can_view)
def explanation_page(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    project = me.project
    run = finished_run(project, run_id)
    study, row = study_of(run), _chosen_row(request, run)
    explanation = explain(study, run.method, run.options, row.id)
    layout = lay_out(explanation, study)
    context = {
        "run": run,
        "method": get_method(run.method),
        "row": row,
        "titles": row_titles(study),
        "factors": study.scale.factors,
        "explanation": explanation,
        "working": explanation["working"],
        "working_templates": [f"rankings/working/{run.method}.html", "rankings/working/plain.html"],
        "charts": {
            name: reverse(
                "rankings:working_chart", args=[project.pk, run.pk], query={"chart": name, "failure_mode": row.id}
            )
            for name in layout.charts
        },
        "stale": is_stale(run, project),
        "other_engine": run.engine_version != ENGINE_VERSION,
        "others": [
            other
            for other in latest_runs(project).values()
            if other.method != run.method and other.frozen.fingerprint == run.frozen.fingerprint
        ],
    }
    return render(request, "rankings/explain.html", context | _place_in_ranking(run, row) | layout.context)


@project_view(can_view)
def working_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run, name = finished_run(me.project, run_id), request.GET.get("chart", "")
    study, row = study_of(run), _chosen_row(request, run)
    charts = lay_out(explain(study, run.method, run.options, row.id), study).charts
    if name not in charts:
        raise Http404
    spec = charts[name](chart_width(request))
    return chart_response(request, me.project, spec, file_name(me.project, run.method, row.id, name))


def _chosen_row(request: HttpRequest, run: Run) -> FailureMode:
    for row in study_of(run).failure_modes:
        if row.id == request.GET.get("failure_mode"):
            return row
    raise Http404


def _place_in_ranking(run: Run, row: FailureMode) -> dict[str, Any]:
    padded = [None, *run.result["ranking"], None]
    for above, ranked, below in zip(padded, run.result["ranking"], padded[2:], strict=False):
        if ranked["id"] == row.id:
            return {"above": above, "below": below, "high_severity": ranked["high_severity"]}
    return {}
