"""Moving a team's answers by part of a term."""

from dataclasses import dataclass

import numpy as np

from apps.engine.study.model import GAP


@dataclass(frozen=True, eq=False)
class Answers:
    terms: np.ndarray  # members × questions of term indexes, GAP where there is none
    last: np.ndarray  # each question's last term
    turns: np.ndarray  # members × questions: those who answered, spread evenly from 0 to 1

    @classmethod
    def of(cls, terms: np.ndarray, last: np.ndarray) -> "Answers":
        given = terms != GAP
        return cls(terms, last, given.cumsum(axis=0) / np.maximum(given.sum(axis=0), 1))

    def within_scale(self, distances: np.ndarray) -> np.ndarray:
        """A mean that a distance would take past an end of the scale comes back from it by as much.

        Two votes of 1 do not show that everyone would vote 1, so half the draws must not pile up there.
        """
        given = self.terms != GAP
        means = (self.terms * given).sum(axis=0) / np.maximum(given.sum(axis=0), 1)
        above_foot = np.abs(means + distances)
        return self.last - np.abs(self.last - above_foot) - means

    def moved_exactly(self, distances: np.ndarray) -> np.ndarray:
        """As `moved`, but everyone moves by the distance itself."""
        return np.where(self.terms == GAP, GAP, np.clip(self.terms + distances[:, None], 0, self.last))

    def moved(self, distances: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Draws × members × questions of whole terms, whose means have moved by draws × questions of distances.

        For a third of a term, one member in three moves.
        """
        chances = self.turns + generator.random(distances.shape)[:, None]
        steps = np.floor(distances[:, None] + chances) - np.floor(chances)
        moved = np.clip(self.terms + steps, 0, self.last).astype(np.int8)
        return np.where(self.terms == GAP, self.terms, moved)
