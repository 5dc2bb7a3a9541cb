"""Writes one table to a sheet, ready to filter and to print."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

A4 = 9
INK, MUTED, AGREED_FILL = "#1F3A5F", "#5B6573", "#DDE8F6"
# Excel shows no dates before this one.
FIRST_DATE = date(1900, 3, 1)


@dataclass(frozen=True)
class Heading:
    text: str
    width: int
    is_number: bool = False


class Agreed(float):
    """A rating that is shown as agreed."""


class TableWriter:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        number = {"valign": "top", "align": "center"}
        self.text = workbook.add_format({"valign": "top", "align": "left", "text_wrap": True, "num_format": "@"})
        self.number = workbook.add_format(number)
        self.agreed = workbook.add_format(number | {"bold": True, "bg_color": AGREED_FILL})
        self.date = workbook.add_format(number | {"num_format": "yyyy-mm-dd"})
        self.title = workbook.add_format({"bold": True, "font_size": 16, "font_color": INK})
        self.note = workbook.add_format({"font_color": MUTED})
        heading = {"bold": True, "font_color": "white", "bg_color": INK, "text_wrap": True, "valign": "top"}
        self.headings = {
            False: workbook.add_format(heading | {"align": "left"}),
            True: workbook.add_format(heading | {"align": "center"}),
        }

    def add_sheet(
        self, name: str, title: str, notes: Sequence[str], headings: Sequence[Heading], rows: Iterable[Sequence[Any]]
    ) -> Worksheet:
        sheet = self.workbook.add_worksheet(name)
        sheet.write_string(0, 0, title, self.title)
        sheet.set_row(0, 26)
        for row, note in enumerate(notes, 1):
            sheet.write_string(row, 0, note, self.note)
        top = bottom = len(notes) + 1
        for column, heading in enumerate(headings):
            sheet.set_column(column, column, heading.width, self.number if heading.is_number else self.text)
            sheet.write_string(top, column, heading.text, self.headings[heading.is_number])
        sheet.set_row(top, 48)
        for bottom, cells in enumerate(rows, top + 1):
            for column, value in enumerate(cells):
                if value is not None and value != "":
                    self._write_cell(sheet, bottom, column, value)
        sheet.autofilter(top, 0, bottom, len(headings) - 1)
        sheet.freeze_panes(top + 1, 1)
        _set_up_printing(sheet, top, sum(heading.width for heading in headings))
        return sheet

    def _write_cell(self, sheet: Worksheet, row: int, column: int, value: Any) -> None:
        if isinstance(value, str):
            sheet.write_string(row, column, value)
        elif isinstance(value, Agreed):
            sheet.write_number(row, column, value, self.agreed)
        elif isinstance(value, date) and value >= FIRST_DATE:
            sheet.write_datetime(row, column, value, self.date)
        elif isinstance(value, date) or (isinstance(value, float) and float(f"{value:.16g}") != value):
            # A number cell keeps 16 digits, and a weight must come back exactly.
            sheet.write_string(row, column, str(value))
        else:
            sheet.write_number(row, column, value)


def _set_up_printing(sheet: Worksheet, header_row: int, width: int) -> None:
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.fit_to_pages(width // 320 + 1, 0)
    sheet.repeat_rows(header_row)
    sheet.repeat_columns(0)
    sheet.hide_gridlines(0)
    sheet.set_footer("&L&A&R&P / &N")
