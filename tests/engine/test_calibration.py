"""Simulated teams with a known truth. `benchmarks/calibration.py` does the same at length."""

import numpy as np
import pytest

from apps.engine.methods import METHODS
from benchmarks import settling
from benchmarks.calibration import coverage, rightly_firm, those, trials, width
from benchmarks.teams import Habits, recovery, top_shares

LEAST_COVERAGE = 0.88
# Methods that score many draws in one go. DEA meets the same draws, in the benchmark.
QUICK_METHODS = [key for key, method in METHODS.items() if not method.is_relative]


@pytest.mark.parametrize(("members", "widest"), [(2, 10.7), (3, 9.1), (10, 5.3)])
def test_the_interval_holds_the_large_teams_rank_without_being_wide(members, widest):
    found = trials("Plain", members, 12, ["rpn"])
    assert coverage(found) >= LEAST_COVERAGE
    assert rightly_firm(found) >= 0.9
    # The mean of 12 studies has a standard error of about 4%.
    assert width(found) <= widest * 1.08


@pytest.mark.parametrize("members", [2, 3])
def test_resampling_the_members_of_a_small_team_fails_the_same_test(members):
    assert coverage(trials("Plain", members, 4, ["rpn"], "members")) < LEAST_COVERAGE


def test_the_interval_holds_under_each_method_with_gaps_weights_effects_and_uneven_scatter():
    kinds = ("Gaps and member weights", "Shared effects", "Uneven, heavy-tailed scatter")
    found = [trial for kind in kinds for trial in trials(kind, 3, 3, QUICK_METHODS)]
    short = [key for key in QUICK_METHODS if coverage(those(found, method=key)) < LEAST_COVERAGE]
    assert short == []


def test_a_round_on_the_named_cells_finds_more_of_the_top_than_one_on_random_cells():
    named, random = np.mean([settling.gains(Habits(), "rpn", seed) for seed in range(20)], axis=0)
    assert named > random + 2


def test_tied_rows_share_the_places_that_are_left():
    classes = np.array([3, 2, 2, 2, 2, 1.0])
    assert top_shares(classes, 3).tolist() == [1, 0.5, 0.5, 0.5, 0.5, 0]
    assert recovery(classes, classes, 3) == 1
    assert recovery(np.ones(6), np.arange(6.0), 3) == 0.5
