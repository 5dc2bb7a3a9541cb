"""Votes that lie between two terms.

A large team's mean can lie anywhere. That of two whole votes lies on a term or halfway, which would tie rows that a
large team tells apart, and would bias the methods that round.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel, most_terms


@dataclass(frozen=True, eq=False)
class Draw:
    study: Study
    # Members × rows × factors: the part of a term by which each vote lies above or below the study's whole one.
    fractions: np.ndarray | None = None

    def refine(self, panel: Panel) -> Panel:
        """A panel of this draw's study, with the fractions added."""
        if self.fractions is None:
            return panel
        counting = panel.given[:-1] & (self.study.agreed[panel.rows] == GAP)
        positions = np.maximum(panel.terms, 0).astype(float)
        positions[:-1] += self.fractions.take(panel.rows, axis=1) * counting
        return FinePanel(panel.study, panel.rows, panel.terms, positions)


@dataclass(frozen=True, eq=False)
class FinePanel(Panel):
    positions: np.ndarray  # as `terms`, but not whole

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        """In a factors × terms table: the entry at or below each vote, and how far the vote lies towards the next."""
        below = self.positions.astype(int)
        return below + np.arange(len(self.scale.factors)) * most_terms(self.scale), self.positions - below

    def look_up(self, table: np.ndarray) -> np.ndarray:
        entries, beyond = self._places
        rises = np.diff(table, axis=1, append=table[:, -1:])
        return table.take(entries) + beyond * rises.take(entries)
