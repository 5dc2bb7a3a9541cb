import pytest

from apps.engine.explain import explain
from apps.engine.ranking import rank

from ..studies import CIRCULAR, CONSISTENT, case, column, row, study

TEAM = [{"id": "a", "comparisons": CONSISTENT}, {"id": "b", "name": "Member B", "comparisons": CIRCULAR}, {"id": "c"}]


def test_an_inconsistent_member_leaves_but_one_who_did_not_compare_still_rates():
    result = rank(study(row("A", a=(2, 2, 2), b=(10, 10, 10), c=(4, 4, 4)), members=TEAM), "fahp")
    assert column(result, "score") == {"A": pytest.approx(3)}
    assert result["working"]["left"] == ["b"]
    assert "leaves out Member B, ratings included" in result["notes"][1]


def test_a_row_whose_only_raters_left_is_unrated_unless_its_ratings_are_agreed():
    rows = row("lost", a=(2, 2, None), b=(9, 9, 9)), row("agreed", agreed=(5, 5, 5), b=(9, 9, 9))
    given = study(*rows, members=TEAM)
    result = rank(given, "fahp")
    assert (column(result, "score"), result["unrated"]) == ({"agreed": pytest.approx(5)}, ["lost"])
    assert "That leaves lost without a full set of ratings" in result["notes"][2]
    assert "leaves out the only members" in explain(given, "fahp", None, "lost")["summary"][0]


def test_nobody_leaves_when_nobody_is_consistent():
    result = rank(study(row("A", b=(1, 2, 6)), members=TEAM[1:]), "fahp")
    assert (column(result, "score"), result["working"]["left"]) == ({"A": pytest.approx(3)}, [])
    assert "Nobody's pairwise comparisons are consistent" in result["notes"][1]


def test_members_without_a_group_are_each_a_group_of_one():
    groups = {"a": "Quality", "b": "quality", "c": "", "d": ""}
    members = [{"id": id, "group": group, "comparisons": CONSISTENT} for id, group in groups.items()]
    weights = rank(study(members=members), "fahp")["working"]["expert_weights"]
    assert weights == pytest.approx({"a": 2 / 6, "b": 2 / 6, "c": 1 / 6, "d": 1 / 6})


def test_the_notes_say_that_comparisons_override_typed_weights():
    result = rank(study(members=TEAM[:1], factor_weights={"S": 1, "O": 1, "D": 8}), "fahp")
    assert "The facilitator's factor weights were not used" in result["notes"][1]


def test_the_explanation_gives_the_share_of_each_grade_whose_mean_is_the_score():
    explained = explain(case("condenser"), "fahp", None, "A2")
    working = explained["working"]
    assert [grade["share"] for grade in working["distribution"]["O"]] == pytest.approx([0, 0.2, 0.6, 0.2, 0])
    assert sum(grade["position"] * grade["share"] for grade in working["evaluation"]) == pytest.approx(
        explained["score"]
    )
