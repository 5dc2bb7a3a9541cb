"""A method's ranking of the study as it stands, against which every what-if is measured."""

from dataclasses import dataclass

import numpy as np

from apps.engine.methods import Method
from apps.engine.methods.base import Options
from apps.engine.ranking import ranking_order
from apps.engine.ranks import ranks_of
from apps.engine.study.model import FailureMode, Study
from apps.engine.study.panel import Panel, group_values


@dataclass(frozen=True, eq=False)
class Baseline:
    study: Study
    method: Method
    options: Options
    rows: np.ndarray  # where each ranked row stands in the study, the highest rank first
    scores: np.ndarray
    ranks: np.ndarray

    @classmethod
    def of(cls, study: Study, method: Method, options: Options) -> "Baseline":
        panel = method.panel(study)
        scores = method.score(panel, options)
        ranks = ranks_of(scores)
        order = ranking_order(study, group_values(study)[panel.rows], ranks)
        return cls(study, method, options, panel.rows[order], scores[order], ranks[order])

    def rescore(self, altered: Study) -> np.ndarray:
        """These rows' scores in a study with other ratings or members; NaN where that leaves one unrated."""
        return self.all_scores(self.method.panel(altered))[self.rows]

    def all_scores(self, panel: Panel) -> np.ndarray:
        """For every row of the panel's study, in its order."""
        scores = np.full(len(panel.study.failure_modes), np.nan)
        scores[panel.rows] = self.method.score(panel, self.options)
        return scores

    def failure_mode(self, place: int) -> FailureMode:
        return self.study.failure_modes[self.rows[place]]

    def ids(self, chosen: np.ndarray) -> list[str]:
        return [self.study.failure_modes[row].id for row in self.rows[chosen]]
