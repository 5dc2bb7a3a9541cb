import subprocess
import sys

import numpy as np
import pytest

from apps.engine.comparison import compare
from apps.engine.discussion import discuss_first
from apps.engine.errors import InputError
from apps.engine.explain import explain
from apps.engine.methods import METHODS, Method, Option, available_methods
from apps.engine.ranking import check_options, rank
from apps.engine.ranks import ranks_of
from apps.engine.scales import PRESETS, parse_scale
from apps.engine.study import group_values

from .studies import CASES, CIRCULAR, CONSISTENT, case, column, custom_scale, row, scores, study

WEIGHTED = [{"id": "a", "weight": 3}, {"id": "b"}]


def test_a_group_value_is_the_weighted_geometric_mean_of_those_who_rated_the_cell():
    values = group_values(study(row("A", a=(2, None, None), b=(8, 5, None)), members=WEIGHTED))
    np.testing.assert_allclose(values, [[2**0.75 * 8**0.25, 5, np.nan]])


def test_a_unanimous_rating_is_exactly_its_value():
    assert scores(study(row("A", a=(8, 7, 3), b=(8, 7, 3)), members=WEIGHTED), "rpn") == {"A": 168}


def test_tiny_weights_keep_their_ratio_beside_a_huge_one():
    members = [{"id": "a", "weight": 3e-300}, {"id": "b", "weight": 1e-300}, {"id": "c", "weight": 1e308}]
    values = group_values(study(row("A", a=(2, 2, 2), b=(8, 8, 8), c=(None, None, 5)), members=members))
    np.testing.assert_allclose(values, [[2**0.75 * 8**0.25, 2**0.75 * 8**0.25, 5]])


def test_an_agreed_rating_replaces_the_cell_and_gaps_take_the_group_value():
    given = study(row("A", agreed=(9, None, None), a=(1, 2, 4), b=(2, 6, None)), members=[*WEIGHTED, {"id": "idle"}])
    assert scores(given, "rpn", aggregation="scores") == {"A": pytest.approx(0.75 * 9 * 2 * 4 + 0.25 * 9 * 6 * 4)}


def test_a_row_with_an_empty_cell_is_listed_apart():
    result = rank(case("unfinished"), "rpn")
    assert result["unrated"] == ["FM9"]
    assert "1 failure mode could not be ranked" in result["notes"][-1]


def test_tied_rows_share_a_rank_and_are_listed_by_severity_then_worksheet_order():
    rows = {"low": (1, 1, 2), "mild": (2, 5, 2), "grave": (10, 2, 1), "mild too": (2, 2, 5), "top": (5, 5, 5)}
    result = rank(study(*(row(id, agreed=terms) for id, terms in rows.items())), "rpn")
    assert list(column(result, "rank").items()) == [("top", 1), ("grave", 2), ("mild", 2), ("mild too", 2), ("low", 5)]
    assert list(column(result, "cumulative_share").values()) == pytest.approx(np.array([125, 145, 165, 185, 187]) / 187)
    assert [id for id, flagged in column(result, "high_severity").items() if flagged] == ["grave"]


def test_only_rounding_error_makes_a_tie():
    assert ranks_of(np.array([100, 100 + 5e-8, 100 - 5e-7])).tolist() == [1, 1, 3]


@pytest.mark.parametrize(
    ("member", "factor_weights", "source", "weights"),
    [
        ({"comparisons": CONSISTENT}, {"D": 2, "O": 1, "S": 1}, "facilitator", [1, 1, 2]),
        ({"comparisons": CONSISTENT, "importance": {"S": "L", "O": "M", "D": "H"}}, None, "comparisons", [4, 2, 1]),
        ({"comparisons": CIRCULAR, "importance": {"S": "L", "O": "M", "D": "H"}}, None, "importance", [1, 2, 3]),
        ({"comparisons": CONSISTENT[:2], "importance": {"S": "VH"}}, None, "equal", [1, 1, 1]),
    ],
)
def test_factor_weights_come_from_the_first_complete_source(member, factor_weights, source, weights):
    given = study(row("A", a=(2, 3, 4)), members=[{"id": "a", **member}], factor_weights=factor_weights)
    result = rank(given, "dlowg")
    assert result["working"]["factor_weights_source"] == source
    assert source in result["notes"][0]
    assert list(result["working"]["factor_weights"].values()) == pytest.approx(np.array(weights) / sum(weights))


def test_options_are_filled_in_and_read_from_text():
    given = study()
    assert check_options(given, " DEA", {"Perturbation": "0.1", "budget": ""}) == {
        "perturbation": 0.1,
        "budget": 1,
        "weight_ratio": 9,
    }
    assert repr(check_options(given, "fwgm", {"levels": "21.0"})) == "{'levels': 21}"
    assert check_options(given, "dlowg", {"weighting": " Normal"}) == {"weighting": "normal"}


