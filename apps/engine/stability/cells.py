"""The cells that a team is asked about. An effect's severity is one cell, however many rows it serves."""

from dataclasses import dataclass, replace

import numpy as np

from apps.engine.study.model import GAP, Study
from apps.engine.study.severity import governed, governing_effects


@dataclass(frozen=True, eq=False)
class Cells:
    """Every row's cells, factor by factor, and then the effects. A severity that comes from effects is left blank."""

    study: Study
    factors: np.ndarray  # each cell's factor
    borrowed: np.ndarray  # the cells that are left blank

    @classmethod
    def of(cls, study: Study) -> "Cells":
        rows, count = study.agreed.shape
        factors = np.tile(np.arange(count), rows)
        severity = study.scale.severity_index
        if severity is None or not study.effects:
            return cls(study, factors, np.empty(0, dtype=int))
        linked = np.flatnonzero([bool(row.effect_ids) for row in study.failure_modes])
        return cls(study, np.append(factors, [severity] * len(study.effects)), linked * count + severity)

    @property
    def first_effect(self) -> int:
        return self.study.agreed.size

    @property
    def has_effects(self) -> bool:
        return len(self.factors) > self.first_effect

    @property
    def last_terms(self) -> np.ndarray:
        """The index of each cell's worst term."""
        return np.array([len(factor.terms) - 1 for factor in self.study.scale.factors], dtype=np.int8)[self.factors]

    def read(self, study: Study) -> tuple[np.ndarray, np.ndarray]:
        """The votes (members × cells) and the decisions of this study, or of one that was drawn from it."""
        votes = study.ratings.transpose(1, 0, 2).reshape(len(study.members), self.first_effect)
        decisions = study.agreed.ravel()
        if self.has_effects:
            votes = np.concatenate([votes, study.effect_ratings.T], axis=1)
            decisions = np.concatenate([decisions, study.effect_agreed])
            votes[:, self.borrowed] = GAP
            decisions[self.borrowed] = GAP
        return votes, decisions

    def study_with(self, votes: np.ndarray, decisions: np.ndarray) -> Study:
        """The reverse of `read`. Each row takes its severity from the effect that governs it now."""
        shape, own = self.study.agreed.shape, self.first_effect
        ratings = votes[:, :own].reshape(len(votes), *shape).transpose(1, 0, 2)
        study = replace(self.study, ratings=ratings, agreed=decisions[:own].reshape(shape))
        if not self.has_effects:
            return study
        return governed(replace(study, effect_ratings=votes[:, own:].T, effect_agreed=decisions[own:]))

    def by_row(self, numbers: np.ndarray, drawn: Study) -> np.ndarray:
        """From members × cells to members × rows × factors, by the effects that govern in a drawn study."""
        cells = np.arange(self.first_effect)
        if self.has_effects:
            governing = governing_effects(drawn)
            cells[self.borrowed] = self.first_effect + governing[governing != GAP]
        return numbers.take(cells, axis=1).reshape(len(numbers), *self.study.agreed.shape)

    def levels(self, study: Study) -> np.ndarray:
        """Each cell's decided term, or else the mean of its voted terms; NaN without either."""
        votes, decisions = self.read(study)
        given = votes != GAP
        counts = given.sum(axis=0)
        means = np.divide((votes * given).sum(axis=0), counts, out=np.full(len(counts), np.nan), where=counts > 0)
        return np.where(decisions != GAP, decisions, means)

    def of_row(self, row: int) -> list[int]:
        """The cells on which a row's score rests."""
        count = len(self.study.scale.factors)
        own = list(range(row * count, (row + 1) * count))
        effects = self.study.effects_of(self.study.failure_modes[row]) if self.has_effects else []
        return own + [self.first_effect + effect for effect in effects]

    def effect_id(self, cell: int) -> str | None:
        return self.study.effects[cell - self.first_effect].id if cell >= self.first_effect else None
