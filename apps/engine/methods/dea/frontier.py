"""The two sides of robust DEA: the most, and the least, risky that each failure mode can be made to look."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import permutations, product

import numpy as np

from apps.engine.methods.base import Options
from apps.engine.methods.dea.programs import Programs
from apps.engine.methods.dea.simplex import solve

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
        cases, _rows = self.frontier(compared_with)
        return self.solve(self.programs(values, cases))

    def programs(self, values: np.ndarray, cases: np.ndarray) -> Programs:
        """One for each row of `values`. The limits on the weights' ratios are the first constraints, then the cases."""
        ratio_limits = _ratio_limits(self.factors, self.weight_ratio)
        objectives = (1 - self.errors)[:, :, None] * np.ascontiguousarray(values.T)
        constraints = np.vstack([ratio_limits, self.sign * cases])
        bounds = np.concatenate([np.zeros(len(ratio_limits)), np.full(len(cases), self.sign)])
        return Programs(self.sign, objectives, constraints, bounds)

    def solve(self, programs: Programs) -> tuple[np.ndarray, np.ndarray]:
        weights = solve(programs)
        risks = self.sign * (self.sign * np.einsum("cfr,fr->cr", programs.objectives, weights)).min(axis=0)
        return risks, weights.T

    def cases(self, values: np.ndarray) -> np.ndarray:
        """Rows × cases × factors: the values with each case's errors."""
        return values[:, None] * (1 + self.errors)

    def overshoot(self, row: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """How far a row of values passes the bound of 1, under each row of weights. Below 0, it has room to spare.

        For several rows, it gives rows × weights.
        """
        cases = self.sign * row[..., None, :] * (1 + self.errors)
        return (cases @ weights.T).max(axis=-2) - self.sign

    def frontier(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The worst cases of the few rows that can limit the weights, and the row of each."""
        outer = _undominated(self.sign * values.T)
        cases = self.cases(values[outer]).reshape(-1, self.factors)
        # Every allowed weighting is a mix of these extreme ones, so losing under all of them is losing under any.
        extremes = np.array(list(product((1, self.weight_ratio), repeat=self.factors)))[1:-1]
        kept = _undominated(self.sign * extremes @ cases.T)
        return cases[kept], outer[kept // len(self.errors)]


@lru_cache(maxsize=64)
def _spendings(factors: int, budget: float) -> np.ndarray:
    whole = math.floor(budget)
    spending = ([1] * whole + [budget - whole] + [0] * factors)[:factors]
    return np.array(sorted(set(permutations(spending))), dtype=float)


@lru_cache(maxsize=64)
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
