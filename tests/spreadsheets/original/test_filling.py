"""A team's own workbook comes back with only the changed cells replaced."""

import random
import re
from datetime import datetime
from pathlib import Path

import pytest

from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.spreadsheets.original.filling import fill_in
from apps.spreadsheets.original.values import same_actions, values_of
from apps.spreadsheets.reading import Choices, read_file
from tests.spreadsheets.files import csv_file, xlsx_file
from tests.spreadsheets.original.edits import Editor
from tests.spreadsheets.original.workbooks import (
    SHEET,
    changed_parts,
    filled,
    merges,
    notes,
    parts,
    pump_form,
    shown,
    with_macros,
    with_part,
    written,
)

PUMP = pump_form()
FLAT = ["Item", "Failure mode", "Cause", "S", "O", "D", "RPN", "AP"]
FLAT_ROWS = [["Pump", "Leak", "Worn", 9, 4, 6, 216, "High"], ["", "", "Scored", 9, 2, 2, 36, "Low"]]


def rate(index, **terms):
    return lambda rows, _document: rows[index]["agreed"].update(terms)


def new_cause(rows, _document):
    rows.append({**rows[1], "id": "N1", "cause": "Seal fitted dry", "agreed": {"S": "7", "O": "5", "D": "5"}})


def test_an_unchanged_study_gives_the_very_same_file():
    result = filled(PUMP, lambda rows, document: None)
    assert result.data == PUMP
    assert result.notes == []


def test_a_new_rating_reaches_every_formula_that_follows_from_it_and_no_other_part():
    result = filled(PUMP, rate(3, O="6"))
    assert [shown(result.data)[cell].value for cell in ("F8", "H8", "H10")] == [6, 216, 512]
    assert [cell.value for cell in shown(result.data, 1)["B"]] == [216, 216, "Act now"]
    assert written(result.data)["H8"].value == "=D8*F8*G8"
    assert changed_parts(PUMP, result.data) == {SHEET, "xl/worksheets/sheet2.xml"}
    assert result.notes == []


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "<b>&amp; _x0041_ ü 漢"])
def test_text_stays_text(text):
    result = filled(PUMP, lambda rows, _document: rows[2].update(cause=text))
    assert written(result.data)["E7"].data_type == "s"
    assert read_file(result.data).document["failure_modes"][2]["cause"] == text


def test_a_merged_severity_is_split_when_its_rows_differ_and_each_rpn_reads_its_own():
    result = filled(PUMP, rate(0, S="10"))
    sheet = shown(result.data)
    assert [sheet[cell].value for cell in ("D5", "D6", "H5", "H6")] == [10, 7, 200, 84]
    assert merges(sheet) == ["A5:A7", "B5:B6", "C5:C6"]
    assert notes(result) == {"cells_split": ["Pump FMEA!D5"]}


def test_a_merged_cell_stays_merged_when_all_its_rows_change_alike():
    def change(rows, _document):
        for row in rows[:2]:
            row["agreed"]["S"] = "3"

    sheet = shown(filled(PUMP, change).data)
    assert [sheet[cell].value for cell in ("D5", "H5", "H6")] == [3, 60, 36]
    assert "D5:D6" in merges(sheet)


def test_a_row_that_inherited_a_text_by_a_blank_keeps_it_when_the_row_above_changes():
    result = filled(xlsx_file([FLAT, *FLAT_ROWS]), lambda rows, _document: rows[0].update(item="Motor"))
    again = read_file(result.data).document["failure_modes"]
    assert [(row["item"], row["name"]) for row in again] == [("Motor", "Leak"), ("Pump", "Leak")]


def test_a_typed_rpn_and_priority_follow_in_the_files_own_words():
    sheet = shown(filled(xlsx_file([FLAT, *FLAT_ROWS]), rate(1, D="6")).data)
    assert [cell.value for cell in sheet[3]][5:] == [6, 108, "Medium"]


def test_a_typed_priority_by_an_unknown_rule_is_emptied_and_not_left_stale():
    rows = [[*row[:-1], mark] for row, mark in zip(FLAT_ROWS, ("P1", "P3"), strict=True)]
    result = filled(xlsx_file([FLAT, *rows]), rate(1, D="6"))
    assert shown(result.data)["H3"].value is None
    assert notes(result) == {"derived_emptied": ["H3"]}


