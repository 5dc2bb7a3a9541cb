from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.engine.explain import explain
from apps.engine.methods import get_method
from apps.engine.ranking import ENGINE_VERSION
from apps.engine.study.model import FailureMode
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.models import Run
from apps.rankings.naming import run_file_name
from apps.rankings.reading import finished_run
from apps.rankings.runs import is_stale, latest_runs
from apps.rankings.shown import Listing, listing_of
from apps.rankings.working import lay_out


@project_view(can_view)
def explanation_page(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    project = me.project
    run = finished_run(project, run_id)
    listing = listing_of(run, project)
    study = listing.study
    row = _chosen_row(request, listing)
    explanation = explain(study, run.method, run.options, row.id)
    layout = lay_out(explanation, study)
    context = {
        "run": run,
        "method": get_method(run.method),
        "row": row,
        "entry": listing.entries[row.id],
        "entries": listing.entries,
        "scale": study.scale,
        "factors": study.scale.factors,
        "explanation": explanation,
        "working": explanation["working"],
        "looked_up": explanation["working"].get("rounded", {}),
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
            for other in latest_runs(project, run.basis).values()
            if other.method != run.method and other.frozen.fingerprint == run.frozen.fingerprint
        ],
    }
    return render(request, "rankings/explain.html", context | _place_in_ranking(run, row) | layout.context)


@project_view(can_view)
def working_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run, name = finished_run(me.project, run_id), request.GET.get("chart", "")
    listing = listing_of(run, me.project)
    study = listing.study
    row = _chosen_row(request, listing)
    charts = lay_out(explain(study, run.method, run.options, row.id), study).charts
    if name not in charts:
        raise Http404
    spec = charts[name](chart_width(request))
    return chart_response(request, me.project, spec, run_file_name(me.project, run, run.method, row.id, name))


def _chosen_row(request: HttpRequest, listing: Listing) -> FailureMode:
    entry = listing.entries.get(request.GET.get("failure_mode", ""))
    if entry is None:
        raise Http404
    return entry.row


def _place_in_ranking(run: Run, row: FailureMode) -> dict[str, Any]:
    padded = [None, *run.result["ranking"], None]
    for above, ranked, below in zip(padded, run.result["ranking"], padded[2:], strict=False):
        if ranked["id"] == row.id:
            return {"above": above, "below": below}
    return {}
