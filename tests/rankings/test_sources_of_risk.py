"""Narrowing the results, and the Pareto chart."""

import pytest

from apps.ratings.agreed import Agreement, agree
from tests.api.clients import Api
from tests.rankings.pages import agreed_study, bottling_study, cast_ranked_by, ids, results, table_rows, words

pytestmark = pytest.mark.django_db


def bars(page):
    return [(line["name"], line["bar"]["score"], line["after"]) for line in page.context["bar_lines"]]


def test_an_item_or_a_function_narrows_the_page_and_keeps_the_projects_ranks():
    cast = cast_ranked_by(bottling_study(), "rpn")

    filling = results(cast, item="Line > Filling")
    assert [row.split()[:2] for row in table_rows(filling, "ranking-title")] == [["2", "Underfilled"], ["4", "Wet"]]
    assert [choice.item for choice in filling.context["item_choices"]] == ["Line", "Line › Capping", "Line › Filling"]
    assert (filling.context["functions"], filling.context["answer"].leaders) == (["Fill", "Rinse"], ["FM3"])
    assert bars(filling) == [("Underfilled", 120, None), ("Wet", 20, None)]
    assert ids(results(cast, item="Line › Filling", function="Rinse")) == ["FM4"]
    assert len(ids(results(cast, item="Line"))) == 4
    assert "No ranked failure mode is among these." in words(results(cast, item="Lin"))


def test_the_page_opens_on_what_to_act_on_and_each_row_shows_its_cause():
    study = bottling_study()
    study["failure_modes"][0]["actions"] = [{"title": "New chucks"}]
    study["failure_modes"][2]["actions"] = [{"title": "Filter", "status": "dropped"}]
    page = results(cast_ranked_by(study, "rpn"))

    assert "Start with the top 2: FM1, FM3. 1 of these has no action yet. 1 further row has a high" in words(page)
    assert table_rows(page, "ranking-title")[2].startswith("3 Cap askew due to Neck oval")


def test_a_bar_opens_its_rows_and_so_does_the_bar_of_the_rest():
    cast = cast_ranked_by(bottling_study(), "rpn")
    assert ids(results(cast, by="cause", bar="FM4")) == ["FM3", "FM4"]
    assert ids(results(cast, by="row", beyond=2)) == ["FM2", "FM4"]
    assert len(ids(results(cast, by="none", bar="gone", beyond="9" * 30, level="x", footing="?"))) == 4


def test_a_long_worksheet_is_charted_by_the_level_of_items_that_singles_some_out():
    study = agreed_study(*[(5, 5, 5)] * 30)
    for number, row in enumerate(study["failure_modes"]):
        row["item"] = f"Truck › System {min(number, 4)} › Part {number}"
    page = results(cast_ranked_by(study, "fwgm"))

    assert (page.context["diagram"].by, page.context["diagram"].level) == ("item", 2)
    assert "The largest source: Truck › System 4, 87%." in words(page)
    assert "Each FWGM score is raised to the power 3" in words(page)


def test_before_and_after_are_overlaid_only_from_re_ratings_and_a_run_that_still_hold():
    study = bottling_study()
    study["failure_modes"][0]["after"] = {"O": 1}
    study["failure_modes"][2] |= {"after": {"O": 1}, "after_outdated": True}
    cast = cast_ranked_by(study, "rpn", "dea")

    page = results(cast, method="rpn", by="effect", after=1)
    assert bars(page) == [("Drink spoils", 270, 135), ("Bottles scrapped", 140, 140)]
    assert "Re-rating out of date" in table_rows(page, "ranking-title")[1]
    assert not results(cast, method="dea", after=1).context["diagram"].after
    agree(cast.facilitator, [Agreement("FM4", "O", 3)])
    assert not results(cast, method="rpn", after=1).context["diagram"].after


def test_the_api_lists_the_bars_and_says_what_they_measure():
    api = Api(cast_ranked_by(bottling_study(), "rpn", "dlowg").rater)

    def listed(query):
        return [(bar["name"], bar["score"]) for bar in api.get(f"rankings/rpn/pareto/?{query}")["results"]]

    assert listed("by=item") == [("Line › Capping", 270), ("Line › Filling", 140)]
    assert listed("by=item&level=1") == [("Line", 410)]
    assert listed("by=mode&page_size=2") == [("Cap askew", 270), ("Underfilled", 120)]
    assert listed("by=cause&item=Line > Filling") == [("Nozzle blocked", 140)]
    raised, plain = (api.get(f"rankings/dlowg/pareto/?by=effect{more}") for more in ("", "&footing=score"))
    assert (raised["power"], plain["power"], raised["stale"]) == (3, 1, False)
    assert [bar["cumulative_share"] for bar in raised["results"]] == pytest.approx([270 / 410, 1])
    assert api.expect(400, "GET", "rankings/rpn/pareto/?by=colour")["error"]["place"] == "by"
    api.expect(404, "GET", "rankings/fwgm/pareto/")
