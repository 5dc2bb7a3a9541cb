"""Scoring several draws in one go. On a small study, the calls cost more than their arithmetic."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from apps.engine.stability.baseline import Baseline
from apps.engine.stability.between_terms import Draw
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

Reader = Callable[[Study], Panel]

VOTES_AT_ONCE = 30_000
# Between batches a run reports its progress, and can be cancelled.
MOST_DRAWS_AT_ONCE = 50


def batch_sizes(study: Study, draws: int) -> list[int]:
    size = VOTES_AT_ONCE // max(study.ratings.size, study.agreed.size, 1)
    size = min(max(size, 1), MOST_DRAWS_AT_ONCE)
    return [min(size, draws - start) for start in range(0, draws, size)]


class Batch:
    def __init__(self, draws: list[Draw]) -> None:
        self.draws = draws
        self.panels: dict[tuple[Reader, Draw], Panel] = {}

    def scores(self, baseline: Baseline) -> np.ndarray:
        """Draws × the baseline's rows; NaN where a draw leaves a row unrated."""
        method = baseline.method
        parts = self.draws if method.is_relative else self._stacked
        scores = np.concatenate([baseline.all_scores(self._panel(method.panel, part)) for part in parts])
        return scores.reshape(len(self.draws), len(baseline.study.failure_modes))[:, baseline.rows]

    def _panel(self, read: Reader, draw: Draw) -> Panel:
        """Most methods read a study alike, and so share what its panel has worked out."""
        if (read, draw) not in self.panels:
            self.panels[read, draw] = draw.refine(read(draw.study))
        return self.panels[read, draw]

    @cached_property
    def _stacked(self) -> list[Draw]:
        """The draws as the rows of one long study, if they have the same members."""
        studies = [draw.study for draw in self.draws]
        first, *others = studies
        if not others or any(study.members != first.members for study in others):
            return self.draws
        stacked = replace(
            first,
            failure_modes=first.failure_modes * len(studies),
            ratings=np.concatenate([study.ratings for study in studies]),
            agreed=np.concatenate([study.agreed for study in studies]),
        )
        fractions = [draw.fractions for draw in self.draws if draw.fractions is not None]
        return [Draw(stacked, np.concatenate(fractions, axis=1) if fractions else None)]
