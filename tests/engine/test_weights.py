from itertools import combinations

import pytest

from apps.engine.errors import InputError
from apps.engine.scales import PRESETS, parse_scale
from apps.engine.weights import IMPORTANCE_TERMS, importance_weight, parse_comparisons, parse_weight
from apps.engine.weights.pairwise import consistency
from apps.engine.weights.profile import profile_score

from .studies import CIRCULAR, CONSISTENT, assert_plain_json, custom_scale

SCALE = PRESETS["1-10"]


def test_an_importance_term_weighs_its_centroid():
    assert [importance_weight(code) for code in IMPORTANCE_TERMS] == pytest.approx([1 / 12, 0.25, 0.5, 0.75, 11 / 12])
    assert [parse_weight(value, "weight") for value in (" very HIGH", "2.5")] == pytest.approx([11 / 12, 2.5])


@pytest.mark.parametrize(
    ("written", "text"), [(3, "3"), ("3.0", "3"), (" 1 / 5", "1/5"), (0.111, "1/9"), (0.5, "1/2"), ("5/2", "2.5")]
)
def test_a_ratio_is_stored_in_one_spelling(written, text):
    assert parse_comparisons([["s", "Occurrence", written]], SCALE, "comparisons") == [["S", "O", text]]


def test_consistent_comparisons_give_their_weights_and_no_hint():
    assert consistency(CONSISTENT, SCALE) == {
        "complete": True,
        "ratio": pytest.approx(0),
        "consistent": True,
        "reconsider": None,
        "suggested": None,
        "weights": pytest.approx({"S": 4 / 7, "O": 2 / 7, "D": 1 / 7}),
    }


def test_incomplete_comparisons_are_not_judged():
    hint = consistency(CONSISTENT[:2], SCALE)
    assert (hint["complete"], hint["consistent"], hint["ratio"], hint["weights"]) == (False, False, None, None)


def test_a_circle_of_preferences_has_the_known_ratio():
    # The eigenvalue of this circulant matrix is its row sum, 1 + 5 + 1/5.
    assert consistency(CIRCULAR, SCALE)["ratio"] == pytest.approx((6.2 - 3) / 2 / 0.52)


def test_two_factors_are_always_consistent():
    assert consistency([["S", "O", "9"]], parse_scale(custom_scale("S", "O")))["ratio"] == 0


def test_the_hint_points_at_the_one_answer_that_does_not_fit():
    true = {"A": 8, "B": 4, "C": 2, "E": 1}
    answers = [[first, second, str(true[first] // true[second])] for first, second in combinations(true, 2)]
    answers[4] = ["B", "E", "1/6"]
    hint = consistency(answers, parse_scale(custom_scale(*true)))
    assert (hint["consistent"], hint["reconsider"], hint["suggested"]) == (False, ["B", "E"], "4")
    assert_plain_json(hint)


def test_the_profile_table_scores_the_papers_four_experts():
    experts = [
        ("associate", "technician", 16, 39),
        ("master", "engineer", 17, 38),
        ("master", "technician", 10, 32),
        ("Master", "Engineer", 13, 34),
    ]
    assert [profile_score(*expert) for expert in experts] == [11, 14, 11, 12]


def test_profile_bands_change_at_the_stated_years_and_other_criteria_can_be_off():
    assert [profile_score(years=years) for years in (0, 5, 6, 9, 10, 15, 16, 20, 21)] == [1, 1, 2, 2, 3, 3, 4, 4, 5]
    assert [profile_score(age=age) for age in (29, 30, 35, 36, 39, 40)] == [1, 2, 2, 3, 3, 4]


@pytest.mark.parametrize("criterion", [{"education": "wizard"}, {"years": -1}, {"age": "old"}])
def test_a_bad_profile_is_named(criterion):
    with pytest.raises(InputError) as caught:
        profile_score(**criterion)
    assert [caught.value.place] == list(criterion)
