"""A row of the study while it is being read, with the lines of the sheet that it comes from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from apps.engine.study.items import SEPARATOR
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.worksheet import Worksheet


@dataclass(eq=False, slots=True)
class DraftEffect:
    name: str
    severity: str
    """A term's code, or nothing."""
    texts: dict[str, str]
    rationale: str
    line: Row
    id: str = ""


class DraftAction(NamedTuple):
    worksheet: Worksheet
    line: Row
    column: int
    """That of its title."""


@dataclass(eq=False, slots=True)
class Draft:
    worksheet: Worksheet
    lines: list[Row]
    content: dict[str, Any]
    """The row as the study file will have it."""
    texts: dict[str, list[str]] = field(default_factory=dict)
    """By column, the parts that its text is joined from."""
    fields: dict[str, list[str]] = field(default_factory=dict)
    effects: list[DraftEffect] = field(default_factory=list)
    severity_line: Row | None = None
    """The line of the governing effect."""
    actions: list[DraftAction] = field(default_factory=list)
    mode: "Draft | None" = None
    """The first cause of its failure mode, unless it is that itself."""
    joined: list["Draft"] = field(default_factory=list)
    """The same failure mode on other sheets."""

    def add_text(self, key: str, text: str) -> None:
        _add_once(self.texts, key, text)

    def add_field(self, name: str, text: str) -> None:
        _add_once(self.fields, name, text)

    def text(self, key: str) -> str:
        return "; ".join(self.texts.get(key, ()))


def line_text(worksheet: Worksheet, line: Row, key: str) -> str:
    """The text of a role's columns in one line. An item's columns are its levels."""
    columns = worksheet.columns.by_role.get(key, ())
    if len(columns) < 2:
        return worksheet.table.shown(line, columns[0]) if columns and line.cells[columns[0]] else ""
    parts = dict.fromkeys(worksheet.table.shown(line, column) for column in columns if line.cells[column])
    return (SEPARATOR if key == "item" else "; ").join(parts)


def _add_once(parts: dict[str, list[str]], key: str, text: str) -> None:
    # Only the latest are compared, so that a row of ten thousand lines stays quick.
    if text and text not in parts.setdefault(key, [])[-50:]:
        parts[key].append(text)
