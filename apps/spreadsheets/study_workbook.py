"""Riskroom's own workbook: the sheets that hold a whole study, and that import to the same study again."""

from collections.abc import Callable
from functools import partial
from typing import IO, Any

from xlsxwriter import Workbook

from apps.engine.study import parse_study
from apps.spreadsheets.text_worksheet import TextWorksheet
from apps.spreadsheets.workbook.writing import write_sheets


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
