"""The worksheet as the report prints it: item › function › failure mode, with each shared text once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from apps.engine.study import GAP, FailureMode, Study
from apps.engine.study.columns import EFFECT_COLUMNS, OUTLINE_COLUMNS, Column
from apps.engine.study.control_plan import fmea_columns
from apps.engine.study.severity import effect_values
from apps.rankings.scoring import value_text

# A row with its values as text.
Rated = tuple[FailureMode, list[str]]
# A column's label with its text.
Detail = tuple[str, str]
Member = TypeVar("Member")


@dataclass(frozen=True)
class EffectLine:
    name: str
    severity: str  # empty if it is the row's own, which stands in the row's column
    details: list[Detail]


@dataclass(frozen=True)
class CauseLine:
    row: FailureMode
    values: list[str]
    texts: list[str]  # for the basic columns
    details: list[Detail]  # the further columns that it has a text in
    own: list[Detail]


@dataclass(frozen=True)
class EffectsBlock:
    effects: list[EffectLine]
    causes: list[CauseLine]


@dataclass(frozen=True)
class ModeBlock:
    name: str
    blocks: list[EffectsBlock]

    @property
    def rows(self) -> int:
        return sum(len(block.causes) for block in self.blocks)


@dataclass(frozen=True)
class Branch:
    """An item's function."""

    path: list[str]
    details: list[Detail]
    modes: list[ModeBlock]


class Structure:
    def __init__(self, study: Study, rows: Sequence[Rated]) -> None:
        self.study = study
        of_causes = [column for column in fmea_columns(study) if column.level == "cause"]
        self.has_classes = any(column.key == "class" for column in of_causes)
        self.cause_columns = [column for column in of_causes if column.basic]
        self._further_columns = [column for column in of_causes if not column.basic and column.key != "class"]
        self.has_own_columns = any(row.fields for row in study.failure_modes)
        self._severities = effect_values(study).tolist()
        self.branches = [self._branch(group) for group in _grouped(rows, _branch_key)]

    @property
    def width(self) -> int:
        optional = self.has_classes + self.has_own_columns
        return 2 + len(self.cause_columns) + optional + len(self.study.scale.factors)

    def _branch(self, rows: list[Rated]) -> Branch:
        first = rows[0][0]
        return Branch(
            path=[column.of(first) for column in OUTLINE_COLUMNS if column.basic and column.of(first)],
            details=_details(first, [column for column in OUTLINE_COLUMNS if not column.basic]),
            modes=[self._mode(group) for group in _grouped(rows, lambda rated: rated[0].name)],
        )

    def _mode(self, rows: list[Rated]) -> ModeBlock:
        blocks = [
            EffectsBlock(self._effects(group[0][0]), [self._cause(*rated) for rated in group])
            for group in _grouped(rows, _effects_key)
        ]
        return ModeBlock(rows[0][0].name, blocks)

    def _effects(self, row: FailureMode) -> list[EffectLine]:
        if not row.effect_ids:
            return [EffectLine(row.effect, "", _details(row, EFFECT_COLUMNS))]
        return [self._shared_effect(index) for index in self.study.effects_of(row)]

    def _shared_effect(self, index: int) -> EffectLine:
        effect = self.study.effects[index]
        severity = value_text(self._severities[index], self.study.scale) or "–"
        mark = "" if self.study.effect_agreed[index] == GAP else "*"
        details = [(column.label, text) for column in EFFECT_COLUMNS if (text := effect.texts.get(column.key))]
        return EffectLine(effect.name, severity + mark, details)

    def _cause(self, row: FailureMode, values: list[str]) -> CauseLine:
        return CauseLine(
            row,
            values,
            texts=[column.of(row) for column in self.cause_columns],
            details=_details(row, self._further_columns),
            own=[(column.name, row.fields[column.name]) for column in self.study.columns if column.name in row.fields],
        )


def _grouped(members: Iterable[Member], key: Callable[[Member], Hashable]) -> list[list[Member]]:
    """In the order in which the groups first appear."""
    groups: dict[Hashable, list[Member]] = {}
    for member in members:
        groups.setdefault(key(member), []).append(member)
    return list(groups.values())


def _branch_key(rated: Rated) -> Hashable:
    return tuple(column.of(rated[0]) for column in OUTLINE_COLUMNS)


def _effects_key(rated: Rated) -> Hashable:
    row = rated[0]
    return row.effect_ids, row.effect, *(column.of(row) for column in EFFECT_COLUMNS)


def _details(row: FailureMode, columns: Iterable[Column]) -> list[Detail]:
    return [(column.label, column.of(row)) for column in columns if column.of(row)]
