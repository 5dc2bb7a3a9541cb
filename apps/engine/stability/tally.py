"""What the draws did to one method's ranks."""

from typing import TypedDict

import numpy as np

from apps.engine.ranks import ranks_of
from apps.engine.stability.baseline import Baseline

# The interval leaves out one draw in this many at each end.
TAIL = 20
FIRM_CHANCE = 0.9


class Interval(TypedDict):
    id: str
    name: str
    rank: int
    low: int  # from `low` to `high` lie `rank`, and at least 90% of the draws' ranks
    median: int
    high: int
    top_chance: float  # the share of draws with a rank of at most k
    tested: bool  # false if it rests on decisions and single votes alone, so that no disagreement on it could show


class Tally:
    def __init__(self, baseline: Baseline, draws: int, top: int) -> None:
        self.baseline = baseline
        self.top = top
        self.done = 0
        self.ranks = np.empty((draws, len(baseline.rows)), dtype=np.min_scalar_type(len(baseline.rows)))
        self.ever_unrated = np.zeros(len(baseline.rows), dtype=bool)

    def add(self, scores: np.ndarray) -> np.ndarray:
        """Takes draws × rows of scores, and gives their ranks.

        A row that a draw left unrated keeps its score: dropping it would lift all the rows below it.
        """
        unrated = np.isnan(scores)
        self.ever_unrated |= unrated.any(axis=0)
        first = self.done
        for draw in np.where(unrated, self.baseline.scores, scores):
            self.ranks[self.done] = ranks_of(draw)
            self.done += 1
        return self.ranks[first : self.done]

    def top_chances(self) -> np.ndarray:
        return (self.ranks <= self.top).mean(axis=0)

    def intervals(self, tested: np.ndarray) -> list[Interval]:
        ranks = np.sort(self.ranks, axis=0)
        tail = len(ranks) // TAIL
        chances = self.top_chances()
        return [
            {
                "id": self.baseline.failure_mode(place).id,
                "name": self.baseline.failure_mode(place).name,
                "rank": rank,
                "low": min(int(ranks[tail, place]), rank),
                "median": int(ranks[len(ranks) // 2, place]),
                "high": max(int(ranks[-1 - tail, place]), rank),
                "top_chance": float(chances[place]),
                "tested": bool(tested[place]),
            }
            for place, rank in enumerate(self.baseline.ranks.tolist())
        ]
