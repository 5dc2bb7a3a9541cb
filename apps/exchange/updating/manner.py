"""How a file was read, so that a newer one of the same layout is read the same way."""

from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from typing import Any

from apps.engine.errors import InputError
from apps.engine.fields import fold
from apps.engine.scales import Scale
from apps.spreadsheets.layout import ALL_SHEETS, IGNORE
from apps.spreadsheets.original.checking import roles_of
from apps.spreadsheets.original.values import RATING
from apps.spreadsheets.reading import Choices, Layout, LayoutError, Reading, read_file

# A file that shares fewer of its headers with an earlier one has another layout.
LEAST_LIKENESS = 0.5


def choices_document(choices: Choices) -> dict[str, Any]:
    document = {option.name: getattr(choices, option.name) for option in fields(choices)}
    return {name: sorted(value) if isinstance(value, set) else value for name, value in document.items()}


def stored_choices(document: dict[str, Any]) -> Choices:
    choices = Choices(**document)
    columns = {int(index): role for index, role in (choices.columns or {}).items()}
    backwards = None if choices.backwards is None else set(choices.backwards)
    return replace(choices, columns=columns or None, backwards=backwards)


@dataclass
class Manner:
    choices: Choices
    headers: dict[int, str] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)
    backwards: dict[str, str] = field(default_factory=dict)
    """The factors that ran backwards, whether by a guess or by choice, with the header of each."""

    @classmethod
    def of(cls, reading: Reading, choices: Choices) -> "Manner":
        if reading.layout is None:
            return cls(choices)
        by_role = {column.role: fold(column.header) for column in reading.layout.columns}
        backwards = {code: by_role.get(RATING + code, "") for code in reading.layout.backwards}
        return cls(choices, _headers(reading.layout), roles_of(reading.layout), backwards)

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "Manner":
        headers = {int(index): text for index, text in document["headers"].items()}
        roles = {int(index): role for index, role in document["roles"].items()}
        return cls(stored_choices(document["choices"]), headers, roles, document["backwards"])

    def to_document(self) -> dict[str, Any]:
        return vars(self) | {"choices": choices_document(self.choices)}

    def likeness(self, headers: dict[int, str]) -> float:
        """From 0 to 1. Two study files, which have no headers, are alike."""
        own, other = set(self.headers.values()), set(headers.values())
        return len(own & other) / len(own | other) if own or other else 1

    def carried_to(self, layout: Layout) -> Choices:
        """A role follows its header, since someone may have put in a column."""
        columns, headers = self.choices.columns or {}, _headers(layout)
        guessed, roles = roles_of(layout), {}
        for old, new in _same_columns(self.headers, headers).items():
            # New ratings can make the reader guess otherwise. A column that was empty has had no guess.
            is_guessed_anew = self.roles[old] not in (guessed[new], IGNORE)
            if old in columns or is_guessed_anew:
                roles[new] = self.roles[old]
        backwards = {code for code, header in self.backwards.items() if header in headers.values()}
        uses = self.choices.other_sheets or {}
        uses = {name: use for name, use in uses.items() if name in (*layout.sheets, ALL_SHEETS)}
        return replace(self.choices, columns=roles or None, backwards=backwards, other_sheets=uses or None)


def read_like(
    data: bytes, filename: str, manners: list[Manner], scale: Scale, given: dict[str, Any]
) -> tuple[Reading, Choices]:
    """On the project's scale, and otherwise as the earlier file that it resembles. What the user has `given` wins."""
    choices = Choices(**{"link": True, **given})
    reading = _first_reading(data, filename, choices)
    if isinstance(reading, Reading) and reading.layout is None:
        return reading, choices
    best = _resembling(data, filename, manners, reading)
    wanted = replace(best or choices, **{"scale": scale.to_document(), **given})
    if isinstance(reading, Reading) and _reads_the_same(reading, choices, wanted):
        return reading, wanted
    return read_file(data, filename, wanted), wanted


def _first_reading(data: bytes, filename: str, choices: Choices) -> Reading | LayoutError:
    try:
        return read_file(data, filename, choices)
    except LayoutError as error:
        return error


def _resembling(data: bytes, filename: str, manners: list[Manner], guess: Reading | LayoutError) -> Choices | None:
    """The choices of the earlier file whose headers are most like this one's."""
    found = []
    layouts = {(None, None): guess.layout}
    for manner in manners:
        where: Any = (manner.choices.sheet, manner.choices.header_row)
        if where not in layouts:
            layouts[where] = _layout_at(data, filename, manner.choices)
        for place, layout in ((where, layouts[where]), ((None, None), guess.layout)):
            if layout and manner.headers:
                choices = replace(manner.carried_to(layout), sheet=place[0], header_row=place[1])
                found.append((manner.likeness(_headers(layout)), choices))
    likeness, best = max(found, key=lambda pair: pair[0], default=(0, None))
    return best if likeness >= LEAST_LIKENESS else None


def _layout_at(data: bytes, filename: str, choices: Choices) -> Layout | None:
    try:
        return read_file(data, filename, Choices(sheet=choices.sheet, header_row=choices.header_row)).layout
    except InputError as error:
        return getattr(error, "layout", None)


def _reads_the_same(reading: Reading, used: Choices, wanted: Choices) -> bool:
    """Whether the guess has already found what is wanted."""
    layout = reading.layout
    if layout is None or layout.scale != wanted.scale or wanted.backwards not in (None, layout.backwards):
        return False
    return replace(wanted, scale=used.scale, backwards=used.backwards) == used


def _same_columns(old: dict[int, str], new: dict[int, str]) -> dict[int, int]:
    """Columns with equal headers, such as S before and after the actions, are paired in their order."""
    free: dict[str, list[int]] = defaultdict(list)
    for index, text in new.items():
        free[text].append(index)
    return {index: free[text].pop(0) for index, text in sorted(old.items()) if free[text]}


def _headers(layout: Layout) -> dict[int, str]:
    return {column.index: fold(column.header) for column in layout.columns}
