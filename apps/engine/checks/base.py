"""What a check is, and what it finds."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from apps.engine.checks.evidence import Evidence
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.sentences import Sentence, Wording
from apps.engine.study.waivers import FindingKey, Waiver

# Where a finding is mended. `apps/checks/places.py` has the link to each.
Place = Literal[
    "worksheet", "decision", "new_action", "action", "rerating", "severity_reason", "outline", "header", "plan"
]


class Fault(NamedTuple):
    """What a check yields. The sentence is put together only if it is shown."""

    wording: Wording
    parameters: Mapping[str, Any] = {}
    row: int | None = None  # its place in the study
    effect: int | None = None  # likewise, for a fault of a shared effect
    subject: str = ""  # tells apart the faults of one check on one row, such as a factor's code
    facts: str = ""  # what a waiver rests on, beside the ratings of the row or the effect
    column: str = ""  # the worksheet's column to mend: the key of a text, or a factor's code
    action: int | None = None  # its place among the row's actions
    branch: Mapping[str, str] = {}  # the item and the function, for a fault of the outline


@dataclass(frozen=True)
class Check:
    code: str
    title: Wording
    place: Place
    find: Callable[[Evidence], Iterable[Fault]]


class Finding(NamedTuple):
    check: Check
    fault: Fault
    rows: tuple[str, ...]  # the ids of those that it concerns
    effect: str
    subject: str
    facts: str
    waiver: Waiver | None = None
    lapsed: Waiver | None = None  # it was given on other facts, so the finding is open again

    @property
    def code(self) -> str:
        return self.check.code

    @property
    def failure_mode(self) -> str:
        """The row's id; of a shared effect, that of its first row. Empty for a finding on no row."""
        return self.rows[0] if self.rows else ""

    @property
    def key(self) -> FindingKey:
        return self.code, "" if self.effect else self.failure_mode, self.effect, self.subject

    @property
    def id(self) -> str:
        """It changes with the facts, so nobody waives what they have not seen."""
        return digest(*self.key, self.facts)

    @property
    def message(self) -> Sentence:
        return self.fault.wording(**self.fault.parameters)


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def brief(text: str) -> str:
    """Short enough for a waiver to hold, and still different for each text."""
    return text if len(text) <= MAX_NAME_LENGTH else f"{text[:MAX_NAME_LENGTH]}… {digest(text)}"


def check(title: Wording, place: Place) -> Callable[[Callable[[Evidence], Iterable[Fault]]], Check]:
    """Declares a check. The function's name is its code."""
    return lambda find: Check(find.__name__, title, place, find)