def test_a_backwards_scale_is_written_backwards():
    result = filled(xlsx_file([FLAT, *FLAT_ROWS]), rate(0, D="9"), Choices(scale="1-10", backwards={"D"}))
    assert [shown(result.data)[cell].value for cell in ("F2", "G2")] == [2, 72]


def test_a_rating_formula_stays_while_it_gives_the_projects_value_and_no_longer():
    data = xlsx_file([FLAT, *FLAT_ROWS], finish=lambda _workbook, sheet: sheet.write_formula("D3", "=D2", None, 9))

    def both(rows, _document):
        for row in rows:
            row["agreed"]["S"] = "5"

    together = filled(data, both).data
    assert (written(together)["D3"].value, shown(together)["D3"].value) == ("=D2", 5)
    alone = filled(data, rate(0, S="5"))
    assert written(alone.data)["D3"].value == 9
    assert notes(alone)["formula_replaced"] == ["D3 (=D2)"]


@pytest.mark.parametrize(("formula", "stored"), [("=IFERROR(OurMacro(H8),0)", 72), ("=H8*2", 999)])
def test_a_formula_that_cannot_be_trusted_is_left_without_a_result(formula, stored):
    def finish(_workbook, sheet):
        sheet.write_formula("N1", formula, None, stored)
        sheet.write_formula("N2", "=OurMacro(H5)", None, 5)

    data = with_part(pump_form(finish), "xl/workbook.xml", lambda xml: re.sub(rb"<calcPr.*?/>", b"", xml))
    result = filled(data, rate(3, O="6"))
    assert [shown(result.data)[cell].value for cell in ("N1", "N2", "H8")] == [None, 5, 216]
    assert b'fullCalcOnLoad="1"' in parts(result.data)["xl/workbook.xml"]
    assert notes(result)["not_calculated"] == ["Pump FMEA!N1"]


def test_a_new_cause_joins_its_failure_mode_and_everything_below_moves_with_it():
    result = filled(PUMP, new_cause)
    sheet, formulas = shown(result.data), written(result.data)
    assert [sheet[cell].value for cell in ("E7", "H7", "E8", "H11")] == ["Seal fitted dry", 175, "No grease", 543]
    assert [formulas[cell].value for cell in ("H7", "H9", "H11")] == ["=D5*F7*G7", "=D9*F9*G9", "=SUM(H5:H9)"]
    assert merges(sheet) == ["A5:A8", "B5:B7", "C5:C7", "D5:D7"]
    assert formulas["E7"].border.left.style == "thin"
    assert formulas["E9"].comment.text == "Seen in the field"
    assert [str(rule.sqref) for rule in formulas.conditional_formatting] == ["H5:H9"]
    assert str(formulas.data_validations.dataValidation[0].sqref) == "F5:G9"
    assert written(result.data, 1)["B2"].value == "='Pump FMEA'!H9"
    assert shown(result.data, 1)["B1"].value == 175
    contents = parts(result.data)
    assert b"$H$5:$H$9" in contents["xl/charts/chart1.xml"]
    assert re.findall(rb"<xdr:from>.*?<xdr:row>(\d+)", contents["xl/drawings/drawing1.xml"]) == [b"0", b"12"]
    assert b"<x:Row>8<" in contents["xl/drawings/vmlDrawing1.vml"]
    assert notes(result) == {"rows_added": ["Pump FMEA, row 7 (N1)"]}


def test_a_row_after_the_last_one_is_taken_into_totals_and_tables():
    def finish(_workbook, sheet):
        sheet.add_table("A1:H3", {"name": "Risks", "columns": [{"header": header} for header in FLAT]})
        sheet.write_formula("K1", "=SUM(G2:G3)+SUM(Risks[RPN])", None, 504)

    row = {"id": "N1", "item": "Fan", "name": "Stalls", "cause": "Dust", "agreed": {"S": "2", "O": "2", "D": "2"}}
    result = filled(xlsx_file([FLAT, *FLAT_ROWS], finish=finish), lambda rows, _document: rows.append(row))
    assert [cell.value for cell in shown(result.data)[4]][:8] == ["Fan", "Stalls", "Dust", 2, 2, 2, 8, "Low"]
    assert written(result.data).tables["Risks"].ref == "A1:H4"
    assert shown(result.data)["K1"].value == 520


