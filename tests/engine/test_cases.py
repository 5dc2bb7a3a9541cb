"""The papers' printed results, and those of a separate, slow implementation."""

import numpy as np
import pytest

from apps.engine.examples import EXAMPLES, PAPER_EXAMPLES
from apps.engine.explain import explain
from apps.engine.ranking import rank

from .studies import assert_plain_json, case, column, expected

CHECKS = [
    pytest.param(name, check, id=f"{name}-{check['method']}-{check['source']}-{check['options']}")
    for name in [*PAPER_EXAMPLES, "unfinished"]
    for check in expected(name)["checks"]
]


@pytest.mark.parametrize(("name", "check"), CHECKS)
def test_scores_match_the_expected_ones(name, check):
    result = rank(case(name), check["method"], check["options"])
    assert column(result, "score") == pytest.approx(check["scores"], abs=check["tolerance"])
    assert_plain_json(result)


@pytest.mark.parametrize("name", ["car-lamp", "seven-modes", "condenser"])
def test_the_order_is_the_papers(name):
    assert list(column(rank(case(name), EXAMPLES[name].method), "rank")) == expected(name)["paper_order"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_its_files_title_and_no_warnings(name):
    assert (case(name).title, case(name).warnings) == (EXAMPLES[name].title, [])


def test_dlowg_gives_the_members_the_papers_weights():
    study = case("car-lamp")
    explained = [explain(study, "dlowg", {}, mode.id)["working"]["members"] for mode in study.failure_modes]
    weights = [[member["weight"] for member in members] for members in explained]
    assert np.array(weights) == pytest.approx(np.array(expected("car-lamp")["paper_member_weights"]), abs=0.002)


@pytest.mark.parametrize("alpha", ["0.0", "0.5", "1.0"])
def test_fwgm_gives_the_papers_alpha_cuts(alpha):
    study = case("seven-modes")
    tables = [explain(study, "fwgm", {}, mode.id)["working"]["cuts"] for mode in study.failure_modes]
    cuts = [[cut["lower"], cut["upper"]] for table in tables for cut in table if cut["alpha"] == float(alpha)]
    assert np.array(cuts) == pytest.approx(np.array(expected("seven-modes")["paper_alpha_cuts"][alpha]), abs=1e-4)


def test_the_fwgm_papers_centroids_lie_a_little_above_the_true_ones():
    printed = expected("seven-modes")["checks"][0]["scores"]
    true = column(rank(case("seven-modes"), "fwgm"), "score")
    assert all(0.02 < printed[id] - true[id] < 0.04 for id in printed)


def test_fahp_gives_the_papers_weights_and_cumulative_shares():
    result, paper = rank(case("condenser"), "fahp"), expected("condenser")
    working = result["working"]
    assert working["factor_weights"] == pytest.approx(paper["paper_factor_weights"], abs=2e-4)
    assert working["expert_weights"] == pytest.approx(paper["paper_expert_weights"], abs=1e-5)
    assert working["left"] == ["E1", "E4", "E5", "E10", "E12"]
    assert [round(100 * row["cumulative_share"]) for row in result["ranking"]] == paper["paper_cumulative_percent"]


def test_fahp_gives_the_corrected_eigenvalues():
    consistency = rank(case("condenser"), "fahp")["working"]["consistency"]
    assert [round(consistency[id]["lambda_max"], 4) for id in ("E1", "E10")] == [3.4357, 3.1356]


def test_plain_dea_gives_the_papers_ranks_and_the_reference_risks():
    study, paper = case("fishing-vessel"), expected("fishing-vessel")
    result = rank(study, "dea", {"perturbation": 0})
    ranks, details = column(result, "rank"), column(result, "details")
    assert [ranks[mode.id] for mode in study.failure_modes] == paper["paper_plain_dea_ranks"]
    risks = [[details[mode.id]["maximum_risk"], details[mode.id]["minimum_risk"]] for mode in study.failure_modes]
    assert np.array(risks) == pytest.approx(np.array(paper["reference_plain_max_and_min_risk"]), abs=1e-6)


def test_robust_dea_ties_identically_rated_failure_modes():
    ranks = column(rank(case("fishing-vessel"), "dea"), "rank")
    assert ranks["FM1"] == ranks["FM2"] == ranks["FM16"]
