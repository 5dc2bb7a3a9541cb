"""A study, once it has been read: the team, the failure modes, and the ratings as arrays."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from apps.engine.scales import Scale
from apps.engine.study.columns import RowTexts
from apps.engine.study.mamdani_rules import RuleTable
from apps.engine.study.matrix_zones import Zones
from apps.engine.study.own_columns import DEFAULT_CLASSES, OwnColumn
from apps.engine.study.voices import translatable_name
from apps.engine.study.waivers import Waiver

GAP = -1


def mode_key(mode: str, row: Hashable) -> Hashable:
    """The same for the causes of one failure mode. A row without a `mode` is a failure mode of its own."""
    return mode or (row,)


@dataclass(frozen=True)
class Member:
    id: str
    name: str = ""
    weight: float = 1.0
    group: str = ""
    importance: dict[str, str] = field(default_factory=dict)
    comparisons: list[list[str]] = field(default_factory=list)

    @property
    def label(self) -> str:
        return translatable_name(self.id, self.name) or self.id


@dataclass(frozen=True)
class Action:
    title: str
    kind: str = "prevention"
    owner: str = ""
    due: date | None = None
    status: str = "open"
    evidence: str = ""
    completed: date | None = None
    # The check of whether it worked. Only a done action has one.
    effectiveness: str = ""
    effectiveness_note: str = ""
    checked_by: str = ""
    checked_on: date | None = None

    @property
    def counts(self) -> bool:
        """One that was dropped, or found not to work, leaves the risk as it was."""
        return self.status != "dropped" and self.effectiveness != "ineffective"


@dataclass(frozen=True)
class Effect:
    """It is rated once for severity, however many rows it serves."""

    id: str
    name: str
    texts: dict[str, str] = field(default_factory=dict)  # by the keys of EFFECT_COLUMNS
    rationale: str = ""
    challenged: bool = False  # its decided, high severity stands against later votes that are lower


@dataclass(frozen=True, kw_only=True)
class FailureMode(RowTexts):
    """A row, which is the unit that is ranked: one cause of one failure mode."""

    id: str
    mode: str = ""  # rows with one mode are causes of one failure mode
    effect_ids: tuple[str, ...] = ()  # with none, the row's effect and severity are its own
    fields: dict[str, str] = field(default_factory=dict)  # own column's name → text
    rationale: dict[str, str] = field(default_factory=dict)  # factor code → why its agreed rating was chosen
    challenged: bool = False  # as for an effect
    actions: tuple[Action, ...] = ()
    after: dict[str, str] = field(default_factory=dict)  # factor code → term code, after the actions
    # A re-rating whose starting ratings have changed is kept here instead, so that no figure can use it.
    outdated_after: dict[str, str] = field(default_factory=dict)
    first: dict[str, str] = field(default_factory=dict)  # the terms that adopted re-ratings replaced
    first_undecided: tuple[str, ...] = ()  # the factors whose first term is only the one nearest to the votes
    given_for: dict[str, dict[str, str]] = field(default_factory=dict)  # a reason's column → the terms that it is for

    @property
    def mode_key(self) -> Hashable:
        return mode_key(self.mode, self.id)


@dataclass(frozen=True, eq=False)
class Study:
    title: str
    description: str
    kind: str
    anonymous: bool
    scale: Scale
    factor_weights: dict[str, float] | None
    mamdani_rules: RuleTable | None
    members: tuple[Member, ...]
    failure_modes: tuple[FailureMode, ...]
    ratings: np.ndarray  # rows × members × factors of term indexes, GAP where there is none
    agreed: np.ndarray  # rows × factors, likewise
    warnings: list[str]
    # Each row's severity in `ratings` and `agreed` is already that of its governing effect.
    effects: tuple[Effect, ...] = ()
    effect_ratings: np.ndarray = field(default_factory=lambda: np.empty((0, 0), np.int8))  # effects × members
    effect_agreed: np.ndarray = field(default_factory=lambda: np.empty(0, np.int8))
    header: dict[str, str] = field(default_factory=dict)
    classes: tuple[str, ...] = DEFAULT_CLASSES
    columns: tuple[OwnColumn, ...] = ()
    outline: tuple[dict[str, str], ...] = ()  # items and functions in their order, by the keys of OUTLINE_COLUMNS
    weights_from: str = ""  # "facilitator" or "team"; empty leaves it to each method
    matrix_zones: Zones | None = None
    method: str = ""  # the key of the method that the project has chosen, if it has
    criteria_known: bool = True  # false if the ratings were given by criteria that the scale does not hold
    waivers: tuple[Waiver, ...] = ()

    @cached_property
    def effect_indexes(self) -> dict[str, int]:
        return {effect.id: index for index, effect in enumerate(self.effects)}

    def effects_of(self, row: FailureMode) -> list[int]:
        return [self.effect_indexes[id] for id in row.effect_ids]

    def with_members(self, indexes: np.ndarray | list[int]) -> "Study":
        """The study as if the team were these members. One may be named more than once."""
        members = tuple(self.members[index] for index in indexes)
        effect_ratings = self.effect_ratings[:, indexes] if self.effects else self.effect_ratings
        return replace(self, members=members, ratings=self.ratings[:, indexes], effect_ratings=effect_ratings)

    def with_rows(self, indexes: np.ndarray | list[int]) -> "Study":
        """The study with only these failure modes, in arrays of its own. One may be named more than once."""
        failure_modes = tuple(self.failure_modes[index] for index in indexes)
        return replace(self, failure_modes=failure_modes, ratings=self.ratings[indexes], agreed=self.agreed[indexes])
