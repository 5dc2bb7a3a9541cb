"""The ratings as the methods read them, with the rules on agreed ratings, gaps and member weights applied once."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan

import numpy as np

from apps.engine.scales import Scale
from apps.engine.study.model import GAP, Study

# exp(log(8)) is not quite 8, and a unanimous 8 should read as 8.
DECIMALS = 12


@dataclass(frozen=True, eq=False)
class Panel:
    """The fully rated failure modes of a study.

    The voices are the members and, last, one more that speaks where there are only agreed ratings.
    They are the first axis of every array that has them, because sums over that axis are the quickest.
    """

    study: Study
    rows: np.ndarray  # where each row stands in the study
    terms: np.ndarray  # voices × rows × factors of term indexes, GAP where there is none

    @classmethod
    def of(cls, study: Study) -> "Panel":
        terms = _voices(study)
        rows = np.flatnonzero((terms != GAP).any(axis=0).all(axis=1))
        return cls(study, rows, terms.take(rows, axis=1))

    @property
    def scale(self) -> Scale:
        return self.study.scale

    @cached_property
    def given(self) -> np.ndarray:
        """Voices × rows × factors: whether there is a rating."""
        return self.terms != GAP

    @cached_property
    def present(self) -> np.ndarray:
        """Voices × rows: whether the voice rated anything of the failure mode."""
        return _any_factor(self.given)

    @cached_property
    def shares(self) -> np.ndarray:
        """Voices × rows × factors: member weights, normalised over those who rated the cell."""
        return normalise(self.given * _voice_weights(self.study)[:, None, None])

    @cached_property
    def row_shares(self) -> np.ndarray:
        """Voices × rows: member weights, normalised over those who rated anything of the failure mode."""
        return normalise(self.present * _voice_weights(self.study)[:, None])

    @cached_property
    def values(self) -> np.ndarray:
        """Rows × factors: the group values."""
        return np.exp(self.mean(np.log(value_table(self.scale)))).round(DECIMALS)

    @cached_property
    def member_values(self) -> np.ndarray:
        """Voices × rows × factors: each voice's values, with the group value in its gaps."""
        return np.where(self.given, self.look_up(value_table(self.scale)), self.values)

    @cached_property
    def _table_cells(self) -> np.ndarray:
        return np.maximum(self.terms, 0) + np.arange(len(self.scale.factors)) * most_terms(self.scale)

    def look_up(self, table: np.ndarray) -> np.ndarray:
        """Voices × rows × factors: each rating's entry in a factors × terms table. Gaps get the first term's."""
        return table.take(self._table_cells)

    def mean(self, table: np.ndarray) -> np.ndarray:
        """Rows × factors: the member-weighted arithmetic mean of the ratings' entries in a factors × terms table."""
        return np.einsum("vrf,vrf->rf", self.shares, self.look_up(table))

    def only(self, row: int) -> "Panel":
        """The panel of one of this panel's rows."""
        return Panel(self.study, self.rows[[row]], self.terms[:, [row]])


def group_values(study: Study) -> np.ndarray:
    """Rows × factors: each cell's weighted geometric mean, or its agreed value; NaN where it has no rating."""
    everything = Panel(study, np.arange(len(study.failure_modes)), _voices(study))
    return np.where(everything.given.any(axis=0), everything.values, np.nan)


def named_values(scale: Scale, values: np.ndarray) -> dict[str, float | None]:
    """One row of group values as plain JSON, with None for a cell that has no rating."""
    return {code: None if isnan(value) else value for code, value in zip(scale.codes, values.tolist(), strict=True)}


def normalise(weights: np.ndarray) -> np.ndarray:
    """Make the first axis sum to 1, or leave it all 0. Dividing by the largest first keeps extreme weights finite."""
    largest = weights.max(axis=0)
    scaled = weights / np.where(largest > 0, largest, 1)
    return scaled / np.maximum(scaled.sum(axis=0), 1)


def most_terms(scale: Scale) -> int:
    return max(len(factor.terms) for factor in scale.factors)


def value_table(scale: Scale) -> np.ndarray:
    return _table(scale, [[term.value for term in factor.terms] for factor in scale.factors])


def corner_table(scale: Scale, corner: int) -> np.ndarray:
    return _table(scale, [[term.fuzzy[corner] for term in factor.terms] for factor in scale.factors])


def position_table(scale: Scale) -> np.ndarray:
    """Every factor's terms, spread evenly from 1 to the most terms that any factor has."""
    most = most_terms(scale)
    return _table(scale, [np.linspace(1, most, len(factor.terms)).tolist() for factor in scale.factors])


def _table(scale: Scale, entries: list[list[float]]) -> np.ndarray:
    """Factors × terms. Short rows are padded with 1, whose logarithm is harmless."""
    most = most_terms(scale)
    return np.array([row + [1] * (most - len(row)) for row in entries], dtype=float)


def _voices(study: Study) -> np.ndarray:
    ratings = np.ascontiguousarray(study.ratings.transpose(1, 0, 2))
    present = _any_factor(ratings != GAP)
    members = np.where(present[:, :, None] & (study.agreed != GAP), study.agreed, ratings)
    agreed_alone = np.where(present.any(axis=0).reshape(-1, 1), GAP, study.agreed)
    return np.concatenate([members, agreed_alone[None]])


def _voice_weights(study: Study) -> np.ndarray:
    return np.array([member.weight for member in study.members] + [1.0])


def _any_factor(flags: np.ndarray) -> np.ndarray:
    # Several times quicker than any(axis=-1) over so short an axis.
    return np.logical_or.reduce(list(np.moveaxis(flags, -1, 0)))
