"""Reads a study file, a spreadsheet or a document's tables into a study file, and says whatever was doubtful."""

import re
from dataclasses import replace

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study import parse_study
from apps.spreadsheets.formats.delimited import read_delimited
from apps.spreadsheets.formats.sheet import FILE, Sheet, check_file_size
from apps.spreadsheets.formats.signatures import decode_text, is_workbook, read_document, read_marked_up, read_workbook
from apps.spreadsheets.glossary import in_english_words
from apps.spreadsheets.layout import ROLES, Choices, Column, Layout, LayoutError, Reading, RowWarning
from apps.spreadsheets.recognition.cells import clean
from apps.spreadsheets.recognition.header import is_header
from apps.spreadsheets.recognition.reader import read_tables, read_worksheet
from apps.spreadsheets.study_json import parse_json
from apps.spreadsheets.workbook.names import FMEA
from apps.spreadsheets.workbook.reader import is_study_workbook, read_study_workbook, without_result_sheets

__all__ = ["ROLES", "Choices", "Column", "Layout", "LayoutError", "Reading", "RowWarning", "read_file"]

JSON_START = re.compile(r"""\s*(\{\s*(["'}/]|\w+\s*:|$)|\[\s*([\[\]{"]|\d+\s*[,\]]|$))""")
# A study file with something in front, such as a comment, should get an error about JSON and not about columns.
STUDY_MARK = re.compile(r'"format"\s*:\s*"riskroom-study"', re.IGNORECASE)
OWN_WORKBOOK = Translatable(
    "A Riskroom workbook states its own scale and layout, so your choices of them were not used."
)
STUDY_FILE = Translatable("A study file states its own scale and layout, so your choices of them were not used.")
DEFAULT_TITLE = "Imported FMEA"


def read_file(data: bytes, filename: str = "", choices: Choices | None = None) -> Reading:
    """The format is told by content. The file's name only gives a worksheet its title."""
    check_file_size(data)
    choices = choices or Choices()
    if (tables := read_document(data)) is not None:
        return read_tables(tables, _title(filename), choices)
    if is_workbook(data):
        return _read_sheets(in_english_words(read_workbook(data, without_result_sheets)), _title(filename), choices)
    decoded = decode_text(data)
    if JSON_START.match(decoded.text) or STUDY_MARK.search(decoded.text[:2000]):
        reading = _read_study_file(decoded.text, choices)
    elif (tables := read_marked_up(decoded.text)) is not None:
        reading = read_tables(tables, _title(filename), choices)
    else:
        reading = read_worksheet([read_delimited(decoded.text, is_header)], _title(filename), choices)
    if decoded.doubt:
        reading.warnings.insert(0, RowWarning(None, decoded.doubt))
    return reading


def _read_sheets(sheets: list[Sheet], title: str, choices: Choices) -> Reading:
    if not is_study_workbook(sheets) or (choices.sheet or FMEA).strip().casefold() != FMEA.casefold():
        return read_worksheet(sheets, title, choices)
    reading = read_study_workbook(sheets)
    reading.warnings += _unused_choices(replace(choices, sheet=None), OWN_WORKBOOK)
    return reading


def _read_study_file(text: str, choices: Choices) -> Reading:
    document = parse_json(text)
    if not isinstance(document, dict):
        raise InputError(FILE, Translatable("A study file holds one JSON object, not a list."))
    warnings = [RowWarning(None, warning) for warning in parse_study(document).warnings]
    return Reading(document, warnings + _unused_choices(choices, STUDY_FILE))


def _unused_choices(choices: Choices, remark: str) -> list[RowWarning]:
    if not (choices.sheet or choices.scale or choices.backwards or choices.columns or choices.other_sheets):
        return []
    return [RowWarning(None, remark)]


def _title(filename: str) -> str:
    name = re.split(r"[/\\]", filename.encode("utf-8", "replace").decode())[-1]
    return clean(re.sub(r"\.\w{1,5}$", "", name))[:MAX_NAME_LENGTH] or DEFAULT_TITLE
