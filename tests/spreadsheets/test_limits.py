import pytest

from apps.engine.errors import InputError
from apps.spreadsheets import limits
from apps.spreadsheets.reading import read_file
from tests.spreadsheets.files import (
    HEADER,
    RATINGS,
    ROWS,
    csv_file,
    modes,
    ods_cell,
    ods_file,
    ods_row,
    ratings,
    read,
    with_part,
    xls_file,
    xlsx_file,
)

SHEET = "xl/worksheets/sheet1.xml"


def far_corner_xlsx(cell=b'<c r="XFD1048576"><v>1</v></c>'):
    end = b'<row r="1048576">%b</row></sheetData>' % cell
    return with_part(xlsx_file(ROWS), SHEET, lambda xml: xml.replace(b"</sheetData>", end))


def far_corner_ods(table):
    table.addElement(ods_row([""], numberrowsrepeated=1_048_572))
    table.addElement(ods_row([ods_cell("", numbercolumnsrepeated=16_383), "x"]))


def test_a_file_past_the_size_limit_is_refused():
    with pytest.raises(InputError, match="20 MB"):
        read_file(b"x" * (limits.MAX_FILE_BYTES + 1))


def test_the_last_allowed_row_is_read():
    assert len(modes(read_file(csv_file([HEADER, *[ROWS[1]] * limits.MAX_ROWS])))) == limits.MAX_ROWS


@pytest.mark.parametrize("count", [limits.MAX_ROWS + 1, 5 * limits.MAX_ROWS])
def test_more_rows_are_refused(count):
    with pytest.raises(InputError, match="more than 20,000 rows"):
        read_file(csv_file([HEADER, *[ROWS[1]] * count]))


@pytest.mark.parametrize(
    ("build", "cell"),
    [
        (far_corner_xlsx, "XFD1048576"),
        (lambda: xls_file(ROWS, lambda sheet: sheet.write(65_535, 255, "x")), "IV65536"),
        (lambda: ods_file(ROWS, far_corner_ods), "XFD1048576"),
        (lambda: b"\n" * 100_000 + b"x", "A50001"),
    ],
)
def test_a_stray_cell_at_the_far_corner_is_named(build, cell):
    with pytest.raises(InputError, match=f"reach to {cell}"):
        read_file(build())


def test_a_far_cell_that_the_survey_misses_does_not_end_this_process():
    with pytest.raises(InputError, match="too large"):
        read_file(far_corner_xlsx(b"<c r='XFD1048576'><v>1</v></c>"))


def test_a_far_cell_that_is_only_formatted_does_no_harm():
    assert ratings(read(far_corner_xlsx(b'<c r="XFD1048576" s="0"/>'))) == RATINGS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (lambda: ods_row(["x"], numberrowsrepeated=30_000), "20,000 rows"),
        (lambda: ods_row([ods_cell("x", numbercolumnsrepeated=10**9)], numberrowsrepeated=10**9), "reach to"),
        (lambda: ods_row([ods_cell("x" * 9_000, numbercolumnsrepeated=50)], numberrowsrepeated=9_000), "characters"),
    ],
)
def test_repeated_ods_cells_are_counted_before_they_are_expanded(row, cause):
    with pytest.raises(InputError, match=cause):
        read_file(ods_file(ROWS, lambda table: table.addElement(row())))


def test_an_archive_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_file(with_part(xlsx_file(ROWS), SHEET, lambda xml: xml + b" " * limits.MEGABYTE))


@pytest.mark.parametrize(("build", "part"), [(xlsx_file, "xl/workbook.xml"), (ods_file, "content.xml")])
def test_xml_entities_are_refused(build, part):
    data = with_part(build(ROWS), part, lambda xml: xml.replace(b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>', 1))
    with pytest.raises(InputError, match="damaged"):
        read_file(data)
