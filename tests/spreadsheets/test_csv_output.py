import codecs
import csv
import io

import pytest

from apps.engine.study import parse_study
from apps.spreadsheets.csv_output import ranking_csv, write_csv
from apps.spreadsheets.formats.delimited import read_delimited
from apps.spreadsheets.worksheet_csv import worksheet_csv
from tests.spreadsheets.studies import BOTTLING


def test_numbers_stay_numbers_and_the_mark_tells_excel_the_encoding():
    assert write_csv([["Öl", -3, 2.5, None]]) == codecs.BOM_UTF8 + "Öl,-3,2.5,\r\n".encode()


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "＝1", "'=1"])
def test_text_that_could_be_a_formula_is_guarded_and_comes_back_unchanged(text):
    written = write_csv([[text, "'plain", "x"]], bom=False).decode()
    assert written.startswith(f"'{text},'plain")
    assert read_delimited(written).rows == [[text, "'plain", "x"]]


def test_a_ranking_lists_the_unrated_without_a_rank():
    result = {
        "ranking": [{"id": "a", "name": "Leak", "rank": 1, "score": 8.5, "cumulative_share": 1}],
        "unrated": ["b"],
    }
    lines = ranking_csv(result, bom=False).decode().splitlines()
    assert lines == ["rank,id,name,score,cumulative_share", "1,a,Leak,8.5,1", ",b,,,"]


def test_a_ranking_marks_disputed_severities_and_can_have_decimal_commas():
    row = {"id": "1.10", "name": "Leak; big", "rank": 1, "score": 8.5, "cumulative_share": 1, "severity_dissent": True}
    lines = ranking_csv({"ranking": [row], "basis": "votes"}, bom=False, dialect="semicolon").decode().splitlines()
    assert lines == ["rank;id;name;score;cumulative_share;severity_dissent;basis", '1;1.10;"Leak; big";8,5;1;yes;votes']


def test_the_worksheet_has_the_columns_in_use_and_says_what_its_figures_would_hide():
    text = worksheet_csv(parse_study(BOTTLING), "semicolon").decode("utf-8-sig")
    first, further, second, third, *_ = csv.DictReader(io.StringIO(text), delimiter=";")
    assert (first["Step number"], first["Class"], first["Completion date"]) == ("30", "CC", "2030-03-12")
    assert first["Effect"] == "Bottles scrapped (5,48)\nDrink spoils (9)"
    assert (further["ID"], further["Detection action"]) == ("FM1", "Inline torque monitor")
    assert (first["Cost"], second["Cost"], second["Occurrence"]) == ("0,50", "-12,5", "3,46")
    assert (first["Occurrence after the actions"], second["Occurrence after the actions"]) == ("2", "")
    assert "out of date" in second["Riskroom note"]
    assert "High severity vote" in third["Riskroom note"]
