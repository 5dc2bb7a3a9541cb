"""Every cell that has votes, once: a shared severity belongs to its effect, not to each of its rows."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from apps.engine.scales import Factor, Term
from apps.engine.study.model import GAP, Effect, FailureMode, Study
from apps.engine.study.panel import group_values
from apps.engine.study.severity import effect_dissent, effect_values, severity_dissent

# A spread is the share of the scale between the lowest and the highest vote.
WIDE_SPREAD = 0.3

# "challenged": a decided high severity stands against lower votes. "dissent": a high vote is outvoted.
Concern = Literal["challenged", "dissent", ""]


# Not frozen, which would triple the time that it takes to make tens of thousands.
@dataclass(slots=True)
class VotedCell:
    rows: list[int]  # those that it serves, by their places in the study
    row: FailureMode  # the first of them
    effect: Effect | None
    factor: Factor
    lowest: int  # a term's index
    highest: int
    value: float  # the decided value, or else the group value
    decided: Term | None
    concern: Concern

    @property
    def spread(self) -> float:
        return (self.highest - self.lowest) / (len(self.factor.terms) - 1)

    @property
    def span(self) -> str:
        """Such as "3–7"."""
        return "–".join(dict.fromkeys(self.factor.terms[index].code for index in (self.lowest, self.highest)))

    @property
    def is_disputed(self) -> bool:
        """The word's one meaning: undecided votes lie far apart, or a high severity is at stake."""
        return bool(self.concern) or (self.decided is None and self.spread >= WIDE_SPREAD)


def vote_ranges(votes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and the highest term index along the second axis, the members; GAP where there is none."""
    highest = votes.max(axis=1, initial=GAP)
    filled = np.where(votes == GAP, np.expand_dims(highest, 1), votes)
    return np.minimum(filled.min(axis=1, initial=np.iinfo(np.int8).max), highest), highest


def voted_cells(study: Study) -> list[VotedCell]:
    """In the worksheet's order."""
    cells = [*_effect_cells(study), *_row_cells(study)]
    return sorted(cells, key=lambda cell: cell.rows[0])


def _row_cells(study: Study) -> list[VotedCell]:
    lowest, highest = vote_ranges(study.ratings)
    voted = highest != GAP
    facts = [table[voted].tolist() for table in (lowest, highest, group_values(study), study.agreed)]
    dissent = severity_dissent(study).tolist()
    severity_index = study.scale.severity_index
    cells = []
    for (index, column), low, high, value, agreed in zip(np.argwhere(voted).tolist(), *facts, strict=True):
        row, factor = study.failure_modes[index], study.scale.factors[column]
        is_severity = column == severity_index
        if is_severity and row.effect_ids:
            continue
        decided = _term(factor, agreed)
        concern = _concern(row.challenged, decided, dissent[index]) if is_severity else ""
        cells.append(VotedCell([index], row, None, factor, low, high, value, decided, concern))
    return cells


def _effect_cells(study: Study) -> list[VotedCell]:
    factor = study.scale.severity
    if factor is None or not study.effects:
        return []
    served: dict[int, list[int]] = {}
    for index, row in enumerate(study.failure_modes):
        for effect_index in study.effects_of(row):
            served.setdefault(effect_index, []).append(index)
    lowest, highest = vote_ranges(study.effect_ratings)
    values, dissent = effect_values(study), effect_dissent(study)
    cells = []
    for index, rows in served.items():
        if highest[index] == GAP:
            continue
        effect, first_row = study.effects[index], study.failure_modes[rows[0]]
        decided = _term(factor, study.effect_agreed[index])
        concern = _concern(effect.challenged, decided, dissent[index])
        ends = int(lowest[index]), int(highest[index])
        cells.append(VotedCell(rows, first_row, effect, factor, *ends, float(values[index]), decided, concern))
    return cells


def _term(factor: Factor, index: int) -> Term | None:
    return None if index == GAP else factor.terms[index]


def _concern(is_challenged: bool, decided: Term | None, has_dissent: bool) -> Concern:
    if is_challenged and decided:
        return "challenged"
    return "dissent" if has_dissent else ""
