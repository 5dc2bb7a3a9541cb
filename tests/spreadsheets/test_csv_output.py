import codecs

import pytest

from apps.spreadsheets.csv_output import ranking_csv, write_csv
from apps.spreadsheets.formats.delimited import read_delimited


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
