"""A study, once it has been read: the team, the failure modes, and the ratings as arrays."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from apps.engine.scales import Scale
from apps.engine.study.mamdani_rules import RuleTable

GAP = -1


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
        return self.name or self.id


@dataclass(frozen=True)
class Action:
    title: str
    kind: str = "prevention"
    owner: str = ""
    due: date | None = None
    status: str = "open"
    evidence: str = ""


@dataclass(frozen=True)
class FailureMode:
    id: str
    name: str
    item: str = ""
    function: str = ""
    effect: str = ""
    cause: str = ""
    prevention_controls: str = ""
    detection_controls: str = ""
    rationale: dict[str, str] = field(default_factory=dict)  # factor code → why its agreed rating was chosen
    actions: tuple[Action, ...] = ()
    after: dict[str, str] = field(default_factory=dict)  # factor code → term code, after the actions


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

    def with_members(self, indexes: np.ndarray | list[int]) -> "Study":
        """The study as if the team were these members. One may be named more than once."""
        members = tuple(self.members[index] for index in indexes)
        return replace(self, members=members, ratings=self.ratings[:, indexes])

    def with_rows(self, indexes: np.ndarray | list[int]) -> "Study":
        """The study with only these failure modes, in arrays of its own. One may be named more than once."""
        failure_modes = tuple(self.failure_modes[index] for index in indexes)
        return replace(self, failure_modes=failure_modes, ratings=self.ratings[indexes], agreed=self.agreed[indexes])
