"""Merges, blanks and lists become failure modes and effects, and no score depends on linking them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.spreadsheets.files import modes, ratings, read, read_sheets, said
from tests.spreadsheets.test_any_input import seeded
from tests.spreadsheets.test_kinds import scores

HEADER = "Failure mode,Effect,S,Cause,O,D,RPN\n"


def severities(reading):
    return [row["agreed"].get("S") for row in modes(reading)]


def test_causes_under_a_blank_share_the_failure_mode_and_its_effect():
    reading = read(HEADER + "Leak,Oil loss,7,Wear,3,4\n,,,Dirt,2,2\nCrack,Oil loss,7,Frost,1,1", link=True)
    assert [(row.get("mode"), row.get("effect_ids")) for row in modes(reading)] == [("M1", ["E1"])] * 2 + [(None, None)]
    assert severities(reading) == ["7", "7", "7"]
    assert "was given those of the cause above" in said(reading)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Leak,Fire,9,Wear,3,4\n,Stain,2,Dirt,2,2", ["9", "2"]),
        ("Leak,Fire,9,Wear,3,4,108\n,Stain,2,Dirt,2,2,36", ["9", "9"]),
        ("Leak,Stain,2,Wear,3,4\n,Smell,3,Dirt,2,2\n,Fire,9", ["9", "9"]),
        ("Leak,Stain,2,Wear,3,4,24\n,Smell,3,Dirt,2,2,36\n,Fire,9", ["2", "9"]),
        ("Leak,Fire,9,Wear,3,4\n,Stain,2,Dirt,2,2\n,,,Age,1,1", ["9", "9", "9"]),
        ("Leak,Fire,9,Wear,3,4,108\n,Stain,2,Dirt,2,2,8\n,,,Age,1,1,2", ["9", "2", "2"]),
        ("Leak,Stain,2,Wear,3,4\n,Fire,,Dirt,2,2", ["2", None]),
    ],
    ids=["own", "by RPN", "more effects", "own by RPN", "more causes", "as above by RPN", "a new effect is unrated"],
)
def test_a_cause_takes_the_highest_severity_only_where_effects_and_causes_are_lists(rows, expected):
    assert severities(read(HEADER + rows)) == expected


def test_lists_that_no_rpn_confirms_are_stated():
    assert "read as two lists" in said(read(HEADER + "Leak,Stain,2,Wear,3,4\n,Smell,3,Dirt,2,2\n,Fire,9"), 2)


def test_on_a_backwards_scale_the_lowest_number_governs():
    assert severities(read(HEADER + "Leak,Stain,9,Wear,3,4\n,Fire,1", backwards={"S"})) == ["10"]


def test_a_merged_cause_with_an_rpn_for_each_effect_gives_a_row_for_each():
    text = HEADER + "Leak,Fire,9,Wear,3,4,108\n,Stain,2,,,,24"
    assert ratings(read_sheets({"": text}, ["A2:A3", "D2:D3", "E2:E3", "F2:F3"])) == [
        ("Leak", "9 3 4"),
        ("Leak", "2 3 4"),
    ]


@pytest.mark.parametrize(("severity", "names"), [(9, ["Scrap", "Recall"]), (7, [])])
def test_a_cell_is_a_list_of_effects_only_if_its_highest_is_the_rows_severity(severity, names):
    reading = read(HEADER + f'Leak,"Scrap (6)\nRecall (9)",{severity},Wear,3,4', link=True)
    assert [effect["name"] for effect in reading.document.get("effects", ())] == names
    assert severities(reading) == [str(severity)]


def test_a_continuation_line_stays_though_it_is_part_of_the_one_above():
    reading = read("Failure mode,Detection controls,S,O,D\nLeak,Gauge G12,7,3,4\n,Gauge G1")
    assert modes(reading)[0]["detection_controls"] == "Gauge G12; Gauge G1"


def test_a_dash_is_empty_and_a_step_number_ends_with_its_step():
    reading = read("Step no.,Process step,Function,Failure mode\n10,Fill,Dose,Low\n,,–,High\n,Cap,,Loose")
    assert [(row.get("step"), row["item"], row.get("function")) for row in modes(reading)] == [
        ("10", "Fill", "Dose"),
        ("10", "Fill", None),
        (None, "Cap", None),
    ]


def test_a_function_without_a_failure_mode_stays_in_the_outline():
    reading = read("Item,Function,Failure mode\nPump,Move oil,Leak\n,Hold pressure,")
    assert (len(modes(reading)), reading.document["outline"]) == (1, [{"item": "Pump", "function": "Hold pressure"}])


def test_sources_name_the_cell_that_holds_each_text():
    text = "Customer:,Stores\nItem,Failure mode,Effect,S,Cause,O,D,Action,Remarks\n"
    text += "Pump,Leak,Fire,9,Wear,3,4,Seal\n,,,,Dirt,2,2\n,,,,,,,Wipe,Seen"
    sources = read_sheets({"A": text}, ["B3:B5"], link=True, backwards={"D"}).sources
    row = sources.rows["FM2"]
    held = {role: (found[0].cell.address, found[0].holder.address) for role, found in row.places.items()}
    assert (held["item"], held["name"], held["rating_S"], held["cause"]) == (
        ("A4", "A3"),
        ("B4", "B3"),
        ("D4", "D3"),
        ("E4", "E4"),
    )
    assert (row.first_row, row.last_row, row.id_is_made_up) == (3, 4, True)
    assert (row.actions[0]["title"].cell.address, row.fields["Remarks"][1].text, row.effects[0].id) == (
        "H5",
        "Seen",
        "E1",
    )
    assert (sources.header["customer"].cell.address, sources.terms["D"]["9"]) == ("B1", "2")


TEXTS = st.sampled_from(["", "", "Alpha", "Beta", "–", "ditto"])
TERMS = st.sampled_from(["", "", "2", "9", "4.5"])


@seeded(80)
@given(st.lists(st.tuples(TEXTS, TEXTS, TEXTS, TERMS, TEXTS, TERMS, TEXTS), max_size=7))
def test_linking_changes_no_score_and_no_text(rows):
    table = [
        ["Item", "Failure mode", "Effect", "S", "Cause", "O", "Item harmed"],
        ["Pump", "Leak", "Fire", 5, "Wear", 3],
        *rows,
    ]
    linked, flat = read(table, link=True), read(table)
    assert scores(linked.document) == scores(flat.document)
    assert [{key: row[key] for key in row.keys() - {"mode", "effect_ids"}} for row in modes(linked)] == modes(flat)
    assert list(linked.sources.rows) == [row["id"] for row in modes(linked)]
