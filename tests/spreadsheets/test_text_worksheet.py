import io
import re
from datetime import date
from zipfile import ZipFile

from xlsxwriter import Workbook

from apps.spreadsheets.study_workbook import new_workbook
from apps.spreadsheets.workbook.table_writer import Agreed, Heading, TableWriter

HEADINGS = [Heading("Text", 9), Heading("Number", 9, is_number=True), Heading("Any", 9)]
ROWS = [("7", 7, Agreed(7)), ("7", 7.0, date(2030, 1, 31)), (None, 0.1 + 0.2, "a < b"), ("a < b", 7, "7")] * 2


class CellByCell(TableWriter):
    def _write_row(self, sheet, row, cells):
        for column, value in enumerate(cells):
            if value is not None:
                self._write_cell(sheet, row, column, value)


def parts(make_workbook, writer_class):
    stream = io.BytesIO()
    with make_workbook(stream) as workbook:
        writer = writer_class(workbook)
        for name in ("One", "Two"):
            writer.add_sheet(name, "Title", ["Note"], HEADINGS, ROWS)
    archive = ZipFile(stream)
    names = [name for name in archive.namelist() if name.startswith("xl/")]
    return {name: re.sub(rb' spans="[\d:]+"', b"", archive.read(name)) for name in names}


def test_the_quick_way_writes_the_bytes_that_the_library_writes():
    assert parts(new_workbook, TableWriter) == parts(Workbook, CellByCell)
