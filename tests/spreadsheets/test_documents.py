"""Tables in Word, HTML and Markdown files. Most are parsed in this process, which is quicker."""

import io
from contextlib import suppress

import docx
import pytest
from hypothesis import given

from apps.engine.errors import InputError
from apps.spreadsheets import limits
from apps.spreadsheets.formats.child import markdown, web, word
from apps.spreadsheets.reading import Choices, read_file
from apps.spreadsheets.recognition.reader import read_tables
from tests.spreadsheets.files import RATINGS, ROWS, modes, ratings, read, with_part
from tests.spreadsheets.test_any_input import DAMAGE, damaged, seeded

PART = "word/document.xml"
BARS = "| Failure mode | S | O | D |\n|---|---|---|---|\n"
PAGE = """<table><tr><th>Failure mode<th>Cause<th>S<th>O<th>D
<tr><td rowspan=2>Leak<td>Wear<td rowspan=99>7<td>3<td>4<tr><td>Dirt<td>1<td>2</table>"""


def parsed(parser, text, **choices):
    return read_tables(parser.read(text.encode()), "Title", Choices(**choices))


def word_file(rows=ROWS, finish=lambda table: None):
    document, stream = docx.Document(), io.BytesIO()
    document.add_paragraph("Customer: Stores")
    document.add_heading("Pump")
    table = document.add_table(len(rows), len(rows[0]))
    for row, values in zip(table.rows, rows, strict=True):
        for cell, value in zip(row.cells, values, strict=True):
            cell.text = str(value)
    finish(table)
    document.save(stream)
    return stream.getvalue()


def test_a_word_table_gives_its_merges_and_the_text_above_it_the_header():
    def merge(table):
        for column in (0, 2):
            table.cell(1, column).merge(table.cell(2, column))

    rows = [["Failure mode", "Cause", "S", "O", "D"], ["Leak", "Wear", 7, 3, 4], ["", "Dirt", "", 1, 2]]
    reading = read(word_file(rows, merge))
    assert ratings(reading) == [("Leak", "7 3 4"), ("Leak", "7 1 2")]
    assert (reading.layout.sheet, reading.document["header"]) == ("Pump", {"customer": "Stores"})


def test_tracked_changes_read_as_accepted():
    cell = "<tc><p><del><r><delText>4</delText></r></del><ins><r><t>7</t></r></ins></p></tc>"
    xml = f"<document><tbl><tr>{cell}</tr><tr><trPr><del/></trPr>{cell}</tr></tbl></document>"
    assert word.read(xml.encode())[0].rows == [["7"]]


def test_a_page_gives_its_spans_also_inside_a_table_for_layout():
    reading = parsed(web, f"<table><tr><td>Menu<td>{PAGE}</table>", link=True)
    assert ratings(reading) == [("Leak", "7 3 4"), ("Leak", "7 1 2")]
    assert [row["mode"] for row in modes(reading)] == ["M1", "M1"]


def test_text_stays_text_and_scripts_are_not_text():
    page = PAGE.replace("Leak", "&lt;b&gt;=1+1<script>alert(1)</script><br>twice")
    assert modes(parsed(web, page))[0]["name"] == "<b>=1+1 twice"
    assert (
        modes(parsed(markdown, BARS + r"| **No** <part number> \| x<br>y | 7 | 3 | 4 |"))[0]["name"]
        == "No <part number> | x y"
    )


def test_a_documents_tables_come_in_together_but_not_its_summary_or_glossary():
    text = "Column|Meaning\n-|-\nID|Key\nItem|Part\nLine|Place\nFailure mode|How it fails\nEffect|What follows"
    for heading, row in (("Pump", "Leak|7|3|4"), ("Fan model exit", "Crack|9|2|5"), ("Top risks", "Leak|7|3|4")):
        text += f"\n\n## {heading}\n{BARS}|{row}|"
    reading = parsed(markdown, text)
    assert [(row["item"], row["name"]) for row in modes(reading)] == [("Pump", "Leak"), ("Fan model exit", "Crack")]
    assert reading.layout.other_sheets == {"Fan model exit": "part", "Top risks": "ignore"}


def test_a_document_about_something_else_is_refused():
    with pytest.raises(InputError, match="No column of failure modes"):
        parsed(markdown, "| Name | Description |\n|-|-|\n| port | Where it listens |")


@pytest.mark.parametrize(
    "text",
    [
        "Each failure mode is listed below.\nThe pump may leak.\nThe valve may stick.",
        "We list each failure mode, its cause, and what follows.\nThe pump may leak, or stop.\nSo may the fan.",
    ],
)
def test_prose_is_refused(text):
    with pytest.raises(InputError, match="running text"):
        read(text)


def test_a_markdown_table_with_lines_of_unequal_length_loses_no_cell():
    (row,) = modes(parsed(markdown, "Failure mode|S|O|D\n-|-\nLeak|7|3|4|Seen twice"))
    assert (row["agreed"], row["fields"]) == ({"S": "7", "O": "3", "D": "4"}, {"Column E": "Seen twice"})


def test_a_page_is_read_in_the_code_page_that_it_names():
    page = '<meta charset="euc-kr">' + PAGE.replace("Leak", "졔긍")
    assert ratings(read(page.encode("cp949")))[0] == ("졔긍", "7 3 4")


def test_a_rule_of_dashes_in_a_csv_cell_does_not_make_it_markdown():
    assert ratings(read('Failure mode,S,O,D,Remarks\nLeak,7,3,4,"a|b\n-|-\n1|2"\nCrack,9,2,5')) == RATINGS


@pytest.mark.parametrize(
    ("parser", "text", "cause"),
    [
        (web, "<div>" * 3000 + PAGE, "nested too deeply"),
        (web, "<table><tr>" + "<td colspan=999999999>x" * 50, "reach to"),
        (web, "<table></table>" * 201, "more than 200"),
        (word, "<a>" * 3000 + "</a>" * 3000, "damaged"),
        (word, '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "damaged"),
        (
            word,
            '<a xmlns:w="w"><tbl><tr><tc><tcPr><gridSpan w:val="999999999"/></tcPr></tc></tr></tbl></a>',
            "reach to",
        ),
    ],
    ids=["deep page", "wide page", "many tables", "deep document", "entities", "wide document"],
)
def test_the_limits_hold_for_documents(parser, text, cause):
    with pytest.raises(InputError, match=cause):
        parser.read(text.encode())


def test_a_word_file_that_unpacks_too_far_or_outgrows_its_process_is_refused(monkeypatch):
    data = with_part(word_file(), PART, lambda xml: xml.replace(b"<w:body>", b"<w:body>" + b"<w:p/>" * 900_000))
    monkeypatch.setattr(limits, "MAX_WORKBOOK_SECONDS", 0.05)
    with pytest.raises(InputError, match="document is too large"):
        read_file(data)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to more"):
        read_file(data)


@seeded(60)
@given(DAMAGE)
def test_any_damage_to_a_page(damage):
    with suppress(InputError):
        assert parsed(web, damaged(PAGE.encode(), damage).decode(errors="replace")).sources.rows
