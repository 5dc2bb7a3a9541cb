"""The Pareto chart of a run, and the part of the results page that holds it."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.engine.methods import get_method
from apps.engine.study import Study
from apps.projects.access import can_view, project_view
from apps.projects.models import Member, Project
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.charts.pareto import diagram_caption, pareto_spec
from apps.rankings.diagram import MOST_BARS, Diagram, grouping_names
from apps.rankings.follow_up import FollowUp
from apps.rankings.models import Run
from apps.rankings.naming import run_file_name
from apps.rankings.reading import finished_run
from apps.rankings.runs import is_stale
from apps.rankings.shown import listing_of

CHART_CHOICES = ("item", "function", "by", "level", "footing", "after")


@project_view(can_view)
def pareto_chart(request: HttpRequest, me: Member, run_id: UUID) -> HttpResponse:
    project = me.project
    run = finished_run(project, run_id)
    listing = listing_of(run, project)
    result = listing.result(run.result)
    diagram = Diagram.of(result, listing.study, request.GET.dict(), overlay(run, project, FollowUp.of(project)))
    spec = pareto_spec(result, chart_width(request), diagram=diagram)
    return chart_response(request, project, spec, run_file_name(project, run, run.method, "pareto"))


def overlay(run: Run, project: Project, follow_up: FollowUp) -> Study | None:
    """The re-rated study, if its scores can stand beside this run's.

    Those of a relative method cannot: mending one row raises the others.
    """
    is_current = run.basis == Run.Basis.DECISIONS and not is_stale(run, project)
    return follow_up.study if is_current and follow_up.rerated and not get_method(run.method).is_relative else None


def pareto_context(run: Run, diagram: Diagram, query: Mapping[str, str]) -> dict[str, Any]:
    bars, rest = diagram.first()
    lines = [
        {"bar": bar, "name": diagram.name_of(bar), "after": diagram.score_after(bar), "is_rest": bar is rest}
        for bar in ([*bars, rest] if rest else bars)
    ]
    chosen = {name: query[name] for name in CHART_CHOICES if name in query}
    names = grouping_names()
    differs = [_("The ranking’s “Cum.” adds up the plain scores.")] if diagram.measure.power > 1 else []
    return {
        "diagram": diagram,
        "bar_lines": lines,
        "most_bars": MOST_BARS,
        "groupings": [(by, names[by]) for by in diagram.groupings],
        "grouping_name": names[diagram.by],
        "item_levels": range(1, diagram.levels + 1),
        "caption": " ".join([diagram_caption(diagram), *differs]),
        "chart_url": reverse("rankings:pareto", args=[run.project_id, run.pk], query=chosen),
    }
