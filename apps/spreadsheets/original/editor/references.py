"""The references in a formula: finding them, and rewriting them while every other character stays."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from apps.spreadsheets.formats.sheet import Merge, column_index, column_letter

LAST_ROW = 1_048_575
LAST_COLUMN = 16_383

_SHEET = r"(?:'(?:[^']|'')++'|(?:\[\d+\])?[\w.]++(?::[\w.]++)?)!"
_COLUMN = r"\$?[A-Za-z]{1,3}"
_ROW = r"\$?[0-9]{1,7}"
_AREA = rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
TOKEN = re.compile(
    r'"(?:[^"]|"")*+"'
    rf"|(?P<sheet>{_SHEET})?(?P<area>{_AREA})(?![\w.(\[!])"
    rf"|(?:{_SHEET})?(?P<name>[\w.\\]++)(?:(?P<call>\()|(?P<columns>{_BRACKETS}))?"
    rf"|{_BRACKETS}|(?P<span>:)"
)
CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")


@dataclass(frozen=True, slots=True)
class Corner:
    """Counted from 0. A whole column has no row, and a whole row no column."""

    row: int | None
    column: int | None
    row_is_fixed: bool = False
    column_is_fixed: bool = False

    def __str__(self) -> str:
        column = "" if self.column is None else "$" * self.column_is_fixed + column_letter(self.column)
        row = "" if self.row is None else "$" * self.row_is_fixed + str(self.row + 1)
        return column + row

    def copied(self, down: int, across: int) -> "Corner":
        row, column = self.row, self.column
        if row is not None and not self.row_is_fixed:
            row = (row + down) % (LAST_ROW + 1)
        if column is not None and not self.column_is_fixed:
            column = (column + across) % (LAST_COLUMN + 1)
        return Corner(row, column, self.row_is_fixed, self.column_is_fixed)


@dataclass(frozen=True, slots=True)
class Reference:
    first: Corner
    last: Corner | None = None
    prefix: str = ""  # as written: "'Step 30'!"

    def __str__(self) -> str:
        return f"{self.prefix}{self.first}:{self.last}" if self.last else f"{self.prefix}{self.first}"

    @property
    def area(self) -> Merge:
        last = self.last or self.first
        top, bottom = sorted((self.first.row or 0, LAST_ROW if last.row is None else last.row))
        left, right = sorted((self.first.column or 0, LAST_COLUMN if last.column is None else last.column))
        return Merge(top, left, bottom, right)

    def sheet(self, home: str) -> str:
        """Its sheet's name in small letters, since formulas ignore case. `home` is where the formula stands."""
        name = self.prefix.removesuffix("!")
        if name.startswith("'"):
            name = name[1:-1].replace("''", "'")
        return (name or home).lower()

    def copied(self, down: int, across: int = 0) -> "Reference":
        return Reference(self.first.copied(down, across), self.last and self.last.copied(down, across), self.prefix)

    def with_rows(self, top: int, bottom: int) -> "Reference":
        last = self.last or (self.first if bottom > top else None)
        return Reference(replace(self.first, row=top), last and replace(last, row=bottom), self.prefix)


@dataclass
class Mentions:
    """What a formula reads. Names are in small letters."""

    references: list[Reference] = field(default_factory=list)
    names: set[str] = field(default_factory=set)  # defined names and tables
    functions: set[str] = field(default_factory=set)
    has_computed_range: bool = False  # such as A1:INDEX(…), or one that runs through several sheets


def parse_reference(text: str, prefix: str = "") -> Reference:
    first, _colon, last = text.partition(":")
    return Reference(_corner(first), _corner(last) if last else None, prefix)


def area_text(area: Merge) -> str:
    return f"{Corner(area.top, area.left)}:{Corner(area.bottom, area.right)}"


def rewrite(formula: str, change: Callable[[Reference], Reference]) -> str:
    def rewritten(token: re.Match[str]) -> str:
        reference = _reference_in(token)
        if reference is None:
            return token[0]
        changed = change(reference)
        return token[0] if changed == reference else str(changed)

    return TOKEN.sub(rewritten, formula)


def mentions(formula: str) -> Mentions:
    found = Mentions()
    for token in TOKEN.finditer(formula):
        if reference := _reference_in(token):
            found.references.append(reference)
            found.has_computed_range |= ":" in reference.prefix
        elif token["call"]:
            found.functions.add(token["name"].lower())
        elif token["name"]:
            found.names.add(token["name"].lower())
        elif token["span"]:
            found.has_computed_range = True
    return found


def _reference_in(token: re.Match[str]) -> Reference | None:
    if not token["area"]:
        return None
    reference = parse_reference(token["area"], token["sheet"] or "")
    # Past the sheet's edge, what looks like a cell is a name, such as ZZZ1.
    return reference if reference.area.right <= LAST_COLUMN and reference.area.bottom <= LAST_ROW else None


def _corner(text: str) -> Corner:
    match = CORNER.fullmatch(text)
    if match is None:
        raise ValueError(f"{text!r} is no cell")
    column_mark, letters, row_mark, digits = match.groups()
    row = int(digits) - 1 if digits else None
    column = column_index(letters) if letters else None
    return Corner(row, column, bool(row_mark), bool(column_mark))
