"""Ranking every draw by every method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from apps.engine.stability.baseline import Baseline
from apps.engine.stability.calibrated import calibrated_studies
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
        """What the draws did to each baseline. Methods that hear the same members share the draws and their panels."""
        cells = Cells.of(self.study)
        levels = cells.levels(self.study)
        bearings = [Bearing(cells, Tally(baseline, self.draws, self.top)) for baseline in baselines]
        groups: dict[tuple[int, ...], list[Bearing]] = {}
        for bearing in bearings:
            groups.setdefault(_left_out(bearing.tally.baseline), []).append(bearing)
        for left_out, group in groups.items():
            for draw, study in enumerate(self._studies(left_out)):
                moves = cells.levels(study) - levels
                moves[np.isnan(moves)] = 0
                readers = {bearing.tally.baseline.method.panel for bearing in group}
                panels = {read: read(study) for read in readers}
                for bearing in group:
                    baseline = bearing.tally.baseline
                    bearing.tally.add(draw, baseline.scores_in(panels[baseline.method.panel]))
                    bearing.add(draw, moves)
                    step()
        return bearings

    def _studies(self, left_out: tuple[int, ...]) -> Iterator[Study]:
        if self.resampling == "calibrated":
            return calibrated_studies(self.study, self.draws, self.seed, left_out)
        return draw_studies(self.study, self.draws, self.seed)


def _left_out(baseline: Baseline) -> tuple[int, ...]:
    """The members who rated, and whose ratings the method does not read."""
    study = baseline.study
    everyone, heard = (panel.present[:-1].any(axis=1) for panel in (Panel.of(study), baseline.method.panel(study)))
    return tuple(np.flatnonzero(everyone & ~heard).tolist())
