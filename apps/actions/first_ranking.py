"""The ranking as it is now, beside the ranking as it was before any re-rating was adopted."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.actions.effect import decimals_of
from apps.engine.fields import read_choice
from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import rank
from apps.engine.results import Result
from apps.engine.study import Study
from apps.engine.study.first_ratings import as_first
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.rankings.naming import chosen_method, labelled_options
from apps.rankings.runs import latest_runs, options_in_use
from apps.rankings.scoring import value_text
from apps.ratings.study import current_study

TIMES = ("now", "first")
PAGE_SIZE = 50


def ranking_at(study: Study, time: str, method_key: str, options: Options | None) -> Result:
    return rank(as_first(study) if time == "first" else study, method_key, options)


@project_view(can_view)
def ranking(request: HttpRequest, me: Member) -> HttpResponse:
    study = current_study(me.project)
    options = options_in_use(me.project, study)
    key = chosen_method(request, me.project, options, latest_runs(me.project))
    shown = read_choice(request.GET.get("ratings"), "ratings", TIMES, "now")
    results = {time: ranking_at(study, time, key, options[key]) for time in TIMES}
    places = {time: {row["id"]: row["rank"] for row in result["ranking"]} for time, result in results.items()}
    page = page_of(request, results[shown]["ranking"], PAGE_SIZE)
    sources = {row.id: row for row in study.failure_modes}
    rows: list[dict[str, Any]] = [
        {
            **row,
            "source": sources[row["id"]],
            "ratings": [(code, value_text(value, study.scale)) for code, value in row["values"].items()],
            "other_rank": places["now" if shown == "first" else "first"].get(row["id"]),
        }
        for row in page
    ]
    context = {
        "shown": shown,
        "result": results[shown],
        "page": page,
        "rows": rows,
        "decimals": decimals_of([row["score"] for row in rows]),
        "factors": study.scale.factors,
        "method": METHODS[key],
        "methods": [METHODS[key] for key in options],
        "options_in_words": labelled_options(key, options[key]),
    }
    return render(request, "actions/ranking.html", context)
