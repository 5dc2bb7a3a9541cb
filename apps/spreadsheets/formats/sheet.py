"""A sheet as every format delivers it, and the checks on its size."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from apps.engine.errors import InputError
from apps.engine.language import Figure, Translatable
from apps.engine.recipes import in_turn, phrase
from apps.spreadsheets import limits

FILE = Translatable("file")

SheetFilter = Callable[[list[str]], list[str]]
"""Given the names of a workbook's sheets, returns those worth reading."""


class Merge(NamedTuple):
    """A merged range, counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Every cell is text: "7" for the number 7.0, and ISO 8601 for a date. Rows differ in length."""

    name: str
    rows: list[list[str]]
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    hidden_columns: set[int] = field(default_factory=set)
    shown: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, the numbers that their format shows otherwise: "FM-010" for 10."""
    notes: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    """In a document, the lines of text above the table, and those below the last table."""
    is_in_document: bool = False
    is_titled: bool = True
    """False for a document's table that has only its number for a name."""

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def column_letter(index: int) -> str:
    quotient, remainder = divmod(index, 26)
    return (column_letter(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def sheet_place(name: str) -> str:
    return phrase("sheet “%(name)s”", name=name.strip()) if name else FILE


def row_place(number: int) -> str:
    return phrase("row %(number)s", number=number)


def damaged(kind: str) -> InputError:
    faults = {
        "file": Translatable("This file is damaged or incomplete."),
        "workbook": Translatable("This workbook is damaged or incomplete."),
        "document": Translatable("This document is damaged or incomplete."),
        "large workbook": Translatable("This workbook is too large once unpacked, or it is damaged or incomplete."),
        "large document": Translatable("This document is too large once unpacked, or it is damaged or incomplete."),
    }
    return InputError(FILE, in_turn(faults[kind], Translatable("Open it in an office program and save a copy.")))


def password_protected() -> InputError:
    return InputError(FILE, Translatable("The file is protected by a password. Save a copy without one."))


def check_file_size(data: bytes) -> None:
    if len(data) > limits.MAX_FILE_BYTES:
        megabytes = limits.MAX_FILE_BYTES // limits.MEGABYTE
        raise InputError(FILE, phrase("The file is larger than the limit of %(megabytes)s MB.", megabytes=megabytes))


def too_many_rows(name: str) -> InputError:
    return InputError(
        sheet_place(name),
        phrase("There are more than %(max_rows)s rows, which is the limit.", max_rows=Figure(f"{limits.MAX_ROWS:,}")),
    )


def too_many_cells() -> InputError:
    return InputError(
        FILE,
        phrase(
            "There are more than %(max_cells)s cells, which is the limit.", max_cells=Figure(f"{limits.MAX_CELLS:,}")
        ),
    )


def too_much_text() -> InputError:
    return InputError(
        FILE,
        phrase(
            "The cells hold more than %(max_characters)s characters, which is the limit.",
            max_characters=Figure(f"{limits.MAX_CHARACTERS:,}"),
        ),
    )


def check_sheet_count(count: int) -> None:
    if count > limits.MAX_SHEETS:
        raise InputError(
            FILE,
            phrase(
                "There are more than %(max_sheets)s sheets or tables, which is the limit.", max_sheets=limits.MAX_SHEETS
            ),
        )


def check_extent(name: str, height: int, width: int, cells_elsewhere: int = 0) -> None:
    if height > limits.MAX_ROW_NUMBER or width > limits.MAX_COLUMNS or height * width > limits.MAX_CELLS:
        cell = f"{column_letter(width - 1)}{height}"
        raise InputError(
            sheet_place(name),
            phrase(
                "The filled cells reach to %(cell)s, past the limit of %(max_rows)s rows, %(max_columns)s "
                "columns or %(max_cells)s cells. If a stray cell is the cause, delete it.",
                cell=cell,
                max_rows=Figure(f"{limits.MAX_ROWS:,}"),
                max_columns=Figure(f"{limits.MAX_COLUMNS:,}"),
                max_cells=Figure(f"{limits.MAX_CELLS:,}"),
            ),
        )
    if height * width + cells_elsewhere > limits.MAX_CELLS:
        raise too_many_cells()
