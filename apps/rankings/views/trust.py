from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from apps.engine.study.titles import row_titles
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member, Project
from apps.projects.web import errors_onto, page_of
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.charts.intervals import intervals_spec
from apps.rankings.charts.pareto import rows_shown
from apps.rankings.forms import StabilityForm
from apps.rankings.models import Run
from apps.rankings.naming import opening_method
from apps.rankings.reading import RunStatus, finished_run, study_of
from apps.rankings.runs import is_stale, latest_runs, start_stability
from apps.rankings.views.results import file_name
from apps.ratings.rounds import open_round_of


@project_view(can_view)
def trust_page(request: HttpRequest, me: Member) -> HttpResponse:
    return _render_trust(request, me.project)


@project_view(can_facilitate, ("POST",))
def start_trust(request: HttpRequest, me: Member) -> HttpResponse:
    form = StabilityForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            start_stability(me, **form.cleaned_data)
            return redirect("rankings:trust", me.project_id)
    return _render_trust(request, me.project, form)


@project_view(can_view)
def intervals_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run, method = finished_run(me.project, run_id, Run.Kind.STABILITY), request.GET.get("method", "")
    if method not in run.result["methods"]:
        raise Http404
    spec = intervals_spec(run.result, method, chart_width(request), row_titles(study_of(run)))
    return chart_response(request, me.project, spec, file_name(me.project, method, "intervals"))


def _render_trust(request: HttpRequest, project: Project, form: StabilityForm | None = None) -> HttpResponse:
    """A refused `form` is shown alone."""
    status = RunStatus.of(project.runs.filter(kind=Run.Kind.STABILITY))
    last = next(iter(status.pending), status.failed or status.done)
    context: dict[str, Any] = {
        "open_round": open_round_of(project),
        "status": None if form else status,
        "form": form or StabilityForm(initial=last.options if last else None),
    }
    if status.done and not form:
        context |= _findings_context(request, project, status.done)
    return render(request, "rankings/trust.html", context)


def _findings_context(request: HttpRequest, project: Project, run: Run) -> dict[str, Any]:
    methods = run.result["methods"]
    shown = next(key for key in (request.GET.get("method", ""), opening_method(project), *methods) if key in methods)
    findings, study, latest = methods[shown], study_of(run), latest_runs(project).get(shown)
    return {
        "trust": run.result,
        "stale": is_stale(run, project),
        "shown": shown,
        "findings": findings,
        "other_options": latest and latest.options != findings["options"],
        "page": page_of(request, findings["rows"], rows_shown(len(findings["rows"]))),
        "has_untested": any(row.get("tested") is False for row in findings["rows"]),
        "titles": row_titles(study),
        "chart_url": reverse("rankings:intervals", args=[project.pk, run.pk], query={"method": shown}),
        "influences": list(findings["influence"].values()),
        "rows_by_id": {row.id: row for row in study.failure_modes},
        "factors": study.scale.factors,
    }
