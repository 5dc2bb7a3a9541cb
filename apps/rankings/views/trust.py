from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.ranking import read_basis
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member, Project
from apps.projects.web import errors_onto, page_of
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.charts.intervals import intervals_spec
from apps.rankings.charts.pareto import rows_shown
from apps.rankings.firmness import firmness_in
from apps.rankings.forms import StabilityForm
from apps.rankings.models import Run
from apps.rankings.naming import chosen_method, run_file_name
from apps.rankings.reading import RunStatus, finished_run, runs_by_id
from apps.rankings.runs import is_stale, latest_runs, start_stability
from apps.rankings.shown import listing_of, shown_stability
from apps.rankings.views.starting import go_to
from apps.ratings.rounds import open_round, open_round_of


@project_view(can_view)
def trust_page(request: HttpRequest, me: Member) -> HttpResponse:
    return _render_trust(request, me.project)


@project_view(can_facilitate, ("POST",))
def start_trust(request: HttpRequest, me: Member) -> HttpResponse:
    form = StabilityForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            run = start_stability(me, **form.cleaned_data)
            return go_to(me, "trust", run.basis)
    return _render_trust(request, me.project, form)


@project_view(can_facilitate, ("POST",))
def settle(request: HttpRequest, me: Member) -> HttpResponse:
    """Opens a blind round on the cells that a test proposes."""
    test = next(iter(runs_by_id(me.project, [request.POST.get("test", "")])), None)
    findings = test.result.get("methods", {}) if test and test.basis == Run.Basis.DECISIONS else {}
    cells = findings.get(request.POST.get("method"), {}).get("settle")
    if test is None or not cells:
        raise InputError("", _("No test of this project proposes those ratings for a further round."))
    if is_stale(test, me.project):
        raise InputError("", _("The ratings have changed since this test. Test again, and open the round from there."))
    open_round(me, cells=[(cell["id"], cell["factor"]) for cell in cells])
    return redirect("ratings:board", me.project_id)


@project_view(can_view)
def intervals_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    run, method = finished_run(me.project, run_id, Run.Kind.STABILITY), request.GET.get("method", "")
    if method not in run.result["methods"]:
        raise Http404
    titles = listing_of(run, me.project).titles
    spec = intervals_spec(shown_stability(run, me.project), method, chart_width(request), titles)
    return chart_response(request, me.project, spec, run_file_name(me.project, run, method, "intervals"))


def _render_trust(request: HttpRequest, project: Project, form: StabilityForm | None = None) -> HttpResponse:
    """A refused `form` is shown alone."""
    basis = read_basis(request.GET.get("basis"))
    tests = project.runs.filter(kind=Run.Kind.STABILITY)
    status = RunStatus.of(tests.filter(basis=basis))
    last = next(iter(status.pending), status.failed or status.done)
    context: dict[str, Any] = {
        "open_round": open_round_of(project),
        "status": None if form else status,
        "form": form or StabilityForm(initial=(last.options if last else {}) | {"basis": basis}),
        "basis": basis,
        "has_test_of_votes": tests.filter(basis=Run.Basis.VOTES).exists(),
    }
    if status.done and not form:
        context |= _findings_context(request, project, status.done)
    return render(request, "rankings/trust.html", context)


def _findings_context(request: HttpRequest, project: Project, run: Run) -> dict[str, Any]:
    methods = run.result["methods"]
    shown = chosen_method(request, project, methods)
    findings = methods[shown]
    listing = listing_of(run, project)
    latest = latest_runs(project, run.basis).get(shown)
    return {
        "trust": run.result,
        "stale": is_stale(run, project),
        "shown": shown,
        "findings": findings,
        "firmness": firmness_in(run.pk, shown),
        "other_options": latest and latest.options != findings["options"],
        "page": page_of(request, findings["rows"], rows_shown(len(findings["rows"]))),
        "has_untested": any(row.get("tested") is False for row in findings["rows"]),
        "entries": listing.entries,
        "effects": listing.effects,
        "chart_url": reverse("rankings:intervals", args=[project.pk, run.pk], query={"method": shown}),
        "influences": list(findings["influence"].values()),
        "scale": listing.study.scale,
        "factors": listing.study.scale.factors,
    }
