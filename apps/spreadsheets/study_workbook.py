"""Riskroom's own workbook: the sheets that hold a whole study, and that import to the same study again."""

from collections.abc import Callable
from functools import partial
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from apps.engine.study import parse_study
from apps.spreadsheets.workbook.writing import write_sheets

Attributes = list[tuple[str, str | int]]


class TextWorksheet(Worksheet):
    """Closes the two ways in which XlsxWriter still interprets text: "{=…}" as a formula and "<r>…</r>" as XML."""

    def __init__(self, on_step: Callable[[], None]) -> None:
        super().__init__()
        self.on_step = on_step
        on_step()
        self.add_write_handler(str, _write_text)

    def _write_string(self, row: int, col: int, string: str, cell_format: Any = None) -> int:
        if string.startswith("<r>") and string.endswith("</r>"):
            string += " "
        return super()._write_string(row, col, string, cell_format)

    def _assemble_xml_file(self) -> None:
        super()._assemble_xml_file()
        self.on_step()

    # A cell's attributes are its address and the number of its format. Escaping them takes a fifth of the time.
    def _xml_number_element(self, number: float, attributes: Attributes) -> None:
        self.fh.write(f"<c{_unescaped(attributes)}><v>{number:.16G}</v></c>")

    def _xml_string_element(self, index: int, attributes: Attributes) -> None:
        self.fh.write(f'<c{_unescaped(attributes)} t="s"><v>{index}</v></c>')


def _unescaped(attributes: Attributes) -> str:
    text = ""
    for key, value in attributes:
        text += f' {key}="{value}"'
    return text


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: Any) -> int:
    return sheet.write_string(row, column, text, *style) if text else sheet.write_blank(row, column, None, *style)


def new_workbook(stream: IO[bytes], on_step: Callable[[], None] = lambda: None) -> Workbook:
    """A workbook in which text stays text, on every sheet that is added to it.

    `on_step` is called when a sheet is begun, and when it has been packed.
    """
    workbook = Workbook(stream, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    workbook.worksheet_class = partial(TextWorksheet, on_step)
    return workbook


def write_study_sheets(workbook: Workbook, document: dict[str, Any]) -> None:
    """Adds the sheets FMEA, Ratings, Team, Actions, Scale and Study, and a hidden one for noticing edits."""
    write_sheets(workbook, parse_study(document))
