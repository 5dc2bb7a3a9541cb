"""The rank of a variant that stands in for one row, when that may move the frontier and so every score.

Each other row's new score is bounded first. Only those whose bounds straddle the variant's score are solved again.
"""

from dataclasses import replace

import numpy as np

from apps.engine.methods.base import Options
from apps.engine.methods.dea.frontier import Side
from apps.engine.methods.dea.programs import Exceptions
from apps.engine.ranks import ranks_if_replaced, tie_ceiling
from apps.engine.study.panel import Panel

TOUCHING = 1e-9
NO_ROW = -1
PAIRS_AT_ONCE = 200_000


class Replacements:
    """One side's risks when a variant stands in for one row."""

    def __init__(self, side: Side, values: np.ndarray, rows: np.ndarray, variants: np.ndarray) -> None:
        self.side = side
        self.values = values
        self.rows = rows
        self.variants = variants
        self.risks, self.weights = side.risks(values, values)
        self.variant_risks = side.risks(variants, values)[0]
        self.leaders = np.unique(side.frontier(values)[1])
        self.cases, self.case_rows = self._two_frontiers()
        self.without = self._answers_without(np.intersect1d(self.leaders, rows))

    def may_change(self) -> np.ndarray:
        """For each variant: a row can reach the frontier only if its own risk is within its error margin of 1."""
        sign = self.side.sign
        error = sign * self.side.perturbation
        threshold = sign * (1 - error) / (1 + error) - TOUCHING
        return np.isin(self.rows, self.leaders) | (sign * self.variant_risks > threshold)

    def exact(self, values: np.ndarray, variants: np.ndarray) -> np.ndarray:
        """The risk of each row of `values`, while the variant beside it stands in."""
        added = self.side.cases(self.variants[variants]).transpose(1, 2, 0)
        return self._solve(values, self.rows[variants], added)[0]

    def limits(self, variants: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Variants × rows: the least and the most that each risk can be.

        A further constraint cannot better an answer, and scaling its weights until they fit gives one that is allowed.
        """
        best = np.empty((len(variants), len(self.values)))
        overshoot = np.empty(best.shape)
        lifted = np.where(np.isin(self.rows[variants], self.leaders), self.rows[variants], NO_ROW)
        for row in np.unique(lifted).tolist():
            risks, weights = self.without[row]
            best[lifted == row] = risks
            overshoot[lifted == row] = self.side.overshoot(self.variants[variants[lifted == row]], weights)
        scaled = best / (1 + self.side.sign * np.maximum(overshoot, 0))
        return (scaled, best) if self.side.sign > 0 else (best, scaled)

    def _two_frontiers(self) -> tuple[np.ndarray, np.ndarray]:
        """Enough cases to bound the weights without any one row: the leaders', and those of the frontier behind."""
        cases = self.side.cases(self.values[self.leaders]).reshape(-1, self.side.factors)
        rows = np.repeat(self.leaders, len(self.side.errors))
        others = np.setdiff1d(np.arange(len(self.values)), self.leaders)
        next_cases, next_rows = self.side.frontier(self.values[others])
        return np.vstack([cases, next_cases]), np.concatenate([rows, others[next_rows]])

    def _answers_without(self, leaders: np.ndarray) -> dict[int, tuple[np.ndarray, np.ndarray]]:
        """All risks and weights, by the row that is left out. An answer holds unless that row was pressing on it."""
        which, pressed = np.nonzero(self.side.overshoot(self.values[leaders], self.weights) > -TOUCHING)
        nothing_added = np.empty((0, self.side.factors, len(pressed)))
        new_risks, new_weights = self._solve(self.values[pressed], leaders[which], nothing_added)
        answers = {NO_ROW: (self.risks, self.weights)}
        for index, leader in enumerate(leaders.tolist()):
            own = which == index
            risks, weights = self.risks.copy(), self.weights.copy()
            risks[pressed[own]] = new_risks[own]
            weights[pressed[own]] = new_weights[own]
            answers[leader] = risks, weights
        return answers

    def _solve(self, values: np.ndarray, lifted: np.ndarray, added: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        programs = self.side.programs(values, self.cases)
        ratio_limits = np.full(len(programs.bounds) - len(self.cases), NO_ROW)
        exceptions = Exceptions(np.concatenate([ratio_limits, self.case_rows]), lifted, added)
        return self.side.solve(replace(programs, exceptions=exceptions))


def variant_ranks(panel: Panel, options: Options, rows: np.ndarray, variants: Panel) -> np.ndarray:
    if len(panel.rows) == 1:
        return np.ones(len(rows), dtype=int)
    sides = Side.both(len(panel.scale.codes), options)
    upper, lower = (Replacements(side, panel.values, rows, variants.values) for side in sides)
    scores = np.sqrt(upper.risks * lower.risks)
    ranks = ranks_if_replaced(scores, rows, np.sqrt(upper.variant_risks * lower.variant_risks))
    moving = np.flatnonzero(upper.may_change() | lower.may_change())
    at_once = PAIRS_AT_ONCE // len(scores) + 1
    for start in range(0, len(moving), at_once):
        part = moving[start : start + at_once]
        ranks[part] = _ranks(upper, lower, part)
    return ranks


def _ranks(upper: Replacements, lower: Replacements, variants: np.ndarray) -> np.ndarray:
    def scores(values: np.ndarray, standing_in: np.ndarray) -> np.ndarray:
        return np.sqrt(upper.exact(values, standing_in) * lower.exact(values, standing_in))

    ceilings = tie_ceiling(scores(upper.variants[variants], variants))
    (upper_least, upper_most), (lower_least, lower_most) = upper.limits(variants), lower.limits(variants)
    others = np.arange(len(upper.values)) != upper.rows[variants, None]
    is_higher = others & (upper_least * lower_least > ceilings[:, None] ** 2)
    may_be_higher = others & (upper_most * lower_most > ceilings[:, None] ** 2)
    which, rows = np.nonzero(may_be_higher & ~is_higher)
    is_higher[which, rows] = scores(upper.values[rows], variants[which]) > ceilings[which]
    return 1 + is_higher.sum(axis=1)
