"""Excel 97-2003 workbooks, measured before calamine reads them."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from apps.engine.errors import InputError
from apps.spreadsheets import limits
from apps.spreadsheets.formats.excel import password_protected, read_cells
from apps.spreadsheets.formats.sheet import Sheet, check_extent, check_sheet_count

WORKBOOK_START = b"\x09\x08\x10\x00\x00\x06\x05\x00"
BEGIN, END, SHEET_NAME, COLUMN_FORMAT = 0x809, 0x0A, 0x85, 0x7D
CELL_RECORDS = {0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
MAX_RECORD_BYTES = 8224
LAST_COLUMN = 255


@dataclass
class Survey:
    name: str
    height: int = 0
    width: int = 0
    hidden_columns: set[int] = field(default_factory=set)


def read_xls(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise password_protected()
    if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book", "WORKBOOK", "BOOK")):
        raise InputError("file", "This is an Office file but not a workbook. Copy its table into a spreadsheet.")
    surveys = {survey.name: survey for survey in _survey(data)}
    cells = 0
    for survey in surveys.values():
        check_extent(survey.name, survey.height, survey.width, cells)
        cells += survey.height * survey.width
    sheets = read_cells(data, skipped=[])
    for sheet in sheets:
        if sheet.name in surveys:
            sheet.hidden_columns = surveys[sheet.name].hidden_columns
    return sheets


def _survey(data: bytes) -> Iterator[Survey]:
    """Spreadsheet programs store the records in one piece. Where they are not, the memory cap is the only guard."""
    origin = data.find(WORKBOOK_START)
    if origin < 0:
        return
    entries = [body for kind, body in _records(data, origin) if kind == SHEET_NAME and len(body) > 8]
    check_sheet_count(len(entries))
    for offset, entry in {int.from_bytes(entry[:4], "little"): entry for entry in entries}.items():
        name = entry[8:].decode("utf-16-le" if entry[7] & 1 else "latin-1", "replace")
        yield _survey_sheet(name, data, origin + offset)


def _survey_sheet(name: str, data: bytes, start: int) -> Survey:
    survey = Survey(name)
    for kind, body in _records(data, start):
        if kind in CELL_RECORDS and len(body) >= 4:
            row, column = struct.unpack_from("<HH", body)
            survey.height, survey.width = max(survey.height, row + 1), max(survey.width, column + 1)
            if survey.height > limits.MAX_ROW_NUMBER:
                break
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
