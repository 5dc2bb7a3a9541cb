"""The dominance audit: a failure mode that is at least as bad as another on every factor should not rank below it."""

from collections.abc import Callable
from typing import Any, TypedDict

import numpy as np

from apps.engine.stability.baseline import Baseline
from apps.engine.study.panel import group_values, named_values

MAX_PAIRS = 20
PAIRS_AT_ONCE = 1_000_000
SAME_VALUE = 1e-9


class Audit(TypedDict):
    count: int
    # The widest gaps in rank: {"worse": row, "milder": row}, each {"id", "name", "rank", "score", "values"}.
    # The worse one has the higher values, and yet the lower place in the ranking.
    pairs: list[dict[str, Any]]


def audit(baseline: Baseline, still_working: Callable[[], None]) -> Audit:
    values, ranks = group_values(baseline.study)[baseline.rows], baseline.ranks
    at_once = PAIRS_AT_ONCE // max(len(ranks), 1)
    count, widest = 0, np.empty((0, 2), dtype=int)
    for start in range(0, len(ranks), at_once):
        pairs = _inverted_pairs(values, ranks, start, start + at_once)
        count += len(pairs)
        widest = np.concatenate([widest, pairs])
        widest = widest[np.argsort(ranks[widest[:, 1]] - ranks[widest[:, 0]], kind="stable")[:MAX_PAIRS]]
        still_working()

    def row(place: int) -> dict[str, Any]:
        return {
            "id": baseline.failure_mode(place).id,
            "name": baseline.failure_mode(place).name,
            "rank": int(ranks[place]),
            "score": float(baseline.scores[place]),
            "values": named_values(baseline.study.scale, values[place]),
        }

    return {"count": count, "pairs": [{"worse": row(worse), "milder": row(milder)} for worse, milder in widest]}


def _inverted_pairs(values: np.ndarray, ranks: np.ndarray, start: int, stop: int) -> np.ndarray:
    """(worse, milder) for the worse rows from `start` to `stop`. Rows are in rank order, so no later one is above."""
    suspect = ranks[start:stop, None] > ranks[:stop]
    for column in np.ascontiguousarray(values.T):
        suspect &= column[start:stop, None] >= column[:stop] - SAME_VALUE
    worse, milder = np.nonzero(suspect)
    worse += start
    return np.column_stack([worse, milder])[(values[worse] > values[milder] + SAME_VALUE).any(axis=1)]
