from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.actions.effect import effect_of_actions
from apps.checks.shown import report_for
from apps.engine.methods import METHODS
from apps.engine.ranking import rank
from apps.exchange import report
from apps.exchange.report import Excerpt, Ranking
from apps.exchange.report_structure import Structure
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.rankings.charts.drawing import chart_response, chart_width
from apps.rankings.charts.pareto import diagram_caption, pareto_spec
from apps.rankings.diagram import Diagram
from apps.rankings.firmness import firmness_of
from apps.rankings.naming import chosen_method
from apps.rankings.runs import latest_runs, options_in_use
from apps.rankings.shown import current_listing
from apps.ratings.study import current_study

# Each table's rows in the abridged report. `?rows=all` gives every one.
ABRIDGED_ROWS = 50


@project_view(can_view)
def report_page(request: HttpRequest, me: Member) -> HttpResponse:
    limit = None if request.GET.get("rows") == "all" else ABRIDGED_ROWS
    return render(request, "exchange/report.html", report_context(request, me, limit))


def report_context(request: HttpRequest, me: Member, limit: int | None) -> dict[str, Any]:
    """For the page and the PDF alike."""
    project = me.project
    runs, options = latest_runs(project), options_in_use(project, current_study(project))
    key = chosen_method(request, project, options, runs)
    ranking = Ranking.of(project, key, options[key], runs.get(key))
    effect = effect_of_actions(project, key, options[key])
    tables = report.tables(project, ranking, limit) | {"rerated": Excerpt.of(effect["rows"], limit)}
    checks = report_for(me, limit)
    context = {
        "method": METHODS[key],
        "methods": [METHODS[key] for key in options],
        "ranking": ranking,
        "comparison": report.comparison(project, runs),
        "trust": report.trust(project),
        "firmness": firmness_of(ranking.run) if ranking.run else None,
        "entries": current_listing(project).entries,
        "structure": Structure(current_study(project), tables["worksheet"].rows),
        "pareto_caption": diagram_caption(Diagram.of(ranking.result, ranking.study, {})),
        "effect": effect,
        "checks": checks,
        "is_abridged": any(table.is_cut for table in [*tables.values(), checks] if table),
        "limit": limit,
    }
    return context | tables | report.background(project)


@project_view(can_view)
def pareto_chart(request: HttpRequest, me: Member) -> HttpResponse:
    """Of the current ratings, for a method that has no run."""
    study = current_study(me.project)
    options = options_in_use(me.project, study)
    key = chosen_method(request, me.project, options)
    result = rank(study, key, options[key])
    spec = pareto_spec(result, chart_width(request), diagram=Diagram.of(result, study, {}))
    return chart_response(request, me.project, spec, f"{key}-pareto")
