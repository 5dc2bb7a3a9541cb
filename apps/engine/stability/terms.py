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

    def moved(self, distances: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Whole terms whose mean has moved by each distance: for a third of a term, one member in three moves."""
        chances = self.turns + generator.random(len(distances))
        steps = np.floor(distances + chances) - np.floor(chances)
        moved = np.clip(self.terms + steps, 0, self.last).astype(np.int8)
        return np.where(self.terms == GAP, self.terms, moved)
