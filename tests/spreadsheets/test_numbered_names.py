import pytest

from apps.spreadsheets.reading import read_file


@pytest.mark.parametrize("word", ["Failure", "Failure mode"])
def test_unrated_rows_with_numbered_names_are_not_taken_for_the_header(word):
    lines = ["ID,Failure mode,Effect,Cause,S,O,D", *(f"FM{number},{word} {number},,,,," for number in (1, 2, 3))]
    reading = read_file("\n".join(lines).encode())
    assert [row["name"] for row in reading.document["failure_modes"]] == [f"{word} {number}" for number in (1, 2, 3)]
