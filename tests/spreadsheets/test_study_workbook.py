import io
import json
import zipfile
from dataclasses import fields
from datetime import date

import openpyxl
import pytest

from apps.engine.errors import InputError
from apps.engine.scales import PRESETS
from apps.engine.study import parse_study
from apps.engine.study.mamdani_rules import PUBLISHED_RULES
from apps.spreadsheets.study_workbook import new_workbook, write_study_sheets
from tests.spreadsheets.files import left_out, modes, read, said

pytestmark = pytest.mark.usefixtures("workbooks_read_in_this_process")

ACTION = {"title": "New seal", "kind": "detection", "owner": "Quality", "due": "2030-03-04", "status": "in_progress"}
STUDY = {
    "format": "riskroom-study",
    "version": 1,
    "title": "Pump",
    "description": "Two\nlines",
    "kind": "design",
    "anonymous": True,
    "factor_weights": {"S": 0.1 + 0.2, "O": 1 / 3, "D": 2},
    "mamdani_rules": PUBLISHED_RULES,
    "members": [
        {"id": "a", "name": "Member A", "weight": "VL", "group": "Quality", "importance": {"S": "VH", "D": "L"}},
        {"id": "A", "name": "Member A", "comparisons": [["S", "O", "3"], ["D", "O", "1/2"]]},
    ],
    "failure_modes": [
        {
            "id": "007",
            "name": "Leak",
            "cause": "Wear",
            "ratings": {"a": {"S": "7", "O": "2", "D": "4"}, "A": {"S": "8", "O": "8"}},
            "agreed": {"S": "9"},
            "rationale": {"S": "Fire risk"},
            "actions": [ACTION],
            "after": {"O": "1"},
        },
        {"id": "FM3", "name": "Crack", "agreed": {"S": "5", "O": "5", "D": "5"}},
        {"id": "x", "name": "Not rated yet"},
    ],
}
COST_SCALE = {
    "name": "With cost",
    "top": 9,
    "factors": [
        PRESETS["1-5"].to_object()["factors"][0],
        {"code": "€", "name": "Cost", "terms": [{"code": "1", "value": 2}, {"code": "2", "value": 8.125}]},
    ],
}


def export(document):
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        write_study_sheets(workbook, document)
        workbook.add_worksheet("Rank RPN").write_row(0, 0, ["{=1+1}", "=1+1", "<r>x</r>"])
    return stream.getvalue()


def comparable(document):
    study = parse_study(document)
    parts = {part.name: getattr(study, part.name) for part in fields(study)}
    return {name: part.tolist() if hasattr(part, "tolist") else part for name, part in parts.items()}


def edited(change=lambda workbook: None, document=STUDY, **cells):
    """Reads the export after edits, given as Sheet_A1=value."""
    workbook, stream = openpyxl.load_workbook(io.BytesIO(export(document))), io.BytesIO()
    for place, value in cells.items():
        sheet, cell = place.split("_")
        workbook[sheet][cell] = value
    change(workbook)
    workbook.save(stream)
    return read(stream.getvalue())


def on_scale(scale, ratings):
    failure_modes = [{"id": "a", "name": "Leak", "ratings": {"m": ratings}, "after": ratings}]
    return STUDY | {"scale": scale, "factor_weights": None, "members": [{"id": "m"}], "failure_modes": failure_modes}


@pytest.mark.parametrize(
    "document",
    [
        STUDY,
        STUDY | {"title": "ID", "members": [], "failure_modes": []},
        on_scale("fuzzy-terms", {"S": "HWW", "O": "H", "D": "AC"}),
        on_scale(COST_SCALE, {"S": "3", "€": "1"}),
        on_scale(COST_SCALE, {"S": "3", "€": "2"}),
    ],
)
def test_an_export_imports_to_the_same_study_without_a_warning(document):
    reading = read(export(document))
    assert (comparable(reading.document), reading.warnings) == (comparable(document), [])


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1+1}", "<r><t>&</r>", "https://example.org", "a\r\nb\x07_x0041_", "نشتی 漏 😀"]
)
def test_any_text_stays_text_and_comes_back(text):
    document = json.loads(json.dumps(STUDY).replace('"Leak"', json.dumps(text)).replace('"Pump"', json.dumps(text)))
    data = export(document)
    assert comparable(read(data).document) == comparable(document)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    assert b"<f" not in sheets
    assert b"<hyperlink" not in sheets


