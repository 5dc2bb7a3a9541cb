"""What a team adds to the form: its header, its classes and its own columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from apps.engine import language
from apps.engine.errors import InputError
from apps.engine.fields import (
    Ignored,
    fold,
    not_a_choice,
    quote,
    read_at_most,
    read_cell_text,
    read_choice,
    read_date,
    read_mapping,
    read_object,
    read_text,
    within,
)
from apps.engine.language import Translatable
from apps.engine.language import gettext as _
from apps.engine.limits import MAX_CHOICES, MAX_HEADER_FIELDS, MAX_NAME_LENGTH, MAX_OWN_COLUMNS

HEADER_FIELDS = {
    "number": Translatable("Number"),
    "subject": Translatable("Subject"),
    "company": Translatable("Company"),
    "location": Translatable("Location"),
    "customer": Translatable("Customer"),
    "model": Translatable("Model or programme"),
    "responsibility": Translatable("Responsibility"),
    "start_date": Translatable("Start date"),
    "confidentiality": Translatable("Confidentiality"),
}
DEFAULT_CLASSES = ("CC", "SC")
COLUMN_KINDS = ("text", "number", "date", "choice")
COLUMN_KEYS = frozenset({"name", "kind", "choices"})
NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")


@dataclass(frozen=True)
class OwnColumn:
    name: str
    kind: str = "text"
    choices: tuple[str, ...] = ()

    def read(self, value: Any, place: str) -> str:
        """Every kind is kept as text, so that 0.50 stays 0.50."""
        text = read_cell_text(value, place)
        if not text or self.kind == "text":
            return text
        if self.kind == "choice":
            return read_listed(text, place, self.choices, _("a choice of %(column)s") % {"column": quote(self.name)})
        if self.kind == "date":
            return str(read_date(text, place))
        if not NUMBER.fullmatch(text):
            raise InputError(
                place,
                _("%(column)s holds numbers such as 12.5, not %(found)s.")
                % {"column": quote(self.name), "found": quote(text)},
            )
        return text

    def to_document(self) -> dict[str, Any]:
        choices = {"choices": list(self.choices)} if self.choices else {}
        return {"name": self.name, "kind": self.kind, **choices}


def header_label(key: str) -> str:
    """A field that the team added is its own label."""
    return HEADER_FIELDS.get(key, key)


def read_listed(text: str, place: str, choices: Iterable[str], what: str) -> str:
    """The choice as the list spells it."""
    spellings = {fold(choice): choice for choice in choices}
    if fold(text) not in spellings:
        raise not_a_choice(text, place, what, spellings.values())
    return spellings[fold(text)]


def parse_header(document: Any, place: str) -> dict[str, str]:
    """The fields that have a value: the form's own first, and then the team's in their order."""
    given = read_mapping(document, place)
    if len(given) > MAX_HEADER_FIELDS:
        raise InputError(
            place,
            _("There are %(count)s fields; the limit is %(limit)s.")
            % {"count": language.number(len(given)), "limit": MAX_HEADER_FIELDS},
        )
    known = {fold(name): key for key, label in HEADER_FIELDS.items() for name in (key, label)}
    header = dict.fromkeys(HEADER_FIELDS, "")
    for written, value in given.items():
        at = within(place, written)
        key = known.get(fold(written)) or read_text(written, at, MAX_NAME_LENGTH, required=True)
        if header.get(key):
            raise InputError(at, _("This field is given twice."))
        header[key] = read_cell_text(value, at)
    return {key: text for key, text in header.items() if text}


def parse_choices(document: Any, place: str) -> tuple[str, ...]:
    choices: dict[str, str] = {}
    for index, entry in enumerate(read_at_most(document, place, MAX_CHOICES)):
        at = f"{place}[{index}]"
        text = read_cell_text(entry, at, MAX_NAME_LENGTH, required=True)
        choices.setdefault(fold(text), text)
    return tuple(choices.values())


def parse_own_column(document: Any, place: str, ignored: Ignored | None = None) -> OwnColumn:
    fields = read_object(document, place, COLUMN_KEYS, ignored)
    name = read_text(fields.get("name"), within(place, "name"), MAX_NAME_LENGTH, required=True)
    kind = read_choice(fields.get("kind"), within(place, "kind"), COLUMN_KINDS, "text")
    choices = parse_choices(fields.get("choices"), within(place, "choices")) if kind == "choice" else ()
    if kind == "choice" and not choices:
        raise InputError(within(place, "choices"), _("A column of choices needs at least one."))
    return OwnColumn(name, kind, choices)


class OwnColumns:
    """A study's own columns, by name. A file need not declare one that holds text."""

    def __init__(self, document: Any, ignored: Ignored | None = None) -> None:
        self.by_name: dict[str, OwnColumn] = {}
        for index, entry in enumerate(read_at_most(document, "columns", MAX_OWN_COLUMNS)):
            self.add(parse_own_column(entry, f"columns[{index}]", ignored), f"columns[{index}].name")

    def add(self, column: OwnColumn, place: str) -> None:
        if column.name in self.by_name:
            raise InputError(place, _("There is a column %(column)s already.") % {"column": quote(column.name)})
        if len(self.by_name) == MAX_OWN_COLUMNS:
            raise InputError(
                place, _("A project has at most %(limit)s columns of its own.") % {"limit": MAX_OWN_COLUMNS}
            )
        self.by_name[column.name] = column

    def read_fields(self, document: Any, place: str) -> dict[str, str]:
        fields = {}
        for written, value in read_mapping(document, place).items():
            at = within(place, written)
            name = read_text(written, at, MAX_NAME_LENGTH, required=True)
            if name in fields:
                raise InputError(at, _("This column is given twice."))
            if name not in self.by_name:
                self.add(OwnColumn(name), at)
            fields[name] = self.by_name[name].read(value, at)
        return {name: text for name, text in fields.items() if text}
