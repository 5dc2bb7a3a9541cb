from itertools import product

import numpy as np
import pytest

from apps.engine.explain import explain
from apps.engine.methods.mamdani.inference import infer
from apps.engine.ranking import rank
from apps.engine.study.mamdani_rules import INPUT_TERMS, MONOTONE_RULES, OUTPUT_TERMS, PUBLISHED_RULES, rule_inversions

from ..studies import case, case_file, row, scores, study

CENTRES = [1, 2.5, 5, 7.5, 10]


def plain_inference(inputs, rules, shape):
    """Rule by rule, on a grid five times as fine."""
    grid = np.linspace(0, 11, 2201)

    def membership(x, centres, index, sigma):
        if shape == "gaussian":
            return np.exp(-((x - centres[index]) ** 2) / (2 * sigma**2))
        return np.interp(x, centres, np.arange(len(centres)) == index)

    outputs = [membership(grid, range(12), level, 0.425) for level in range(11)]
    degrees = [[membership(x, CENTRES, term, 1) for term in range(5)] for x in inputs]
    joined = np.zeros_like(grid)
    for s, o, d in product(range(5), repeat=3):
        strength = min(degrees[0][s], degrees[1][o], degrees[2][d])
        joined = np.maximum(joined, np.minimum(strength, outputs[rules[s][o][d]]))
    return np.trapezoid(grid * joined) / np.trapezoid(joined)


@pytest.mark.parametrize("shape", ["gaussian", "triangular"])
def test_the_fast_inference_equals_the_plain_one(shape):
    generator = np.random.default_rng(0)
    inputs = np.vstack([generator.uniform(1, 10, (1200, 3)), [[1, 1, 1], [10, 10, 10]]])
    for rules in (PUBLISHED_RULES, generator.integers(1, 11, (5, 5, 5)).tolist()):
        sample = [*range(0, 1200, 20), -2, -1]
        plain = [plain_inference(values, rules, shape) for values in inputs[sample]]
        assert infer(inputs, rules, shape)[sample] == pytest.approx(plain, abs=0.0025)


def test_the_published_table_is_the_papers():
    paper = case_file("mamdani-rules.json")
    assert (paper["risk"], paper["input_terms"], paper["output_terms"]) == (
        PUBLISHED_RULES,
        list(INPUT_TERMS),
        list(OUTPUT_TERMS),
    )


def test_the_monotone_table_mends_the_published_tables_inversions():
    inversions = rule_inversions(PUBLISHED_RULES)
    assert (len(inversions), rule_inversions(MONOTONE_RULES)) == (29, [])
    assert {"factor": "S", "rule": [3, 2, 2], "risk": 5, "milder_rule": [2, 2, 2], "milder_risk": 7} in inversions
    assert np.count_nonzero(np.subtract(MONOTONE_RULES, PUBLISHED_RULES)) == 37


def test_the_published_table_lowers_the_risk_for_a_worse_severity_and_warns_of_it():
    given = study(row("mild", agreed=(5, 5, 5)), row("grave", agreed=(8, 5, 5)))
    assert scores(given, "mamdani", rules="published") == pytest.approx({"mild": 6.62, "grave": 5.13}, abs=0.005)
    assert "At 29 steps" in rank(given, "mamdani", {"rules": "published"})["notes"][1]


def test_the_monotone_table_dips_only_slightly_between_whole_ratings():
    risks = infer(np.array(list(product(range(1, 11), repeat=3)), float), MONOTONE_RULES, "gaussian").reshape(
        10, 10, 10
    )
    assert max(-np.diff(risks, axis=axis).min() for axis in range(3)) == pytest.approx(0.17, abs=0.01)


def test_the_projects_own_table_is_used_only_when_asked_for():
    given = study(row("A", agreed=(9, 9, 9)), mamdani_rules=[[[4] * 5] * 5] * 5)
    assert scores(given, "mamdani", rules="custom") == {"A": pytest.approx(4)}
    assert scores(given, "mamdani")["A"] > 8


def test_the_explanation_shows_the_rules_that_fired_and_the_set_that_they_make():
    explained = explain(
        study(row("A", agreed=(6, 5, 10))), "mamdani", {"shape": "triangular", "rules": "published"}, "A"
    )
    working = explained["working"]
    assert [(rule["severity"], rule["risk_level"], rule["strength"]) for rule in working["fired"]] == [
        ("Medium", 9, pytest.approx(0.6)),
        ("High", 7, pytest.approx(0.4)),
    ]
    # Two trapeziums that do not overlap, of areas 0.84 and 0.64.
    assert explained["score"] == pytest.approx((9 * 0.84 + 7 * 0.64) / 1.48)
    risk, membership = np.array(working["output_set"]).T
    assert np.average(risk, weights=membership) == pytest.approx(working["centroid"])


def test_each_response_surface_passes_through_the_rows_own_score():
    explained = explain(study(row("A", agreed=(5, 2, 4)), scale="1-5"), "mamdani", None, "A")
    surfaces = explained["working"]["surfaces"]
    assert [surface["fixed"] for surface in surfaces] == ["D", "O", "S"]
    for surface in surfaces:
        x, y = (surface["steps"].index(explained["values"][surface[axis]]) for axis in "xy")
        assert surface["risk"][y][x] == pytest.approx(explained["score"])


def test_the_members_scores_average_to_the_rows_score():
    explained = explain(case("unfinished"), "mamdani", {"aggregation": "scores"}, "FM2")
    members = explained["working"]["members"]
    assert sum(member["weight"] * member["score"] for member in members) == pytest.approx(explained["score"])
