"""Picks the sheet of a workbook that holds the FMEA."""

from dataclasses import dataclass
from functools import cached_property

from apps.engine.errors import InputError
from apps.engine.scales import Scale
from apps.spreadsheets.formats.sheet import Sheet
from apps.spreadsheets.recognition.cells import clean, is_placeholder, quoted, squash
from apps.spreadsheets.recognition.columns import Columns, map_columns
from apps.spreadsheets.recognition.header import find_header
from apps.spreadsheets.recognition.table import Table, read_table
from apps.spreadsheets.recognition.vocabulary import SAMPLE_SHEETS, entries

SAMPLE_NAMES = [squash(entry) for entry in entries(SAMPLE_SHEETS)]


@dataclass
class Candidate:
    table: Table
    columns: Columns

    @cached_property
    def named_rows(self) -> int:
        names = self.columns.all("name")
        return sum(any(row.cells[column] for column in names) for row in self.table.rows)

    @cached_property
    def rated_rows(self) -> int:
        ratings = self.columns.ratings.values()
        if len(ratings) < 2 or not self.named_rows:
            return 0
        rows = ([row.cells[column] for column in ratings] for row in self.table.rows)
        return sum(all(cell != "0" and not is_placeholder(cell) for cell in cells) for cells in rows)

    @property
    def is_worksheet(self) -> bool:
        return self.named_rows > 0 and self.table.header.score >= 5 and not self.columns.name_is_guessed

    @property
    def merit(self) -> tuple[float, ...]:
        sheet = self.table.sheet
        is_sample = any(name in squash(sheet.name) for name in SAMPLE_NAMES)
        return (
            self.is_worksheet,
            not sheet.hidden,
            self.is_worksheet and not is_sample and self.named_rows > 1,
            self.rated_rows > 0,
            not is_sample,
            self.rated_rows,
            self.table.header.score,
            bool(self.table.rows),
        )


def examine(sheet: Sheet, scale: Scale | None) -> Candidate:
    table = read_table(sheet, find_header(sheet))
    return Candidate(table, map_columns(table, {}, scale))


def find_named(sheets: list[Sheet], name: str) -> int:
    names = [sheet.name for sheet in sheets]
    if name in names:
        return names.index(name)
    folded = [clean(name).casefold() for name in names]
    if clean(name).casefold() in folded:
        return folded.index(clean(name).casefold())
    known = f"The sheets are {', '.join(map(quoted, names))}." if any(names) else "A CSV file has no sheets."
    raise InputError("sheet", f"There is no sheet {quoted(name)}. {known}")
