"""Writes one table to a sheet, ready to filter and to print."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from apps.spreadsheets.text_worksheet import TextWorksheet

A4 = 9
INK, MUTED, RULE, AGREED_FILL = "#1F3A5F", "#5B6573", "#C5CCD6", "#DDE8F6"
LINE_HEIGHT, MAX_ROW_HEIGHT = 15, 409
# Excel shows no dates before this one.
FIRST_DATE = date(1900, 3, 1)


@dataclass(frozen=True)
class Heading:
    text: str
    width: int
    is_number: bool = False
    is_hidden: bool = False


class Agreed(float):
    """A rating that is shown as agreed."""


# A column with its cells, from the top.
Filled = tuple[Heading, Sequence[Any]]


def if_used(heading: Heading, cells: Sequence[Any]) -> list[Filled]:
    """A column that stays out of the way of a study that has nothing to put in it."""
    return [(heading, cells)] if any(cells) else []


class TableWriter:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        # Most values come again and again. Their cells, by type and value.
        self._written: dict[type, dict[Any, Any]] = defaultdict(dict)
        cell = {"valign": "top", "border": 1, "border_color": RULE}
        number = cell | {"align": "center"}
        self.text = workbook.add_format(cell | {"align": "left", "text_wrap": True})
        self.number = workbook.add_format(number)
        self.agreed = workbook.add_format(number | {"bold": True, "bg_color": AGREED_FILL})
        self.date = workbook.add_format(number | {"num_format": "yyyy-mm-dd"})
        self.title = workbook.add_format({"bold": True, "font_size": 16, "font_color": INK})
        self.note = workbook.add_format({"font_color": MUTED})
        heading = cell | {"bold": True, "font_color": "white", "bg_color": INK, "text_wrap": True}
        self.headings = {
            False: workbook.add_format(heading | {"align": "left"}),
            True: workbook.add_format(heading | {"align": "center"}),
        }

    def add_columns(self, name: str, title: str, notes: Sequence[str], columns: Sequence[Filled]) -> Worksheet:
        rows = zip(*(cells for _heading, cells in columns), strict=True)
        return self.add_sheet(name, title, notes, [heading for heading, _cells in columns], rows)

    def add_sheet(
        self, name: str, title: str, notes: Sequence[str], headings: Sequence[Heading], rows: Iterable[Sequence[Any]]
    ) -> Worksheet:
        sheet = self.workbook.add_worksheet(name)
        sheet.write_string(0, 0, title, self.title)
        sheet.set_row(0, 26, self.title)
        for row, note in enumerate(notes, 1):
            sheet.write_string(row, 0, note, self.note)
            sheet.set_row(row, 18, self.note)
        top = bottom = len(notes) + 1
        for column, heading in enumerate(headings):
            style = self.number if heading.is_number else self.text
            sheet.set_column(column, column, heading.width, style, {"hidden": heading.is_hidden})
            sheet.write_string(top, column, heading.text, self.headings[heading.is_number])
        # The header has one more line, for its filter buttons.
        sheet.set_row(top, _height([heading.text for heading in headings], headings) + LINE_HEIGHT)
        for bottom, cells in enumerate(rows, top + 1):
            if (height := _height(cells, headings)) > LINE_HEIGHT:
                sheet.set_row(bottom, min(height, MAX_ROW_HEIGHT))
            self._write_row(sheet, bottom, cells)
        sheet.autofilter(top, 0, bottom, len(headings) - 1)
        sheet.freeze_panes(top + 1, 1)
        _set_up_printing(sheet, top, sum(heading.width for heading in headings))
        return sheet

    def _write_row(self, sheet: TextWorksheet, row: int, cells: Sequence[Any]) -> None:
        repeated = {}
        for column, value in enumerate(cells):
            if value is None or value == "":
                continue
            written = self._written[type(value)]
            if value in written:
                repeated[column] = written[value]
                continue
            self._write_cell(sheet, row, column, value)
            if cell := sheet.cell_at(row, column):
                written[value] = cell
        sheet.place_cells(row, repeated)

    def _write_cell(self, sheet: Worksheet, row: int, column: int, value: Any) -> None:
        if isinstance(value, str):
            sheet.write_string(row, column, value)
        elif isinstance(value, Agreed):
            sheet.write_number(row, column, value, self.agreed)
        elif isinstance(value, date) and value >= FIRST_DATE:
            sheet.write_datetime(row, column, value, self.date)
        elif isinstance(value, date) or (isinstance(value, float) and float(f"{value:.15g}") != value):
            # A number cell keeps 15 digits, and a weight must come back exactly.
            sheet.write_string(row, column, str(value))
        else:
            sheet.write_number(row, column, value)


def _height(cells: Sequence[Any], headings: Sequence[Heading]) -> int:
    """An estimate, because not every spreadsheet program fits rows to wrapped text when it opens a file."""
    lines = 1
    for cell, heading in zip(cells, headings, strict=True):
        is_long = isinstance(cell, str) and (len(cell) >= heading.width or not cell.isascii() or "\n" in cell)
        if is_long and not heading.is_hidden:
            lines = max(lines, count_lines(cell, heading.width))
    return LINE_HEIGHT * lines


def count_lines(text: str, width: int) -> int:
    if text.isascii() and "\n" not in text:
        return 1 if len(text) < width else math.ceil(len(text) / (width * 0.85))
    # Chinese characters are twice as wide as Latin ones, and three bytes long.
    lengths = (len(line) + (len(line.encode()) - len(line)) // 2 for line in text.split("\n"))
    return sum(1 if length < width else math.ceil(length / (width * 0.85)) for length in lengths)


def _set_up_printing(sheet: Worksheet, header_row: int, width: int) -> None:
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.fit_to_pages(width // 320 + 1, 0)
    sheet.repeat_rows(header_row)
    sheet.repeat_columns(0)
    sheet.hide_gridlines(2)
    sheet.set_footer("&L&A&R&P / &N")
