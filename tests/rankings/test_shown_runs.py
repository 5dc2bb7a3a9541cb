"""A stored run keeps its numbers, and is shown under today's names, with its marks and without a misleading figure."""

import re

import pytest

from apps.analysis.rows import delete_failure_mode
from apps.rankings.models import Run
from apps.rankings.runs import latest_runs, start_stability
from apps.rankings.templatetags.ranking_filters import percent
from apps.worksheet.editing import Edit, edit_cells
from tests.api.clients import Api
from tests.helpers import finish_runs
from tests.rankings.pages import (
    cast_ranked_by,
    chart_words,
    charts,
    get,
    results,
    run_url,
    store_as_release_one,
    table_rows,
    voted_study,
    words,
)

pytestmark = pytest.mark.django_db

DISSENTING = [(10, 5, 5), (4, 5, 5)]
MILD = [(2, 2, 2), (2, 3, 2)]


def with_a_test(study):
    cast = cast_ranked_by(study, "rpn", "fwgm")
    start_stability(cast.facilitator, draws=10)
    finish_runs()
    return cast


def pages_of(cast):
    urls = [cast.url(route) for route in ("rankings:results", "rankings:compare", "rankings:trust", "exchange:report")]
    urls.append(run_url(cast, "explain", "fwgm") + "?failure_mode=FM1")
    return [get(cast.facilitator, url) for url in urls]


def test_a_renamed_row_has_one_name_on_every_page_chart_download_and_route_and_the_run_is_unchanged():
    study = voted_study(DISSENTING, MILD)
    study["failure_modes"][0] |= {"name": "Old name", "item": "Old item", "cause": "Old cause"}
    cast = with_a_test(study)
    stored = list(Run.objects.values_list("result_json", flat=True))
    edit_cells(cast.facilitator, [Edit("FM1", key, f"New {key}") for key in ("name", "item", "cause")])

    pages = pages_of(cast)
    api = Api(cast.facilitator)
    run = latest_runs(cast.project)["fwgm"]
    texts = [words(page) for page in pages]
    texts += [chart_words(chart) for page in pages[:3] for chart in charts(cast.facilitator, page)]
    texts += [get(cast.rater, run_url(cast, "download", "rpn"), format=kind).text for kind in ("csv", "json")]
    routes = ["rankings/rpn/", "rankings/rpn/pareto/", "comparison/", "stability/", f"/runs/{run.pk}/explanations/FM1/"]
    texts += [str(api.get(route)) for route in routes]

    assert all("New name" in text and "Old " not in text for text in texts)
    assert "New name due to New cause FM1 New item" in texts[0] and "Out of date" not in texts[0]
    assert list(Run.objects.values_list("result_json", flat=True)) == stored
    assert api.get(f"/runs/{run.pk}/")["result"]["ranking"][0]["name"] == "Old name"


def test_the_etag_changes_with_a_name_and_a_deleted_row_is_marked():
    cast = cast_ranked_by(voted_study(DISSENTING, MILD), "rpn")
    api = Api(cast.facilitator)

    def etag_after(key, text):
        edit_cells(cast.facilitator, [Edit("FM1", key, text)])
        return api.call("GET", "rankings/rpn/")["ETag"]

    assert etag_after("cause", "One") == etag_after("cause", "Two") != etag_after("name", "Renamed")
    delete_failure_mode(cast.facilitator, cast.project.failure_modes.get(key="FM1"))
    assert [row.get("deleted") for row in api.get("rankings/rpn/")["ranking"]] == [True, None]
    page = results(cast)
    assert ["Deleted since this run" in row for row in table_rows(page, "ranking-title")] == [True, False]
    assert page.context["answer"].leaders == ["FM2"]
    assert "Deleted since this run" in words(get(cast.rater, cast.url("exchange:report")))


def test_a_hidden_high_vote_is_marked_wherever_its_row_is_listed_also_in_a_run_of_release_one():
    cast = with_a_test(voted_study(DISSENTING, MILD, [(10, 5, None), (3, 5, None)]))
    store_as_release_one(cast)

    ranking, comparison, trust, report, explanation = pages_of(cast)
    for page, table in ((ranking, "ranking-title"), (comparison, "ranks-title"), (trust, "stability-title")):
        assert ["High severity vote" in row for row in table_rows(page, table)] == [True, False]
    assert "High severity vote" in table_rows(ranking, "unrated-title")[0]
    assert "High severity vote" in words(explanation)
    assert set(re.findall(r"(FM\d) (?:Failure \d )?High severity vote", words(report))) == {"FM1", "FM3"}
    assert [row["severity_dissent"] for row in Api(cast.rater).get("rankings/rpn/")["ranking"]] == [True, False]
    assert "severity_dissent" in get(cast.rater, run_url(cast, "download", "rpn")).text
    assert "2 rows have a vote for a high severity" in words(ranking)
    assert len(table_rows(results(cast, marked="dissent"), "ranking-title")) == 1
    assert "The factors have equal weights." in words(ranking)


def test_under_action_priority_the_terms_that_were_looked_up_are_shown_and_no_rounding_says_otherwise():
    # O is the cube root of 42, 3.476; S that of 576, 8.32.
    cast = cast_ranked_by(voted_study([(8, 2, 4), (8, 3, 4), (9, 7, 4)]), "ap", "rpn")

    assert table_rows(results(cast, cast.rater, method="ap"), "ranking-title")[0].endswith("8 from 8.32 3 4 L · Low")
    assert "8 from 8.32 3 4 L" in words(get(cast.rater, cast.url("exchange:report"), method="ap"))
    explanation = words(get(cast.rater, run_url(cast, "explain", "ap"), failure_mode="FM1"))
    assert "Occurrence 3 looked up for the team’s 3.48" in explanation
    assert "8.3 3.48 4 " in table_rows(results(cast, method="rpn"), "ranking-title")[0]


def test_a_share_is_not_rounded_up_to_a_threshold_that_it_misses():
    assert [percent(share) for share in (0.796, 0.8, 0.897, 0.9, 0.696)] == ["79.6%", "80%", "89.7%", "90%", "70%"]
