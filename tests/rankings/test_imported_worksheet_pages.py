"""A long worksheet with agreed ratings and repeated names, of which the team has rated only a few rows."""

import pytest

from apps.rankings.runs import start_stability
from tests.helpers import finish_runs
from tests.rankings.pages import agreed_study, chart_words, charts, get, ranked_cast, run_url, table_rows, words

pytestmark = pytest.mark.django_db


def worksheet(rows=30):
    """FM1 leads either way, FM2 may enter the top 6, and FM3 moves furthest without reaching it."""
    agreed = [(5, 5, 5)] * 6 + [(2, 3, 4)] * (rows - 9)
    study = agreed_study(None, None, None, *agreed, members=[{"id": "a"}, {"id": "b"}])
    split = [((9, 9, 9), (None, 9, 7)), ((4, 5, 5), (8, 5, 5)), ((1, 3, 4), (4, 3, 4))]
    for row, voices in zip(study["failure_modes"], split, strict=False):
        row["ratings"] = {
            voice: {code: term for code, term in zip("SOD", terms, strict=True) if term}
            for voice, terms in zip("ab", voices, strict=True)
        }
    study["failure_modes"][0] |= {"item": "Drive › Gears", "name": "Wearing"}
    study["failure_modes"][3] |= {"item": "Engine › Belts", "name": "Wearing", "after": {"O": 1}}
    study["failure_modes"][3]["actions"] = [{"title": "Inspect", "status": "done"}, {"title": "Replace"}]
    return study


@pytest.fixture
def cast():
    cast = ranked_cast(worksheet())
    start_stability(cast.facilitator, draws=10)
    finish_runs()
    return cast


def test_the_trust_page_says_which_rows_were_not_tested(cast):
    page = get(cast.rater, cast.url("rankings:trust"), method="rpn")
    assert "In short Only 3 of the 30 ranked failure modes could" in words(page)
    marked = {row.split()[1]: "Not tested" in row for row in table_rows(page, "stability-title")}
    assert (marked["FM1"], marked["FM4"]) == (False, True)
    assert "Largest move within the top 6" in words(page)


def test_a_repeated_name_comes_with_its_item_in_tables_and_charts(cast):
    for route in ("rankings:compare", "rankings:trust", "actions:list", "actions:improvement", "exchange:report"):
        assert "FM4 Belts: Wearing" in words(get(cast.rater, cast.url(route))), route
    assert "FM1 “Gears: Wearing”" in words(get(cast.rater, cast.url("rankings:compare")))
    for route in ("rankings:results", "rankings:compare", "rankings:trust", "actions:improvement"):
        (chart,) = charts(cast.rater, get(cast.rater, cast.url(route)))
        assert "FM4 Belts: Wearing" in chart_words(chart), route


def test_explanations_mark_a_gap_and_say_whose_means_they_show(cast):
    def explained(method):
        return get(cast.rater, run_url(cast, "explain", method), failure_mode="FM1")

    for method, table in (("rpn", "members-title"), ("mamdani", "members-title"), ("dlowg", "opinions-title")):
        assert ["gap (9)" in row for row in table_rows(explained(method), table)] == [False, True]
    for method in ("fahp", "fwgm"):
        text = words(explained(method))
        assert "its own, arithmetic means" in text
        assert "Detection 7.94 team’s geometric mean" in text
    assert "different yardsticks" in words(explained("dea"))


def test_mamdani_says_when_it_stretches_the_scale():
    for scale, is_stretched in (("1-5", True), ("1-10", False)):
        cast = ranked_cast(agreed_study((5, 5, 5), scale=scale))
        text = words(get(cast.rater, run_url(cast, "explain", "mamdani"), failure_mode="FM1"))
        assert ("is stretched to fit" in text) == is_stretched


def test_the_ranking_shows_actions_and_drops_the_decimals_of_whole_columns(cast):
    page = get(cast.rater, cast.url("rankings:results"), method="rpn", q="Belts")
    assert "FM4 Engine › Belts 2 actions Rated again 5 5 5 125 " in table_rows(page, "ranking-title")[0]
    assert cast.url("actions:list") + "?failure_mode=FM4" in page.text
    page = get(cast.rater, cast.url("rankings:results"), method="rpn", q="Gears")
    assert "High severity 9 9 7.9 642.9 " in table_rows(page, "ranking-title")[0]


@pytest.mark.parametrize(("rows", "shown"), [(25, 25), (26, 20)])
def test_a_few_rows_are_not_left_over_for_a_second_page(rows, shown):
    cast = ranked_cast(worksheet(rows))
    page = get(cast.rater, cast.url("rankings:results"))
    assert len(page.context["page"]) == shown


def test_discuss_first_marks_what_decides_the_top_and_can_keep_to_it(cast):
    def listed(**query):
        page = get(cast.rater, cast.url("rankings:topics"), method="rpn", **query)
        assert words(page).count("In or out of the top 6") == 1
        return [(topic["id"], topic["decides_top"]) for topic in page.context["topics"]]

    assert listed() == [("FM3", False), ("FM2", True), ("FM1", False)]
    assert listed(cells="top") == [("FM2", True), ("FM1", False)]