def test_the_fmea_sheet_shows_group_values_and_marks_the_agreed():
    sheet = openpyxl.load_workbook(io.BytesIO(export(STUDY)))["FMEA"]
    row = {header.value: cell for header, cell in zip(sheet[4], sheet[5], strict=True)}
    assert (row["Severity\n[S]"].value, row["Severity\n[S]"].font.b) == (9, True)
    assert (row["Occurrence\n[O]"].value, row["Occurrence\n[O]"].font.b) == (7.19, False)
    assert row["Actions"].value == "New seal (Quality, due 2030-03-04, in progress)"
    assert sheet.row_dimensions[5].height == 30
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.page_setup.orientation) == ("B5", "A4:Q7", "landscape")


def test_a_rating_changed_on_the_fmea_sheet_becomes_agreed():
    reading = edited(FMEA_I5=3, FMEA_F5=None, FMEA_K5=6.5)
    assert modes(reading)[0]["agreed"] == {"O": "3"}
    assert modes(reading)[0]["ratings"] == STUDY["failure_modes"][0]["ratings"]
    for words in ("now the agreed rating", "no longer agreed", "“6.5” is not a rating"):
        assert words in said(reading, 5)


def test_a_rating_changed_on_the_ratings_sheet_is_not_undone_by_the_old_group_value():
    reading = edited(Ratings_G4=10)
    assert modes(reading)[0]["ratings"]["a"]["O"] == "10"
    assert modes(reading)[0]["agreed"] == {"S": "9"}
    assert "agreed" not in said(reading, 5)


def test_edits_to_texts_team_actions_and_settings_come_in():
    reading = edited(FMEA_A1="New", FMEA_D5="Drip", FMEA_O5=2, Team_C4=3, Actions_F4=date(2031, 1, 2), Study_B11=5)
    document, mode = reading.document, modes(reading)[0]
    assert (document["title"], document["members"][0]["weight"], document["factor_weights"]["S"]) == ("New", 3, 5)
    assert (mode["name"], mode["after"], mode["actions"][0]["due"]) == ("Drip", {"O": "2"}, "2031-01-02")


def test_an_added_row_comes_in_and_does_not_inherit_the_ratings_of_a_deleted_one():
    reading = edited(lambda book: book["FMEA"].delete_rows(6), FMEA_D8="Dent", FMEA_F8=2, FMEA_I8=3, FMEA_K8=4)
    assert modes(reading)[-1] == {"id": "FM3-2", "name": "Dent", "agreed": {"S": "2", "O": "3", "D": "4"}}
    assert left_out(reading) == [5]


def test_rows_may_be_sorted():
    reading = edited(lambda workbook: workbook["FMEA"].move_range("A5:Q5", rows=3))
    assert modes(reading)[-1]["ratings"] == STUDY["failure_modes"][0]["ratings"]
    assert reading.warnings == []


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"FMEA_L5": 1}, "The RPN “1” was not read"),
        ({"FMEA_M6": "Weld it"}, "“Weld it” was added as a new action"),
        ({"FMEA_M5": None}, "Do that on the Actions sheet"),
        ({"FMEA_S5": "Ask"}, "Column S is not known"),
        ({"Ratings_B4": "Drip"}, "“Drip” was not read"),
        ({"Ratings_F4": 11}, "“11” is not a rating of Severity"),
        ({"Actions_A4": "nobody"}, "no row with the ID “nobody”"),
        ({"Actions_G4": "parked"}, "“parked” is none of"),
        ({"Scale_E4": "Harmless"}, "differs from the preset"),
        ({"Study_A30": "Colour"}, "“Colour” is not a setting"),
    ],
)
def test_no_edit_is_ignored_in_silence(cells, words):
    assert words in " ".join(map(str, edited(**cells).warnings))


