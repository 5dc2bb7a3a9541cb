"""Riskroom's own workbook: the sheets that hold a whole study, and that import to the same study again."""

from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from apps.engine.study import parse_study
from apps.spreadsheets.workbook.writing import write_sheets


class TextWorksheet(Worksheet):
    """Closes the two ways in which XlsxWriter still interprets text: "{=…}" as a formula and "<r>…</r>" as XML."""

    def __init__(self) -> None:
        super().__init__()
        self.add_write_handler(str, _write_text)

    def _write_string(self, row: int, col: int, string: str, cell_format: Any = None) -> int:
        if string.startswith("<r>") and string.endswith("</r>"):
            string += " "
        return super()._write_string(row, col, string, cell_format)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: Any) -> int:
    return sheet.write_string(row, column, text, *style) if text else sheet.write_blank(row, column, None, *style)


def new_workbook(stream: IO[bytes]) -> Workbook:
    """A workbook in which text stays text, on every sheet that is added to it."""
    workbook = Workbook(stream, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    workbook.worksheet_class = TextWorksheet
    return workbook


def write_study_sheets(workbook: Workbook, document: dict[str, Any]) -> None:
    """Adds the sheets FMEA, Ratings, Team, Actions, Scale and Study, and a hidden one for noticing edits."""
    write_sheets(workbook, parse_study(document))