def test_with_macros_no_row_moves_and_a_new_one_goes_to_a_marked_place():
    data = with_macros(PUMP)
    result = filled(data, new_cause)
    sheet = shown(result.data)
    assert [sheet[cell].value for cell in ("E7", "H10", "A12")] == ["No grease", 368, "Added in Riskroom"]
    assert [cell.value for cell in sheet[13]][:8] == [
        "Pump",
        "Seal leaks",
        "Oil on the floor",
        7,
        "Seal fitted dry",
        5,
        5,
        175,
    ]
    assert "xl/vbaProject.bin" not in changed_parts(data, result.data)
    assert "macros" in next(note.message for note in result.notes if note.code == "rows_at_end")


def test_a_deleted_row_is_emptied_and_the_cells_that_it_shared_pass_to_the_next():
    result = filled(PUMP, lambda rows, _document: rows.pop(0))
    sheet = shown(result.data)
    assert not any(cell.value for cell in sheet[5])
    assert [cell.value for cell in sheet[6]][:8] == [
        "Pump",
        "Seal leaks",
        "Oil on the floor",
        7,
        "Shaft scored",
        2,
        6,
        84,
    ]
    assert sheet["H10"].value == 228
    assert list(notes(result)) == ["rows_emptied"]


def test_an_undecided_rating_is_rounded_and_marked_until_it_is_decided():
    def vote(rows, document):
        del rows[2]["agreed"]["O"]
        document["members"] = [{"id": "a"}, {"id": "b"}]
        rows[2]["ratings"] = {"a": {"O": "4"}, "b": {"O": "8"}}

    result = filled(PUMP, vote)
    cell = shown(result.data)["F7"]
    assert (cell.value, cell.fill.fgColor.rgb, cell.border.left.style) == (6, "FFFFE9A8", "thin")
    assert notes(result) == {"undecided": ["Pump FMEA!F7"]}
    assert shown(filled(result.data, rate(2, O="6")).data)["F7"].fill.patternType is None


def test_a_rerating_that_is_out_of_date_is_left_out():
    header = ["Failure mode", "S", "O", "D", "RPN", "Action", "New S", "New O", "New D", "New RPN"]
    data = xlsx_file([header, ["Leak", 9, 4, 6, 216, "New seal", 9, 2, 3, 54]])

    def change(rows, _document):
        rows[0]["agreed"]["O"] = "7"
        rows[0]["after_outdated"] = True

    result = filled(data, change)
    assert [cell.value for cell in shown(result.data)[2]] == ["Leak", 9, 7, 6, 378, "New seal", None, None, None, None]
    assert list(notes(result)) == ["rerating_outdated"]


def test_what_the_file_has_no_column_for_is_named():
    result = filled(PUMP, lambda rows, _document: rows[0].update(detection_controls="Leak test"))
    assert result.data == PUMP
    assert notes(result) == {"no_column": ["Detection controls"]}


ACTIONS = [
    {"title": "Harder seal", "owner": "Design", "due": "2030-03-31", "status": "in_progress"},
    {"title": "Yearly change", "owner": "Maintenance", "status": "open"},
]


def test_each_action_gets_a_line_of_its_own():
    result = filled(PUMP, lambda rows, _document: rows[0].update(actions=ACTIONS))
    assert [cell.value for cell in shown(result.data)[5]][8:] == [
        "Harder seal",
        "Design",
        datetime(2030, 3, 31),
        "In progress",
    ]
    again = read_file(result.data).document["failure_modes"]
    assert [(action["title"], action["owner"]) for action in again[0]["actions"]] == [
        ("Harder seal", "Design"),
        ("Yearly change", "Maintenance"),
    ]
    assert [row["cause"] for row in again] == ["Seal worn", "Shaft scored", "No grease", "Dirt in the seat"]


def test_actions_are_numbered_in_one_line_where_no_row_may_move():
    result = filled(with_macros(PUMP), lambda rows, _document: rows[0].update(actions=ACTIONS))
    sheet = shown(result.data)
    assert (sheet["I5"].value, sheet["J5"].value) == ("1. Harder seal\n2. Yearly change", "1. Design\n2. Maintenance")
    assert "actions_joined" in notes(result)


def test_members_own_ratings_are_never_overwritten_by_the_teams_value():
    rows = [["Failure mode", "Expert", "S", "O", "D"], ["Leak", "A", 7, 3, 4], ["Leak", "B", 9, 3, 4]]
    data = xlsx_file(rows)
    result = filled(data, lambda rows, _document: rows[0].update(agreed={"S": "10"}))
    assert result.data == data
    assert list(notes(result)) == ["votes_kept"]


