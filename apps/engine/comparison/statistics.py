"""Correlations between two rankings of the same rows.

Written out because importing `scipy.stats` takes longer than a whole comparison; the tests hold them to its results.
"""

import math

import numpy as np

from apps.engine.ranks import fractional_ranks


def kendall_tau(first: np.ndarray, second: np.ndarray) -> float | None:
    """τ-b of two arrays of whole ranks, or None where either has no two different ranks."""
    pairs = len(first) * (len(first) - 1) // 2
    untied_first, untied_second = pairs - _tied_pairs(first), pairs - _tied_pairs(second)
    if not untied_first or not untied_second:
        return None
    joint = first * (second.max() + 1) + second
    untied_in_both = untied_first + untied_second - (pairs - _tied_pairs(joint))
    discordant = _inversions(second[np.argsort(joint)])
    return _clip((untied_in_both - 2 * discordant) / math.sqrt(untied_first * untied_second))


def spearman_rho(first: np.ndarray, second: np.ndarray) -> float | None:
    """ρ, or None where either has no two different ranks."""
    x, y = (fractional_ranks(ranks) - (len(ranks) + 1) / 2 for ranks in (first, second))
    spread = math.sqrt((x @ x) * (y @ y))
    return _clip(float(x @ y) / spread) if spread else None


def _tied_pairs(values: np.ndarray) -> int:
    sizes = np.unique(values, return_counts=True)[1]
    return int((sizes * (sizes - 1) // 2).sum())


def _inversions(values: np.ndarray) -> int:
    """How many pairs stand in falling order, counted by halves as in a merge sort."""
    if len(values) <= 128:
        return int(np.count_nonzero(np.triu(values[:, None] > values)))
    left, right = np.array_split(values, 2)
    across = len(left) - np.searchsorted(np.sort(left), right, side="right")
    return _inversions(left) + _inversions(right) + int(across.sum())


def _clip(correlation: float) -> float:
    return max(-1.0, min(1.0, correlation))