@pytest.mark.parametrize("cells", [{"FMEA_F5": 2}, {"Ratings_C4": 2}, {"FMEA_F5": None}])
def test_a_rationale_goes_with_the_rating_that_it_explained_and_the_warning_keeps_its_text(cells):
    reading = edited(**cells)
    assert parse_study(reading.document).failure_modes[0].rationale == {}
    assert "cell F5: The reason for Severity explained the former 9, and was dropped: “Fire risk”" in said(reading, 5)


def test_a_rationale_stays_if_it_was_rewritten_with_its_rating_or_another_factor_changed():
    assert modes(edited(FMEA_F5=2, Ratings_L4="Guard fitted"))[0]["rationale"] == {"S": "Guard fitted"}
    assert modes(edited(FMEA_I5=2))[0]["rationale"] == {"S": "Fire risk"}


def test_a_workbook_of_the_first_release_loses_a_rationale_and_a_re_rating_with_their_rating():
    def as_first_release(workbook):
        sheet = workbook["Exported"]
        for cell in reversed(sheet[3]):
            if cell.value not in ("ID", "Failure mode", "RPN", "RPN after", "Actions", "[S]", "[O]", "[D]"):
                sheet.delete_cols(cell.column)
        workbook["Study"].delete_cols(3)

    assert comparable(edited(as_first_release).document) == comparable(STUDY)
    reading = edited(as_first_release, FMEA_F5=2)
    row = parse_study(reading.document).failure_modes[0]
    assert (row.rationale, row.after, row.outdated_after) == ({}, {}, {"O": "1"})
    assert "“Fire risk”" in said(reading, 5)


@pytest.mark.parametrize("cells", [{"FMEA_I5": 9}, {"Ratings_G4": 10}, {"Team_C4": 5}])
def test_a_re_rating_is_out_of_date_once_its_starting_ratings_are_edited(cells):
    reading = edited(**cells)
    row = parse_study(reading.document).failure_modes[0]
    assert (row.after, row.outdated_after) == ({}, {"O": "1"})
    assert "out of date" in said(reading, 5)


def test_a_re_rating_that_is_typed_along_with_the_ratings_counts():
    assert parse_study(edited(FMEA_I6=9, FMEA_O6=2).document).failure_modes[1].after == {"O": "2"}


def test_an_out_of_date_re_rating_shows_no_figure_until_it_is_typed_again():
    row = {"id": "a", "name": "Leak", "agreed": {"S": 10, "O": 8, "D": 6}, "after": {"O": 2, "D": 2}}
    document = STUDY | {"failure_modes": [row | {"after_outdated": True}]}
    shown = list(openpyxl.load_workbook(io.BytesIO(export(document)))["FMEA"].values)[4]
    assert shown[-6:] == (480, None, None, None, None, "Out of date")
    assert comparable(edited(document=document).document) == comparable(document)
    again = parse_study(edited(document=document, FMEA_O5=3).document).failure_modes[0]
    assert (again.after, again.outdated_after) == ({"O": "3"}, {})


def test_typing_factor_weights_makes_them_count():
    document = STUDY | {"weights_from": "team"}
    assert edited(document=document).document["weights_from"] == "team"
    assert edited(document=document, Study_B11=8).document["weights_from"] == "facilitator"


def test_a_flat_study_has_no_further_sheet():
    workbook = openpyxl.load_workbook(io.BytesIO(export(STUDY)))
    assert workbook.sheetnames == ["FMEA", "Ratings", "Team", "Actions", "Scale", "Study", "Exported", "Rank RPN"]


def test_an_impossible_weight_is_refused_with_its_sheet_and_row():
    with pytest.raises(InputError, match="sheet “Team”, row 5: Weight"):
        edited(Team_C5=-1)


def test_edits_are_still_found_without_the_hidden_sheet():
    reading = edited(lambda workbook: workbook.remove(workbook["Exported"]), FMEA_I5=3)
    assert modes(reading)[0]["agreed"] == {"S": "9", "O": "3"}
    assert len(modes(reading)[0]["actions"]) == 1
