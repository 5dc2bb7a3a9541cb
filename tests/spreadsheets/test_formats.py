import codecs
import io
import json
import zipfile
from datetime import date

import openpyxl
import pytest
from odf.office import Annotation
from odf.table import CoveredTableCell
from odf.text import P

from apps.engine.errors import InputError
from apps.spreadsheets.reading import read_file
from tests.spreadsheets.files import (
    HEADER,
    RATINGS,
    ROWS,
    csv_file,
    modes,
    ods_cell,
    ods_file,
    ratings,
    read,
    said,
    with_part,
    xls_file,
    xlsx_file,
)

STUDY = {"format": "riskroom-study", "version": 1, "title": "Pumpe", "failure_modes": [{"id": "a", "name": "Öl"}]}


def archive(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name in names:
            target.writestr(name, "text")
    return stream.getvalue()


@pytest.mark.parametrize("build", [csv_file, xlsx_file, xls_file, ods_file])
def test_each_format_is_recognised_whatever_the_file_is_called(build):
    rows = [[*HEADER, "Action", "Due"], ["Leak", 7, 3, 4, "Seal it", date(2030, 3, 4)], ROWS[2]]
    reading = read_file(build(rows), "C:\\FMEA\\Pump line.xlsx")
    assert ratings(reading) == RATINGS
    assert modes(reading)[0]["actions"][0]["due"] == "2030-03-04"
    assert reading.document["title"] == "Pump line"


def test_a_workbook_with_macros_is_read():
    kinds = (b"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main")
    assert ratings(read(with_part(xlsx_file(ROWS), "[Content_Types].xml", lambda xml: xml.replace(*kinds)))) == RATINGS


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encoding_and_separator_change_nothing(separator, encoding):
    rows = [HEADER, ["Größe, Maß; “Öl”", 7, 3, 4], ["Fuite légère", 9, 2, 5]]
    assert read(csv_file(rows, separator, encoding)).document == read(rows).document


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("密封圈漏油", "gbk"),
        ("漏油", "gb18030"),
        ("نشت روغن از پمپ", "cp1256"),
        ("Vedação não está íntegra", "cp1252"),
        ("Größe überschritten", "mac_roman"),
        ("Größe überschritten", "cp850"),
        ("Утечка масла через уплотнение", "cp1251"),
    ],
)
def test_a_legacy_code_page_is_found_from_one_cell_and_stated(name, encoding):
    reading = read(csv_file([HEADER, [name, 7, 3, 4]], encoding=encoding))
    assert ratings(reading) == [(name, "7 3 4")]
    assert "does not name its encoding" in said(reading)


def test_many_commas_in_a_semicolon_file_do_not_pass_for_separators():
    assert (
        ratings(read("Failure mode;S;O;D\n" + "Wet, hot, old, bent, dry;7,0;3,0;4,0\n" * 3))
        == [("Wet, hot, old, bent, dry", "7 3 4")] * 3
    )


def test_damaged_utf8_is_refused_with_its_line():
    with pytest.raises(InputError, match=r"line 3: .*UTF-8.*damaged"):
        read(codecs.BOM_UTF8 + b"Failure mode,S,O,D\nLeak,1,2,3\nCr\xffack,1,2,3")


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\r\nFailure mode;S;O;D\r\nLeak;7;3;4\r\nCrack;9;2;5",
        "Failure mode,S,O,D\rLeak,7,3,4\rCrack,9,2,5\r\x1a",
        'Failure mode, S, O, D\n"Leak", "7", 3, 4\nCrack , 9, 2, 5',
        "Failure mode,S,O,D\nLeak,7,3,4\nCrack,9,2,5\n" + ",,,\n" * 200_000,
        "".join(line + "," * 16_000 + "\n" for line in ("Failure mode,S,O,D", "Leak,7,3,4", "Crack,9,2,5")),
    ],
    ids=["declared separator", "old line ends", "spaces", "formatted rows", "formatted columns"],
)
def test_csv_is_read_as_programs_write_it(text):
    assert ratings(read(text)) == RATINGS


@pytest.mark.parametrize("last", ["Dent,1,1,1", 'Dent 2",1,1,1'])
def test_an_open_quotation_mark_does_not_swallow_rows(last):
    with pytest.raises(InputError, match="row 3: A quotation mark"):
        read(f'Failure mode,S,O,D\nLeak,7,3,4\n"Crack,9,2,5\n{last}\n')


def test_formulas_give_their_results_and_errors_are_named():
    def finish(workbook, sheet):
        sheet.write_formula(1, 1, "=3+4", None, 7.000000000000001)
        sheet.write_formula(2, 1, "=1/0", None, "#DIV/0!")

    reading = read(xlsx_file(ROWS, finish=finish))
    assert ratings(reading) == [("Leak", "7 3 4"), ("Crack", "- 2 5")]
    assert "#DIV/0!" in said(reading, 3)


def test_a_formula_that_was_never_calculated_is_named():
    workbook, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER, ["Leak", 7, 3, "=2+2"], ROWS[2]):
        workbook.active.append(row)
    workbook.save(stream)
    assert "Detection is a formula without a stored result" in said(read(stream.getvalue()), 2)


def test_ods_gives_merged_and_repeated_cells_but_not_comments():
    name = ods_cell("Leak", numberrowsspanned=2)
    name.addElement(Annotation())
    name.lastChild.addElement(P(text="Ask the supplier"))
    rows = [
        ["Failure mode", "Cause", "S", "O", "D"],
        [name, "Wear", ods_cell(7, numberrowsspanned=2), ods_cell(3, numbercolumnsrepeated=2)],
        [CoveredTableCell(), "Dirt", CoveredTableCell(), 2, 5, ods_cell("", numbercolumnsrepeated=16_000)],
    ]
    assert ratings(read(ods_file(rows))) == [("Leak", "7 3 3"), ("Leak", "7 2 5")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_study_file_is_read_in_any_encoding(encoding):
    reading = read(f"\r\n\r\n{json.dumps(STUDY, ensure_ascii=False)}".encode(encoding))
    assert (reading.document, reading.layout) == (STUDY, None)


def test_a_study_file_passes_on_the_engines_warnings_and_says_that_it_keeps_its_scale():
    reading = read(json.dumps(STUDY | {"customer": "x"}), scale="1-5")
    assert "customer" in said(reading)
    assert "were not used" in said(reading)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (bytes(range(32)) * 9, "neither text nor a workbook"),
        (b"<html><p>Failure mode, severity</p></html>", "has no table"),
        (archive("word/document.xml"), "document is damaged"),
        (archive("xl/workbook.bin"), "xlsb"),
        (archive("notes.txt"), "zip archive"),
        (xlsx_file(ROWS)[:900], "damaged"),
        (xls_file(ROWS)[:-300].replace(b"\x09\x08", b"\xff\xff"), "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"[1, 2]", "not a list"),
        (b"// notes\n" + json.dumps(STUDY).encode(), "line 1, column 1: This is not valid JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_file_is_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_file(data)
