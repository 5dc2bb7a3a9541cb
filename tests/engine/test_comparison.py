import numpy as np
import pytest
from scipy import stats

from apps.engine.comparison import compare
from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.engine.ranking import rank

from .studies import assert_plain_json, case


def result(**ranks):
    return {"ranking": [{"id": id, "name": id.lower(), "rank": place} for id, place in ranks.items()]}


def numbered(ranks):
    return result(**{f"F{index}": int(place) for index, place in enumerate(ranks)})


@pytest.mark.parametrize(("rows", "levels"), [(5, 100), (40, 3), (700, 20), (1500, 10**6)])
def test_the_correlations_are_scipys(rows, levels):
    generator = np.random.default_rng(rows)
    first = generator.integers(levels, size=rows)
    second = (first + generator.integers(levels, size=rows)) // 2
    comparison = compare({"x": numbered(stats.rankdata(first, "min")), "y": numbered(stats.rankdata(second, "min"))})
    assert comparison["kendall_tau"]["x"]["y"] == pytest.approx(stats.kendalltau(first, second).statistic)
    assert comparison["spearman_rho"]["y"]["x"] == pytest.approx(stats.spearmanr(first, second).statistic)
    assert comparison["kendall_tau"]["x"]["x"] == comparison["spearman_rho"]["x"]["x"] == 1


def test_a_small_comparison_worked_out_step_by_step():
    comparison = compare({"rpn": result(A=1, B=2, C=3, D=4), "ap": result(A=1, C=1, D=1, B=4)}, top=2)
    # AP ties three of the six pairs; of the rest, AB is in the same order and BC and BD are not.
    assert comparison["kendall_tau"]["rpn"]["ap"] == pytest.approx((1 - 2) / (6 * 3) ** 0.5)
    # Its three tied rows each have the fractional rank 2.
    assert [(row["id"], row["mean_rank"], row["rank"]) for row in comparison["consensus"]] == [
        ("A", 1.5, 1),
        ("C", 2.5, 2),
        ("D", 3, 3),
        ("B", 3, 3),
    ]
    assert comparison["top_overlap"]["rpn"]["ap"] == 1 / 3
    assert comparison["ties"]["ap"] == {"tied": 3, "groups": 1, "largest": 3, "distinct": 2}
    assert comparison["summary"] == [
        "Every method puts A “a” in the top 2.",
        "By mean rank, A “a” comes first.",
        "Near the top, they part most on B “b”: rank 2 by RPN, but 4 by AP.",
        "Between RPN and AP, τ is -0.24, where 1 is the same order and -1 the reverse.",
        "Ties put more than 2 failure modes in the top 2: 3 under AP.",
    ]


def test_a_correlation_with_an_all_tied_ranking_is_undefined_and_no_disagreement():
    comparison = compare({"rpn": result(A=1, B=2, C=3), "ap": result(A=1, B=1, C=1)})
    assert comparison["kendall_tau"]["ap"] == comparison["spearman_rho"]["ap"] == {"rpn": None, "ap": None}
    assert not any("part most" in sentence for sentence in comparison["summary"])


def test_runs_that_cover_different_rows_are_compared_on_those_that_they_share():
    comparison = compare({"Round 1": result(X=1, A=2, B=3), "Round 2": result(A=1, B=2, Y=3)}, top=2)
    assert comparison["kendall_tau"]["Round 1"]["Round 2"] == 1
    assert [(row["id"], row["mean_rank"]) for row in comparison["consensus"]] == [("A", 1), ("B", 2)]
    assert [row["id"] for row in comparison["partial"]] == ["X", "Y"]
    assert comparison["summary"][0] == "Every run puts A “a” in the top 2."
    assert "leaves out 2 failure modes" in comparison["summary"][-1]


@pytest.mark.parametrize("results", [{}, {"rpn": result(A=1)}, {"a": result(), "b": result(A=1)}])
def test_too_little_to_compare_is_said_in_one_sentence(results):
    comparison = compare(results)
    assert len(comparison["summary"]) == 1
    assert_plain_json(comparison)


@pytest.mark.parametrize(("rows", "top"), [(1, 1), (2, 1), (5, 3), (21, 5), (500, 10)])
def test_the_default_top_suits_the_number_of_rows(rows, top):
    assert compare({"x": numbered(range(1, rows + 1))})["top"] == top


def test_a_top_below_one_is_refused():
    with pytest.raises(InputError, match=r"^top: "):
        compare({"x": result(A=1)}, top=0)


def test_all_seven_methods_agree_on_the_fishing_vessels_worst_failures():
    comparison = compare({key: rank(case("fishing-vessel"), key) for key in METHODS})
    assert comparison["methods"] == list(METHODS)
    assert comparison["in_every_top"] == ["FM20", "FM4", "FM5", "FM12"]
    assert_plain_json(comparison)
