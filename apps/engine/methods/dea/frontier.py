"""The two sides of robust DEA: the most, and the least, risky that each failure mode can be made to look."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import permutations, product

import numpy as np

from apps.engine.methods.base import Options
from apps.engine.methods.dea.simplex import Programs, solve

MAXIMUM, MINIMUM = 1, -1
# Leaving a dominated constraint in costs only time, so the search for them need not be complete.
MAX_LEADERS = 100


@dataclass(frozen=True)
class Side:
    sign: int  # MAXIMUM or MINIMUM
    factors: int
    weight_ratio: float
    perturbation: float
    budget: float

    @classmethod
    def both(cls, factors: int, options: Options) -> tuple["Side", "Side"]:
        settings = factors, options["weight_ratio"], options["perturbation"], options["budget"]
        return cls(MAXIMUM, *settings), cls(MINIMUM, *settings)

    @cached_property
    def errors(self) -> np.ndarray:
        """Cases × factors: each way to spend the whole budget of error, in the direction that strains a constraint."""
        return self.sign * self.perturbation * _spendings(self.factors, self.budget if self.perturbation else 0)

    def risks(self, values: np.ndarray, compared_with: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The risk of each row of `values`, and rows × factors of the weights that give it."""
        frontier = self._frontier(compared_with)
        ratio_limits = _ratio_limits(self.factors, self.weight_ratio)
        objectives = (1 - self.errors)[:, :, None] * np.ascontiguousarray(values.T)
        constraints = np.vstack([ratio_limits, self.sign * frontier])
        bounds = np.concatenate([np.zeros(len(ratio_limits)), np.full(len(frontier), self.sign)])
        weights = solve(Programs(self.sign, objectives, constraints, bounds))
        risks = self.sign * (self.sign * np.einsum("cfr,fr->cr", objectives, weights)).min(axis=0)
        return risks, weights.T

    def overshoot(self, row: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """How far one row of values passes the bound of 1, under each row of weights. Below 0, it has room to spare."""
        return (self.sign * ((1 + self.errors) * row @ weights.T - 1)).max(axis=0)

    def _frontier(self, values: np.ndarray) -> np.ndarray:
        """The worst cases of the few rows that can limit the weights."""
        outer = values[_undominated(self.sign * values.T)]
        cases = (outer[:, None] * (1 + self.errors)).reshape(-1, self.factors)
        # Every allowed weighting is a mix of these extreme ones, so losing under all of them is losing under any.
        extremes = np.array(list(product((1, self.weight_ratio), repeat=self.factors)))[1:-1]
        return cases[_undominated(self.sign * extremes @ cases.T)]


@lru_cache(maxsize=64)
def _spendings(factors: int, budget: float) -> np.ndarray:
    whole = math.floor(budget)
    spending = ([1] * whole + [budget - whole] + [0] * factors)[:factors]
    return np.array(sorted(set(permutations(spending))), dtype=float)


def _ratio_limits(factors: int, ratio: float) -> np.ndarray:
    """wⱼ / ratio − wₖ ≤ 0, for every two factors."""
    unit = np.eye(factors)
    return np.array([unit[j] / ratio - unit[k] for j, k in permutations(range(factors), 2)])


def _undominated(points: np.ndarray) -> np.ndarray:
    """The indexes of the columns that are left after dropping those that another matches or beats throughout."""
    points = np.ascontiguousarray(points)
    rest = np.arange(points.shape[1])
    leaders: list[int] = []
    while len(rest) and len(leaders) < MAX_LEADERS:
        leader = points.sum(axis=0).argmax()
        leaders.append(rest[leader])
        escapes = (points > points[:, leader, None]).any(axis=0)
        points, rest = points.compress(escapes, axis=1), rest[escapes]
    return np.concatenate([np.array(leaders, dtype=int), rest])