@pytest.mark.parametrize(
    ("method", "options", "place", "words"),
    [
        ("magic", {}, "method", "Choose from: rpn, ap"),
        (None, {}, "method", "not a method"),
        ("rpn", [1], "options", "Expected an object"),
        ("ap", {"levels": 3}, "options.levels", "no options"),
        ("fwgm", {"level": 3}, "options.level", "Its options are: levels"),
        ("fwgm", {"levels": 3, "LEVELS": 4}, "options.LEVELS", "twice"),
        ("fwgm", {"levels": 1}, "options.levels", "at least 2"),
        ("fwgm", {"levels": 10**9}, "options.levels", "at most"),
        ("fwgm", {"levels": 2.5}, "options.levels", "whole number"),
        ("dea", {"budget": True}, "options.budget", "finite number"),
        ("dea", {"perturbation": "nan"}, "options.perturbation", "finite number"),
        ("dea", {"perturbation": 0.5}, "options.perturbation", "below 0.5"),
        ("dea", {"perturbation": -0.1}, "options.perturbation", "at least 0"),
        ("dea", {"budget": 3.5}, "options.budget", "at most 3"),
        ("dea", {"weight_ratio": 0.5}, "options.weight_ratio", "at least 1"),
        ("mamdani", {"shape": "square"}, "options.shape", "gaussian, triangular"),
        ("mamdani", {"rules": "custom"}, "options.rules", "no rule table"),
    ],
)
def test_a_bad_method_or_option_is_named(method, options, place, words):
    with pytest.raises(InputError, match=words) as caught:
        rank(study(), method, options)
    assert caught.value.place == place


@pytest.mark.parametrize(
    ("scale", "missing"),
    [
        (PRESETS["fuzzy-terms"], set()),
        (PRESETS["1-5"], {"ap"}),
        (parse_scale(custom_scale("S", "O")), {"ap", "mamdani"}),
        (parse_scale(custom_scale("S", "D")), {"ap", "mamdani", "matrix"}),
        (parse_scale(custom_scale("S", "O", "D", "C")), {"ap", "mamdani"}),
    ],
)
def test_a_method_that_cannot_serve_the_scale_is_unavailable_with_a_reason(scale, missing):
    assert set(METHODS) - {method.key for method in available_methods(scale)} == missing
    for key in missing:
        with pytest.raises(InputError, match=r"^method: .* It needs"):
            rank(study(scale=scale.to_document()), key)


def register(monkeypatch, score):
    bonus = Option("bonus", "Bonus", "Added to the sum.", "number", 0)
    monkeypatch.setitem(METHODS, "sum", Method("sum", "Sum", "Sum", "Adds.", "Never.", "None.", score, (bonus,)))


def test_a_new_method_needs_only_a_score_function_and_a_registry_line(monkeypatch):
    register(monkeypatch, lambda panel, options: panel.values.sum(axis=1) + options["bonus"])
    given = study(row("A", a=(1, 1, 1), b=(9, 1, 1)), row("B", agreed=(2, 2, 2)))
    assert scores(given, "sum", bonus="1") == {"B": 7, "A": 6}
    assert explain(given, "sum", None, "A")["summary"] == ["Sum ranks it 2 of 2."]
    assert discuss_first(given, "sum")[0]["movement"] == 1
    assert "sum" in compare({method.key: rank(given, method.key) for method in available_methods(given.scale)})["ranks"]


def test_a_score_that_is_not_a_number_fails_the_run(monkeypatch):
    register(monkeypatch, lambda panel, options: np.full(len(panel.rows), np.nan))
    with pytest.raises(ArithmeticError, match="not a finite number"):
        rank(study(row("A", agreed=(2, 2, 2))), "sum")


def test_the_engine_starts_without_django_or_scipy():
    code = (
        "import sys, apps.engine.study, apps.engine.comparison, apps.engine.stability, apps.engine.explain;"
        "print({'django', 'scipy'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=CASES.parents[1], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "set()"


def test_the_votes_behind_the_decisions_can_be_ranked_and_the_result_says_so():
    given = study(row("voted", agreed=(9, None, None), a=(4, 2, 2)), row("imported", agreed=(3, 3, 3)))
    decisions, votes = rank(given, "rpn"), rank(given, "rpn", basis="votes")

    assert (decisions["basis"], column(decisions, "score")) == ("decisions", {"voted": 36, "imported": 27})
    assert (votes["basis"], column(votes, "score")) == ("votes", {"imported": 27, "voted": 16})
    assert [coded["code"] for coded in votes["note_codes"]] == ["ranking.of_votes"]
    with pytest.raises(InputError, match=r"^basis: .*decisions, votes"):
        rank(given, "rpn", basis="vote")
