import pytest

from apps.engine.explain import explain
from apps.engine.ranking import rank

from ..studies import row, scores, study


@pytest.mark.parametrize(("weighting", "score"), [("similarity", 4.1736), ("normal", 4.2586)])
def test_the_papers_first_example_gives_the_corrected_results(weighting, score):
    opinions = {f"m{term}": (term, term, term) for term in (3, 4, 6, 5, 7, 2)}
    assert scores(study(row("A", **opinions), scale="1-7"), "dlowg", weighting=weighting)["A"] == pytest.approx(
        score, abs=5e-5
    )


def test_member_weights_are_ignored_also_in_a_gap_and_a_note_says_so():
    members = [{"id": "a", "weight": 100}, {"id": "b"}, {"id": "c"}]
    given = study(row("A", a=(2, 3, 3), b=(8, 3, 3), c=(None, 3, 3)), members=members)
    explained = explain(given, "dlowg", None, "A")
    assert explained["working"]["members"][2]["positions"] == {"S": 4, "O": 3, "D": 3}
    assert "not by the member's weight" in explained["notes"][-1]


def test_the_score_is_also_given_as_the_nearest_term():
    (entry,) = rank(study(row("A", agreed=(4, 5, 6))), "dlowg")["ranking"]
    assert (round(entry["score"], 2), entry["label"]) == (4.93, "Moderate")


def test_opinions_that_are_the_same_count_equally():
    given = study(row("A", a=(2, 3, 7), b=(7, 2, 3), c=(3, 7, 2)))
    members = explain(given, "dlowg", None, "A")["working"]["members"]
    assert [member["weight"] for member in members] == pytest.approx([1 / 3] * 3)
