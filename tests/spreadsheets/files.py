"""Builds the files that the tests read."""

import csv
import io
import zipfile
from datetime import date

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P
from xlsxwriter.utility import xl_cell_to_rowcol

from apps.engine.study import parse_study
from apps.spreadsheets.formats.sheet import Merge, Sheet
from apps.spreadsheets.reading import Choices, read_file
from apps.spreadsheets.recognition.reader import read_worksheet

HEADER = ["Failure mode", "Severity", "Occurrence", "Detection"]
ROWS = [HEADER, ["Leak", 7, 3, 4], ["Crack", 9, 2, 5]]
RATINGS = [("Leak", "7 3 4"), ("Crack", "9 2 5")]


def csv_file(rows, separator=",", encoding="utf-8"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(rows)
    return stream.getvalue().encode(encoding)


def xlsx_file(rows=None, *, sheets=None, finish=lambda workbook, sheet: None):
    """`finish` is given the workbook and its last sheet."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as workbook:
        for name, cells in (sheets or {"Sheet": rows}).items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(cells):
                sheet.write_row(number, 0, row)
        finish(workbook, sheet)
    return stream.getvalue()


def xls_file(rows, finish=lambda sheet: None):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, xlwt.easyxf(num_format_str="yyyy-mm-dd" * isinstance(value, date)))
    finish(sheet)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def ods_file(rows, finish=lambda table: None):
    document = OpenDocumentSpreadsheet()
    table = Table(name="Sheet")
    for row in rows:
        table.addElement(ods_row(row))
    finish(table)
    document.spreadsheet.addElement(table)
    stream = io.BytesIO()
    document.write(stream)
    return stream.getvalue()


def ods_row(values, **attributes):
    row = TableRow(**attributes)
    for value in values:
        row.addElement(value if hasattr(value, "qname") else ods_cell(value))
    return row


def ods_cell(value, **attributes):
    if isinstance(value, date):
        return TableCell(valuetype="date", datevalue=value.isoformat(), **attributes)
    if isinstance(value, int | float):
        return TableCell(valuetype="float", value=value, **attributes)
    cell = TableCell(**attributes)
    for line in value.splitlines():
        cell.addElement(P(text=line))
    return cell


def with_part(data, name, change):
    """The zip archive with one part changed."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for part in source.namelist():
            target.writestr(part, change(source.read(part)) if part == name else source.read(part))
    return stream.getvalue()


def read(source, **choices):
    """Reads bytes, CSV text or rows, and checks that the engine accepts the result."""
    if isinstance(source, list):
        source = csv_file(source)
    reading = read_file(source.encode() if isinstance(source, str) else source, choices=Choices(**choices))
    parse_study(reading.document)
    return reading


def modes(reading):
    return reading.document["failure_modes"]


def ratings(reading):
    """Each failure mode's name and agreed ratings in the scale's order, with - for a gap."""
    codes = parse_study(reading.document).scale.codes
    return [
        (mode["name"], " ".join(mode.get("agreed", {}).get(code, "-") for code in codes)) for mode in modes(reading)
    ]


def roles(reading):
    return [column.role for column in reading.layout.columns]


def said(reading, row=None):
    """The warnings about one row, or about the whole file."""
    return " ".join(warning.message for warning in reading.warnings if warning.row == row)


def left_out(reading):
    return [warning.row for warning in reading.warnings if warning.left_out]


def read_sheets(sheets, merges=(), **choices):
    """Reads sheets given as CSV text, without the cost of a workbook. `merges` are those of the first, as "A2:A3"."""
    built = [Sheet(name, list(csv.reader(text.splitlines()))) for name, text in sheets.items()]
    for area in merges:
        first, last = (xl_cell_to_rowcol(corner) for corner in area.split(":"))
        built[0].merges.append(Merge(*first, *last))
    reading = read_worksheet(built, "Title", Choices(**choices))
    parse_study(reading.document)
    return reading
