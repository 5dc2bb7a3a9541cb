"""Checking what people write on a card, and finding the cards that say nearly the same."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict, TypeVar

from rapidfuzz import fuzz, process, utils

from apps.brainstorm.models import Cause, Thought
from apps.engine.fields import fold, read_at_most, read_mapping, read_text, within

MAX_LENGTH = 1000
MAX_LINES = 100
# Out of 100: "Cap is loose" is near "Loose cap", and "Cap missing" is not.
NEAR = 75

Said = TypeVar("Said", bound=Thought)


class Wording(TypedDict):
    function: str
    name: str
    effects: list[str]
    causes: list[Cause]


def read_wording(given: Mapping[str, Any], place: str = "") -> Wording:
    effects_at, causes_at = within(place, "effects"), within(place, "causes")
    effects = [
        read_text(text, effects_at, MAX_LENGTH) for text in read_at_most(given.get("effects"), effects_at, MAX_LINES)
    ]
    causes = [_read_cause(cause, causes_at) for cause in read_at_most(given.get("causes"), causes_at, MAX_LINES)]
    return Wording(
        function=read_text(given.get("function"), within(place, "function")),
        name=read_text(given.get("name"), within(place, "name"), MAX_LENGTH, required=True),
        effects=distinct_effects(effects),
        causes=distinct_causes(causes),
    )


def _read_cause(given: Any, place: str) -> Cause:
    cause = read_mapping(given, place)
    text = read_text(cause.get("text"), place, MAX_LENGTH)
    return Cause(text=text, element=read_text(cause.get("element"), place, MAX_LENGTH))


def wording_of(thought: Thought) -> Wording:
    return Wording(function=thought.function, name=thought.name, effects=thought.effects, causes=thought.causes)


def distinct_effects(effects: Iterable[str]) -> list[str]:
    first: dict[str, str] = {}
    for text in filter(None, effects):
        first.setdefault(fold(text), text)
    return list(first.values())


def distinct_causes(causes: Iterable[Cause]) -> list[Cause]:
    """Of equal ones the first, with the first element that any of them names."""
    first: dict[str, Cause] = {}
    for cause in causes:
        if cause["text"]:
            kept = first.setdefault(fold(cause["text"]), cause.copy())
            kept["element"] = kept["element"] or cause["element"]
    return list(first.values())


def near_duplicates(thoughts: Sequence[Said]) -> list[list[Said]]:
    """Groups, the largest first. Each holds a thought and those whose names are near to its own."""
    names = [thought.name for thought in thoughts]
    likeness = process.cdist(names, names, scorer=fuzz.token_set_ratio, processor=utils.default_process)
    groups: dict[int, list[Said]] = {}
    for index, thought in enumerate(thoughts):
        nearest = max(groups, key=lambda first: likeness[index, first], default=index)
        groups.setdefault(nearest if likeness[index, nearest] >= NEAR else index, []).append(thought)
    return sorted(groups.values(), key=len, reverse=True)
