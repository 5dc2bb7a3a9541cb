"""From scores to ranks."""

import math

import numpy as np

from apps.engine.fields import read_whole_number
from apps.engine.limits import MAX_FAILURE_MODES

TIE_TOLERANCE = 1e-9


def ranks_of(scores: np.ndarray) -> np.ndarray:
    """Rank 1 is the highest score. Scores that differ only by rounding error share a rank: 1, 1, 3."""
    order = np.argsort(-scores, kind="stable")
    falling = scores[order]
    starts_a_rank = np.ones(len(scores), dtype=bool)
    starts_a_rank[1:] = falling[:-1] > tie_ceiling(falling[1:])
    ranks = np.empty(len(scores), dtype=int)
    ranks[order] = np.maximum.accumulate(np.where(starts_a_rank, np.arange(1, len(scores) + 1), 0))
    return ranks


def ranks_if_replaced(scores: np.ndarray, rows: np.ndarray, replacements: np.ndarray) -> np.ndarray:
    """The rank that each of `rows` would have if it alone had the replacement for its score."""
    ceilings = tie_ceiling(replacements)
    higher = len(scores) - np.searchsorted(np.sort(scores), ceilings, side="right")
    return 1 + higher - (scores[rows] > ceilings)


def tie_ceiling(scores: np.ndarray) -> np.ndarray:
    """The highest score that still ties with each."""
    return scores + TIE_TOLERANCE * np.abs(scores)


def fractional_ranks(values: np.ndarray) -> np.ndarray:
    """Rank 1 is the lowest value. Equal values share the mean of their places: 1.5, 1.5, 3."""
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    return (sizes.cumsum() - (sizes - 1) / 2)[group]


def top_size(top: int | str | None, rows: int) -> int:
    """The k of "the top k". By default a fifth of the rows, from 3 to 10, and at most half of them, rounded up."""
    if top is not None:
        return min(read_whole_number(top, "top", 1, MAX_FAILURE_MODES), rows)
    return min(max(math.ceil(rows / 5), 3), 10, math.ceil(rows / 2))
