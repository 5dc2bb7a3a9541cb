"""The shape of the trust test's result. Runs stored by release 1.0 lack the keys that are not required."""

from typing import Any, NotRequired, TypedDict

from apps.engine.results import Basis
from apps.engine.sentences import Coded
from apps.engine.stability.dominance import Audit
from apps.engine.stability.drawing import Resampling
from apps.engine.stability.influence import Influence
from apps.engine.stability.settling import RoundCell
from apps.engine.stability.tally import Interval


class MethodStability(TypedDict):
    options: dict[str, Any]
    rows: list[Interval]  # in rank order
    settle: NotRequired[list[RoundCell]]  # what a further round should cover, the most useful first
    influence: dict[str, Influence]  # by member id
    dominance: Audit
    notes: list[str]
    note_codes: NotRequired[list[Coded]]


class Stability(TypedDict):
    draws: int
    seed: int
    top: int
    resampling: Resampling  # "terms" where there is a single voice, whatever was asked for
    basis: NotRequired[Basis]
    summary: list[str]
    summary_codes: NotRequired[list[Coded]]
    notes: list[str]
    note_codes: NotRequired[list[Coded]]
    methods: dict[str, MethodStability]
