"""FWGM and DEA as their papers compute them: one `linprog` call for each program, and no short cuts.

These share no code with the engine. The benchmark times them, and the tests hold the engine to their results.
"""

import math
from itertools import pairwise, permutations

import numpy as np
from scipy.optimize import linprog


def fwgm_score(ratings: np.ndarray, weights: np.ndarray, levels: int = 11) -> float:
    """One failure mode's centroid, from factors × corners of fuzzy ratings and of fuzzy weights."""
    lower, upper = [], []
    for alpha in np.linspace(0, 1, levels):
        (lowest, highest), (least, most) = _cut(ratings, alpha), _cut(weights, alpha)
        lower.append(math.exp(_least_weighted_mean(np.log(lowest), least, most)))
        upper.append(math.exp(-_least_weighted_mean(-np.log(highest), least, most)))
    area = sum(a + b for a, b in pairwise(np.subtract(upper, lower))) / 2
    return (_moment(upper) - _moment(lower)) / area


def _cut(corners: np.ndarray, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    a, b, c, d = corners.T
    return a + alpha * (b - a), d - alpha * (d - c)


def _moment(ends: list[float]) -> float:
    return sum(a * a + a * b + b * b for a, b in pairwise(ends)) / 6


def _least_weighted_mean(logs: np.ndarray, least: np.ndarray, most: np.ndarray) -> float:
    """Over shares u = w / Σw and z = 1 / Σw, with least·z ≤ u ≤ most·z."""
    unit = np.eye(len(logs))
    limits = np.vstack([np.column_stack([unit, -most]), np.column_stack([-unit, least])])
    return linprog([*logs, 0], limits, np.zeros(len(limits)), [[*np.ones(len(logs)), 0]], [1]).fun


def dea_scores(
    values: np.ndarray, rows: range | list[int], perturbation: float, budget: float = 1, weight_ratio: float = 9
) -> np.ndarray:
    """The scores of some rows. Each program has a constraint for every worst case of every row of `values`."""
    factors = values.shape[1]
    spending = np.clip(budget - np.arange(factors), 0, 1)
    errors = np.unique(perturbation * np.array(list(permutations(spending))), axis=0)
    unit = np.eye(factors)
    ratios = np.array([unit[j] - weight_ratio * unit[k] for j, k in permutations(range(factors), 2)])
    scores = np.ones(len(rows))
    for sign in (1, -1):
        cases = (values[:, None] * (1 + sign * errors)).reshape(-1, factors)
        limits = np.vstack([sign * cases, ratios])
        bounds = np.concatenate([np.full(len(cases), sign), np.zeros(len(ratios))])
        scores *= [_risk(values[row] * (1 - sign * errors), limits, bounds, sign) for row in rows]
    return np.sqrt(scores)


def _risk(own_cases: np.ndarray, limits: np.ndarray, bounds: np.ndarray, sign: int) -> float:
    if len(own_cases) == 1:
        return -sign * linprog(-sign * own_cases[0], limits, bounds).fun
    # One more variable stands for the least favourable of the row's own cases.
    own = sign * np.column_stack([-own_cases, np.ones(len(own_cases))])
    limits = np.vstack([own, np.column_stack([limits, np.zeros(len(limits))])])
    objective = [*np.zeros(own_cases.shape[1]), -sign]
    return -sign * linprog(objective, limits, np.concatenate([np.zeros(len(own)), bounds])).fun
