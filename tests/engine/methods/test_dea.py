from itertools import permutations, product

import numpy as np
import pytest

from apps.engine.explain import explain
from apps.engine.methods import dea
from apps.engine.methods.dea import simplex
from apps.engine.ranking import rank
from benchmarks.peers.linear_programs import dea_scores

from ..studies import case, column, scores

SETTINGS = [
    {"perturbation": 0, "budget": 1, "weight_ratio": 9},
    {"perturbation": 0.05, "budget": 1, "weight_ratio": 9},
    {"perturbation": 0.49, "budget": 1.5, "weight_ratio": 1000},
    {"perturbation": 0.2, "budget": 0.5, "weight_ratio": 1},
    {"perturbation": 1e-9, "budget": 2, "weight_ratio": 1.000001},
]
DEGENERATE = {
    "one row": [[3, 4, 5]],
    "identical rows": [[5, 5, 5]] * 3,
    "collinear rows": [[1, 2, 3], [2, 4, 6], [3, 6, 9]],
    "rows in one plane": [[1, 5, 6], [6, 5, 1], [4, 4, 4], [2, 2, 8], [10, 1, 1]],
    "mirrored rows": list(permutations([1, 2, 10])),
    "one factor varies": [[1, 5, 5], [5, 5, 5], [10, 5, 5]],
}


def fast_scores(values, options):
    (maximum, _), (minimum, _) = dea.both_risks(np.array(values, dtype=float), options)
    return np.sqrt(maximum * minimum)


def assert_equal_to_linprog(values, options, rows):
    plain = dea_scores(np.array(values, dtype=float), rows, **options)
    assert fast_scores(values, options)[rows] == pytest.approx(plain, rel=1e-6)


@pytest.mark.parametrize("options", SETTINGS, ids=str)
@pytest.mark.parametrize("factors", [2, 3, 4, 5, 6])
def test_the_batch_equals_one_linear_program_at_a_time(factors, options):
    generator = np.random.default_rng(factors)
    assert_equal_to_linprog(generator.uniform(1, 10, (25, factors)), options, range(8))
    assert_equal_to_linprog(generator.integers(1, 4, (25, factors)), options, range(8))


@pytest.mark.parametrize("options", SETTINGS, ids=str)
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_studies_equal_the_linear_programs(name, options):
    assert_equal_to_linprog(DEGENERATE[name], options, range(len(DEGENERATE[name])))


def test_a_study_in_which_every_row_is_on_the_frontier_equals_the_linear_programs():
    directions = np.random.default_rng(0).uniform(1, 3, (400, 3))
    values = 10 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    assert_equal_to_linprog(values, SETTINGS[1], range(0, 400, 40))


def test_all_whole_ratings_are_solved_and_proven_without_the_general_solver(monkeypatch):
    monkeypatch.delattr(simplex, "_solve_alone")
    values = list(product(range(1, 11), repeat=3))
    assert_equal_to_linprog(values, SETTINGS[1], range(0, 1000, 111))


@pytest.mark.parametrize(("name", "value"), [("MAX_STEPS", 3), ("PROOF", -1)])
def test_a_program_that_is_not_proven_goes_to_the_general_solver(monkeypatch, name, value):
    study = case("car-lamp")
    proven = scores(study, "dea")
    monkeypatch.setattr(simplex, name, value)
    assert scores(study, "dea") == pytest.approx(proven, rel=1e-7)


def test_an_error_in_every_factor_leaves_the_plain_scores():
    study = case("unfinished")
    assert scores(study, "dea", perturbation=0.3, budget=3) == pytest.approx(scores(study, "dea", perturbation=0))


def test_the_explanation_gives_weights_that_attain_each_risk_and_the_ranks_under_error():
    study = case("fishing-vessel")
    explained = explain(study, "dea", {"perturbation": 0}, "FM4")
    working = explained["working"]
    for side, risk in (("maximum", 0.944444), ("minimum", 2.155963)):
        weights = working[side]["weights"]
        assert sum(weights[code] * value for code, value in explained["values"].items()) == pytest.approx(
            risk, abs=1e-6
        )
        assert max(weights.values()) <= 9 * min(weights.values()) + 1e-12
    assert {entry["perturbation"]: entry["rank"] for entry in working["perturbations"]} == {
        0: 3,
        0.01: 3,
        0.05: 3,
        0.1: 2,
    }
    assert column(rank(study, "dea", {"perturbation": 0.1}), "rank")["FM4"] == 2