def test_a_sheet_with_a_namespace_prefix_and_shared_formulas_is_edited_in_its_own_manner():
    def finish(_workbook, sheet):
        for row, stored in ((2, 216), (3, 36)):
            sheet.write_formula(f"G{row}", f"=D{row}*E{row}*F{row}", None, stored)

    def restyle(xml):
        xml = xml.replace(b"<f>D2", b'<f t="shared" si="0" ref="G2:G3">D2')
        xml = xml.replace(b"<f>D3*E3*F3</f>", b'<f t="shared" si="0"/>')
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")

    data = with_part(xlsx_file([FLAT, *FLAT_ROWS], finish=finish), SHEET, restyle)
    result = filled(data, lambda rows, _document: (rows[1]["agreed"].update(O="3"), rows[1].update(cause="Bent")))
    xml = parts(result.data)[SHEET]
    assert b'<x:f t="shared" si="0"/><x:v>54</x:v>' in xml
    assert not re.search(rb"<(?!/?x:|\?)", xml)
    without_first = filled(data, lambda rows, _document: rows.pop(0)).data
    assert (written(without_first)["G3"].value, shown(without_first)["G3"].value) == ("=D3*E3*F3", 36)


def test_only_a_workbook_can_be_filled_in():
    with pytest.raises(InputError, match="xlsx or xlsm"):
        filled(csv_file([FLAT, *FLAT_ROWS]), rate(0, S="5"))


@pytest.mark.parametrize(("name", "link", "seed"), [("pump", False, 1), ("pump", True, 2), ("seven", True, 3)])
def test_after_many_changes_the_file_reads_as_the_project_does(name, link, seed):
    data = PUMP if name == "pump" else (Path(__file__).parents[1] / "kinds/seven-step-form.xlsx").read_bytes()
    document = read_file(data, choices=Choices(link=link)).document
    Editor(document, random.Random(seed)).edit(12)
    study = parse_study(document)
    result = fill_in(data, study, Choices(link=link))
    read = values_of(parse_study(read_file(result.data, choices=Choices(link=link)).document))
    wanted = values_of(study)
    assert sorted(result.ids.values()) == sorted(wanted)
    for id, row in read.items():
        assert row.texts == wanted[result.ids[id]].texts
        assert same_actions(row.actions, wanted[result.ids[id]].actions)


def test_a_typed_product_of_two_ratings_follows_and_a_column_that_the_project_dropped_stays():
    rows = [["Failure mode", "S", "O", "D", "RPN", "Hazard index", "Remarks"], ["Leak", 9, 4, 6, 216, 36, "Seen"]]
    data = xlsx_file([*rows, ["Crack", 7, 2, 3, 42, 14]])

    def change(rows, document):
        rows[0]["agreed"]["O"] = "5"
        del rows[0]["fields"]["Remarks"]
        document["columns"] = [column for column in document["columns"] if column["name"] != "Remarks"]

    assert [cell.value for cell in shown(filled(data, change).data)[2]][4:] == [270, 45, "Seen"]


def test_a_damaged_part_gives_a_clear_error():
    data = with_part(PUMP, SHEET, lambda xml: xml.replace(b'sqref="H5:H8"', b'sqref="?"'))
    with pytest.raises(InputError, match="damaged"):
        filled(data, new_cause)


def test_excels_order_of_calculation_is_dropped_with_every_mention_once_rows_move():
    link = b'<Relationship Id="rId98" Target="calcChain.xml" Type="relationships/calcChain"/></Relationships>'
    kind = b'<Override PartName="/xl/calcChain.xml" ContentType="application/xml"/></Types>'
    data = with_part(PUMP, "xl/calcChain.xml", lambda _nothing: b'<calcChain><c r="H7" i="1"/></calcChain>')
    data = with_part(data, "xl/_rels/workbook.xml.rels", lambda xml: xml.replace(b"</Relationships>", link))
    data = with_part(data, "[Content_Types].xml", lambda xml: xml.replace(b"</Types>", kind))
    contents = parts(filled(data, new_cause).data)
    assert not [name for name, content in contents.items() if b"calcChain" in content]


def test_no_row_moves_under_a_formula_that_builds_its_address():
    result = filled(
        pump_form(lambda _workbook, sheet: sheet.write_formula("N1", '=INDIRECT("H8")', None, 72)), new_cause
    )
    assert [shown(result.data)[cell].value for cell in ("H8", "N1")] == [72, 72]
    assert "rows_at_end" in notes(result)
