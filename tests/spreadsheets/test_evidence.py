"""What multiplies to what outweighs a header's word, and sheets come together by what they hold."""

import pytest

from apps.engine.errors import InputError
from tests.spreadsheets.files import modes, ratings, read, read_sheets, roles, said

ROWS = "Leak,2,7,3,4,84\nCrack,5,9,2,5,90\nDent,1,2,6,3,36"
PUMP = "Failure mode,Cause,S,O,D\nLeak,Wear,7,3,4\nLeak,Dirt,7,1,1"


@pytest.mark.parametrize(
    "header",
    ["Failure mode,Occurrence,Severity,Class of rate,Detection,RPN", "Vika,Hinta,Vakavuus,Yleisyys,Löytyvyys,Tulo"],
)
def test_a_product_outweighs_any_header_word_and_that_is_stated(header):
    reading = read(f"{header}\n{ROWS}")
    assert ratings(reading) == [("Leak", "7 3 4"), ("Crack", "9 2 5"), ("Dent", "2 6 3")]
    assert "was read as occurrence, since the RPN then fits" in said(reading)


@pytest.mark.parametrize(
    ("names", "rows"),
    [
        ("Units,Hours,Rate,Cost", ["2,3,4,24", "3,3,5,45", "2,2,7,28"]),
        ("Price,Expected loss", ["2,6", "5,10", "3,18"]),
        ("Criticality", ["21", "18", "12"]),
    ],
)
def test_a_product_of_something_else_moves_no_rating(names, rows):
    lines = map(",".join, zip(["Leak,7,3,4", "Crack,9,2,5", "Dent,2,6,3"], rows, strict=True))
    reading = read("\n".join([f"Failure mode,S,O,D,{names}", *lines]))
    assert roles(reading)[1:4] == ["rating_S", "rating_O", "rating_D"]
    assert not [warning for warning in reading.warnings if warning.row]


def test_an_rpn_beside_the_second_set_alone_does_not_make_it_the_initial_one():
    reading = read(
        "Failure mode,S,O,D,Action,S,O,D,RPN\nA,7,3,4,Seal,7,2,2,28\nB,9,2,5,Weld,9,2,3,54\nC,5,5,5,Oil,5,2,2,20"
    )
    assert ratings(reading)[0] == ("A", "7 3 4")


def test_nor_does_one_that_uses_the_first_sets_severity():
    reading = read("Failure mode,S,O,D,Action,O,D,RPN\nA,7,3,4,Seal,2,2,28\nB,9,2,5,Weld,2,3,54\nC,5,5,5,Oil,2,2,20")
    assert (ratings(reading)[0], modes(reading)[0]["after"]) == (("A", "7 3 4"), {"O": "2", "D": "2"})


def test_the_product_of_two_factors_is_neither_of_them():
    reading = read("Failure mode,S,Occurrence,Detection,Occurrence x detection implied,RPN\nLeak,9,[open],[open],8,72")
    assert ratings(reading) == [("Leak", "9 - -")]


def test_sheets_come_in_as_parts_only_when_asked_and_then_name_the_item():
    sheets = {"Pump": PUMP, "Valve": "Failure mode,D,O,S\nLeak,1,2,15", "Example": PUMP}
    assert len(modes(read_sheets(sheets))) == 2
    reading = read_sheets(sheets, other_sheets={"*": "part"})
    assert [(row["id"], row["item"]) for row in modes(reading)] == [("FM1", "Pump"), ("FM2", "Pump"), ("FM3", "Valve")]
    assert ratings(reading)[2] == ("Leak", "- 2 1")
    assert said(reading, 2).startswith("On the sheet “Valve”: Severity “15”")


def test_parts_on_different_scales_are_refused():
    sheets = {name: f"Failure mode,S (1-{top}),O,D\n{name},3,2,1" for name, top in (("Pump", 10), ("Valve", 5))}
    with pytest.raises(InputError, match="another scale"):
        read_sheets(sheets, other_sheets={"Valve": "part"})


def test_joined_sheets_match_by_cause_and_lose_nothing():
    actions = "Failure mode,Cause,S,Action\nleak,Dirt,8,Filter\nCrack,Frost,,Drain"
    reading = read_sheets({"Pump": PUMP, "Plan": actions}, other_sheets={"Plan": "joined"})
    assert [[action["title"] for action in row.get("actions", ())] for row in modes(reading)] == [
        [],
        ["Filter"],
        ["Drain"],
    ]
    assert ratings(reading)[1] == ("Leak", "7 1 1")
    assert "S is 8 here, but 7" in said(reading, 2) and "matches no row" in said(reading, 3)


def test_a_factor_may_come_from_a_joined_sheet():
    sheets = {
        "Effects": "Failure mode,Effect,Severity\nLeak,Fire,9",
        "Causes": "Failure mode,Cause,O,D\nLeak,Wear,3,4\n,Dirt,1,2",
    }
    reading = read_sheets(sheets)
    assert ratings(reading) == [("Leak", "9 3 4"), ("Leak", "9 1 2")]
    assert not [warning for warning in reading.warnings if warning.row]


def test_a_chosen_sheet_comes_alone():
    sheets = {"Pump": PUMP, "Plan": "Failure mode,Action\nLeak,Filter"}
    assert "actions" in modes(read_sheets(sheets))[0]
    assert "actions" not in modes(read_sheets(sheets, sheet="Pump"))[0]
