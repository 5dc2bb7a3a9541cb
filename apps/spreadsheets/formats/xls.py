"""Excel 97-2003 workbooks, measured before calamine reads them."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.spreadsheets import limits
from apps.spreadsheets.formats.isolation import read_in_child
from apps.spreadsheets.formats.number_formats import Show, note_shown, padding_styles
from apps.spreadsheets.formats.sheet import FILE, Sheet, check_extent, check_sheet_count, password_protected

WORKBOOK_START = b"\x09\x08\x10\x00\x00\x06\x05\x00"
BEGIN, END, SHEET_NAME, COLUMN_FORMAT = 0x809, 0x0A, 0x85, 0x7D
NUMBER_FORMAT, STYLE, SEVERAL_NUMBERS = 0x41E, 0xE0, 0xBD
CELL_RECORDS = {0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
MAX_RECORD_BYTES = 8224
LAST_COLUMN = 255


@dataclass
class Survey:
    name: str
    height: int = 0
    width: int = 0
    hidden_columns: set[int] = field(default_factory=set)
    formats: dict[tuple[int, int], Show] = field(default_factory=dict)


def read_xls(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise password_protected()
    if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book", "WORKBOOK", "BOOK")):
        raise InputError(
            FILE, Translatable("This is an older Office file, and not a workbook. Save it as docx or xlsx.")
        )
    surveys = {survey.name: survey for survey in _survey(data)}
    cells = 0
    for survey in surveys.values():
        check_extent(survey.name, survey.height, survey.width, cells)
        cells += survey.height * survey.width
    sheets = read_in_child("excel", data, skipped=[])
    for sheet in sheets:
        if sheet.name in surveys:
            sheet.hidden_columns = surveys[sheet.name].hidden_columns
            note_shown(sheet, surveys[sheet.name].formats)
    return sheets


def _survey(data: bytes) -> Iterator[Survey]:
    """Spreadsheet programs store the records in one piece. Where they are not, the memory cap is the only guard."""
    origin = data.find(WORKBOOK_START)
    if origin < 0:
        return
    entries = [body for kind, body in _records(data, origin) if kind == SHEET_NAME and len(body) > 8]
    check_sheet_count(len(entries))
    styles = _styles(data, origin)
    for offset, entry in {int.from_bytes(entry[:4], "little"): entry for entry in entries}.items():
        name = entry[8:].decode("utf-16-le" if entry[7] & 1 else "latin-1", "replace")
        yield _survey_sheet(name, data, origin + offset, styles)


def _styles(data: bytes, origin: int) -> dict[int, Show]:
    codes = {}
    used = []
    for kind, body in _records(data, origin):
        if kind == NUMBER_FORMAT and len(body) > 5:
            encoding = "utf-16-le" if body[4] & 1 else "latin-1"
            codes[int.from_bytes(body[:2], "little")] = body[5:].decode(encoding, "replace")
        elif kind == STYLE:
            used.append(int.from_bytes(body[2:4], "little"))
    return padding_styles(used, codes)


def _survey_sheet(name: str, data: bytes, start: int, styles: dict[int, Show]) -> Survey:
    survey = Survey(name)
    for kind, body in _records(data, start):
        if kind in CELL_RECORDS and len(body) >= 4:
            row, column = struct.unpack_from("<HH", body)
            survey.height, survey.width = max(survey.height, row + 1), max(survey.width, column + 1)
            if survey.height > limits.MAX_ROW_NUMBER:
                break
            places = range(4, len(body) - 2, 6) if kind == SEVERAL_NUMBERS else [4]
            for nth, place in enumerate(places):
                if show := styles.get(int.from_bytes(body[place : place + 2], "little")):
                    survey.formats[row, column + nth] = show
        elif kind == COLUMN_FORMAT and len(body) >= 10 and body[8] & 1:
            first, last = struct.unpack_from("<HH", body)
            survey.hidden_columns.update(range(first, min(last, LAST_COLUMN) + 1))
    return survey


def _records(data: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    if data[position : position + 2] != BEGIN.to_bytes(2, "little"):
        return
    while position + 4 <= len(data):
        kind, size = struct.unpack_from("<HH", data, position)
        if kind == END or size > MAX_RECORD_BYTES:
            return
        yield kind, data[position + 4 : position + 4 + size]
        position += 4 + size
