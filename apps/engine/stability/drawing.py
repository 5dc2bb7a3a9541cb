"""Ranking every draw by every method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

import numpy as np

from apps.engine.stability.baseline import Baseline
from apps.engine.stability.batches import Batch, batch_sizes
from apps.engine.stability.between_terms import Draw
from apps.engine.stability.calibrated import calibrated_draws
from apps.engine.stability.cells import Cells
from apps.engine.stability.resampling import draw_studies
from apps.engine.stability.settling import Bearing
from apps.engine.stability.tally import Tally
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

Resampling = Literal["calibrated", "members", "terms"]


@dataclass(frozen=True, eq=False)
class Drawing:
    study: Study
    resampling: Resampling
    draws: int
    seed: int
    top: int

    def run(self, baselines: list[Baseline], step: Callable[[], None]) -> list[Bearing]:
        """What the draws did to each baseline. Methods that hear the same members share the draws."""
        cells = Cells.of(self.study)
        bearings = [Bearing(cells, Tally(baseline, self.draws, self.top)) for baseline in baselines]
        groups: dict[tuple[int, ...], list[Bearing]] = {}
        for bearing in bearings:
            groups.setdefault(_left_out(bearing.tally.baseline), []).append(bearing)
        for left_out, group in groups.items():
            self._draw_for(group, self._draws(left_out), cells, step)
        return bearings

    def _draw_for(self, group: list[Bearing], draws: Iterator[Draw], cells: Cells, step: Callable[[], None]) -> None:
        levels = cells.levels(self.study)
        for size in batch_sizes(self.study, self.draws):
            batch = Batch(list(islice(draws, size)))
            moves = np.array([cells.levels(draw.study) for draw in batch.draws]) - levels
            moves[np.isnan(moves)] = 0
            for bearing in group:
                bearing.add(batch.scores(bearing.tally.baseline), moves)
                for _ in range(size):
                    step()

    def _draws(self, left_out: tuple[int, ...]) -> Iterator[Draw]:
        if self.resampling == "calibrated":
            return calibrated_draws(self.study, self.draws, self.seed, left_out)
        return map(Draw, draw_studies(self.study, self.draws, self.seed))


def _left_out(baseline: Baseline) -> tuple[int, ...]:
    """The members who rated, and whose ratings the method does not read."""
    study = baseline.study
    everyone, heard = (panel.present[:-1].any(axis=1) for panel in (Panel.of(study), baseline.method.panel(study)))
    return tuple(np.flatnonzero(everyone & ~heard).tolist())
