import numpy as np
import pytest

from apps.engine.explain import explain
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from benchmarks.peers.linear_programs import fwgm_score

from ..studies import case, custom_scale, random_document, row, scores, study


@pytest.mark.parametrize("factors", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("members", [1, 3])
def test_trying_the_corners_equals_the_linear_programs(factors, members):
    scale = custom_scale(*"SODABC"[:factors])
    given = parse_study(random_document(factors, rows=3, members=members, scale=scale, gaps=0))
    for id, score in scores(given, "fwgm", levels=4).items():
        working = explain(given, "fwgm", {"levels": 4}, id)["working"]
        ratings, weights = (np.array(list(working[key].values())) for key in ("fuzzy_ratings", "fuzzy_weights"))
        assert score == pytest.approx(fwgm_score(ratings, weights, levels=4), rel=1e-9)


def test_when_nothing_is_important_any_weights_are_allowed():
    given = study(row("A", a=(2, 5, 9)), members=[{"id": "a", "importance": dict.fromkeys("SOD", "VL")}])
    assert rank(given, "fwgm")["ranking"][0]["details"]["core"] == pytest.approx([2, 9])


@pytest.mark.parametrize("width", [0, 1e-14])
def test_a_fuzzy_number_without_width_scores_its_own_value(width):
    terms = [{"code": value, "value": value, "fuzzy": [value - width, value, value + width]} for value in (2, 8)]
    scale = {"top": 10, "factors": [{"code": code, "terms": terms} for code in "SO"]}
    assert scores(study(row("A", agreed=(2, 8, None)), scale=scale), "fwgm") == {"A": pytest.approx(4)}


def test_the_notes_say_that_importance_ratings_override_typed_weights():
    members = [{"id": "a", "importance": {"S": "H", "O": "M", "D": "L"}}]
    result = rank(study(row("A", a=(2, 5, 9)), members=members, factor_weights={"S": 1, "O": 1, "D": 8}), "fwgm")
    assert result["notes"] == [
        "Factor weights come from the team's importance ratings.",
        "The facilitator's factor weights were not used, because this method prefers the team's.",
    ]


def test_the_curves_are_the_rows_own_and_its_neighbours():
    working = explain(case("seven-modes"), "fwgm", None, "FM3")["working"]
    assert [curve["id"] for curve in working["curves"]] == ["FM5", "FM3", "FM4", "FM2"]
    x, membership = np.array(working["curves"][1]["points"]).T
    fine = np.linspace(x[0], x[-1], 20_001)
    assert np.average(fine, weights=np.interp(fine, x, membership)) == pytest.approx(working["centroid"], abs=1e-6)
