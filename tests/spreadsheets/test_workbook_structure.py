"""The workbook of a study with structure: what it carries, and what becomes of edits to shared things."""

import copy
import io
import random

import openpyxl
import pytest

from apps.engine.errors import InputError
from apps.engine.examples import EXAMPLES
from apps.engine.study import group_values, parse_study
from apps.engine.study.documents import ActionDocument, EffectDocument, RowDocument, StudyDocument, keys_of
from apps.spreadsheets.formats.signatures import read_workbook
from apps.spreadsheets.workbook.reader import read_study_workbook
from tests.spreadsheets.files import read
from tests.spreadsheets.studies import BOTTLING, FOLLOWED_UP, random_study
from tests.spreadsheets.test_study_workbook import STUDY, comparable, export

pytestmark = pytest.mark.usefixtures("workbooks_read_in_this_process")

DATA = export(BOTTLING)
SEVERITY = "Severity\n[S]"
KETTLE = EXAMPLES["kettle"].document()


def cell(workbook, sheet, id, header):
    rows = list(workbook[sheet].rows)
    headers = next([cell.value for cell in row] for row in rows if row[0].value in ("ID", "Field"))
    return next(row for row in rows if row[0].value == id)[headers.index(header)]


def edited(*edits, change=lambda workbook: None):
    """The study and the warnings after edits, each given as (sheet, id, header, value)."""
    workbook, stream = openpyxl.load_workbook(io.BytesIO(DATA)), io.BytesIO()
    change(workbook)
    for *place, value in edits:
        cell(workbook, *place).value = value
    workbook.save(stream)
    reading = read(stream.getvalue())
    return parse_study(reading.document), " ".join(warning.message for warning in reading.warnings)


def severities(study):
    return group_values(study)[:, 0].round(2).tolist()


def copy_of_second_row(workbook):
    workbook["FMEA"].append(["new", *[cell.value for cell in workbook["FMEA"][6]][1:]])


def test_the_studies_of_these_tests_use_every_key_of_a_study_file():
    rows = [row for study in (BOTTLING, STUDY, KETTLE, FOLLOWED_UP, random_study(0)) for row in study["failure_modes"]]
    assert {*BOTTLING, *STUDY, *FOLLOWED_UP, "scale"} == keys_of(StudyDocument)
    assert {key for row in rows for key in row} == keys_of(RowDocument)
    assert {key for effect in BOTTLING["effects"] for key in effect} == keys_of(EffectDocument)
    assert {key for row in rows for action in row.get("actions", ()) for key in action} == keys_of(ActionDocument)


@pytest.mark.parametrize(
    "document",
    [
        KETTLE,
        FOLLOWED_UP,
        BOTTLING,
        BOTTLING | {"classes": []},
        random_study(8, codes="CT"),
        *map(random_study, range(4)),
    ],
)
def test_all_that_a_study_holds_comes_back_without_a_warning(document):
    reading = read(export(document))
    assert (comparable(reading.document), reading.warnings) == (comparable(document), [])


def test_a_row_says_what_its_severity_would_hide():
    workbook = openpyxl.load_workbook(io.BytesIO(DATA))
    assert "High severity vote" in cell(workbook, "FMEA", "FM3", "Riskroom note").value
    assert "stands against" in cell(workbook, "FMEA", "FM1", "Riskroom note").value


@pytest.mark.parametrize("change", [lambda workbook: None, lambda workbook: workbook.remove(workbook["Exported"])])
def test_a_severity_edited_on_one_row_goes_to_its_effect_and_the_warning_names_the_other_rows(change):
    study, said = edited(("FMEA", "FM1", SEVERITY, 7), change=change)
    assert severities(study) == [7, 7, 7.07, 7.07, 9]
    assert "“FMEA”, cell H5: “7” is now the agreed severity of the effect E1" in said
    assert "also changes FM2 (9 to 7)" in said
    assert (study.effects[0].rationale, study.effects[0].challenged) == ("", False)
    assert "“Someone may fall ill”" in said
    assert study.failure_modes[0].outdated_after == {"O": "2"}


def test_a_severity_edited_on_the_effects_sheet_reaches_every_row():
    study, said = edited(("Effects", "E1", "Agreed S", 10), ("Effects", "E3", "Line operator\n[b: S]", 10))
    assert severities(study) == [10, 10, 10, 10, 9]
    assert "“Someone may fall ill”" in said


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ([("FMEA", "FM1", SEVERITY, 2)], "“FMEA”, cell H5: The severity cannot be “2”.*E2.*5.48.*“Effects”, row 5"),
        ([("FMEA", "FM3", SEVERITY, 8), ("FMEA", "FM4", SEVERITY, 4)], "cell H8: .*E3.*cell H7 says “8”"),
        ([("FMEA", "FM3", SEVERITY, 8), ("Effects", "E3", "Agreed S", 4)], "cell H7: .*“Effects”, row 6"),
        ([("FMEA", "FM3", "Effect IDs", "E3, E9")], "cell AF7: .*no effect with the ID “E9”"),
        ([("FMEA", "FM1", "Cost\n[own 2]", "much")], "“FMEA”, cell AB5: .*holds numbers"),
        ([("FMEA", "FM1", "Class", "x" * 201)], "“FMEA”, cell K5: .*limit is 200"),
        ([("Effects", "E2", "ID", "E1")], "“Effects”, cell A5: .*used above"),
        ([("Header", "Shift", "Field", "Number")], "“Header”, cell A7"),
    ],
)
def test_an_edit_that_cannot_be_meant_is_refused_with_its_sheet_and_cell(edits, words):
    with pytest.raises(InputError, match=words):
        edited(*edits)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("Ratings", "FM3", "Agreed S", 2), "“Ratings”, cell C6: “2” was not read"),
        (("Ratings", "FM3", "Line operator\n[b: S]", 2), "“Ratings”, cell I6: “2” was not read"),
        (("FMEA", "FM3", SEVERITY, 11), "“FMEA”, cell H7: “11” is not a rating"),
        (("FMEA", "FM1", "Effect", "Other"), "cell G5: “Other” was not read"),
        (("FMEA", "FM3", "Effect", "Fine"), "now its own"),
        (("FMEA", "FM3", "Effect IDs", None), "now its own"),
        (("FMEA", "FM2", "Failure mode", "Cap loose"), "a failure mode of its own"),
        (("FMEA", "FM3", "Occurrence\n[O]", 9), "reason for no action still holds"),
        (("Actions", "FM1", "Status", "open"), "completion date, 2030-03-12, was dropped"),
    ],
)
def test_other_edits_are_told_and_change_no_severity(edit, words):
    study, said = edited(edit)
    assert words in said
    assert severities(study) == [9, 9, 7.07, 7.07, 9]


def test_an_effect_is_renamed_on_its_sheet_or_on_all_of_its_rows():
    on_rows = [("FMEA", id, "Effect", "Product recall") for id in ("FM3", "FM4")]
    for edits in (on_rows, [("Effects", "E3", "Effect", "Product recall")]):
        rows = edited(*edits)[0].failure_modes[2:4]
        assert [(row.effect, row.effect_ids) for row in rows] == [("Product recall", ("E3",))] * 2


def test_a_row_that_is_given_other_effects_takes_their_severity():
    study, said = edited(("FMEA", "FM5", "Effect IDs", "E2"), ("FMEA", "FM4", "Effect IDs", "E3; E1"))
    assert severities(study) == [9, 9, 7.07, 9, 5.48]
    assert "now “Bottles scrapped”, in place of “Dents”" in said


def test_a_copied_row_shares_what_it_leaves_alone_and_changes_no_other_row():
    row = edited(change=copy_of_second_row)[0].failure_modes[-1]
    assert (row.mode, row.effect_ids) == ("M1", ("E2", "E1"))
    study, _said = edited(("FMEA", "new", SEVERITY, 3), ("FMEA", "new", "Effect", "Noise"), change=copy_of_second_row)
    assert severities(study) == [9, 9, 7.07, 7.07, 9, 3]
    assert (study.failure_modes[-1].effect, study.failure_modes[-1].rationale) == ("Noise", {})


def test_a_new_cause_needs_only_the_id_of_its_mode():
    edits = [("FMEA", "new", "Mode ID", "M1"), ("FMEA", "new", "Cause", "Wrong cap")]
    row = edited(*edits, change=lambda workbook: workbook["FMEA"].append(["new"]))[0].failure_modes[-1]
    assert (row.name, row.step, row.effect_ids) == ("Cap cross-threaded", "30", ("E2", "E1"))


def test_a_column_that_was_added_becomes_one_of_the_projects_own():
    study, _said = edited(("FMEA", "FM2", "Line", "B"), change=lambda workbook: workbook["FMEA"].cell(4, 40, "Line"))
    assert study.failure_modes[1].fields == {"Cost": "-12.5", "Line": "B"}


def test_the_effects_sheet_cannot_be_done_without():
    with pytest.raises(InputError, match="“Effects” was renamed or deleted"):
        edited(change=lambda workbook: workbook.remove(workbook["Effects"]))


@pytest.mark.parametrize("seed", range(2))
def test_whatever_else_is_edited_a_typed_rating_stands_or_the_file_is_refused(seed):
    chance = random.Random(seed)
    original = read_workbook(export(random_study(seed, rows=8)), lambda names: names)
    columns = [index for index, header in enumerate(original[0].rows[3]) if header.endswith(("[S]", "[O]"))]
    others = [index for index, sheet in enumerate(original) if sheet.name in ("FMEA", "Effects", "Ratings")]
    read_whole = 0
    for _trial in range(25):
        sheets = copy.deepcopy(original)
        for _edit in range(3):
            cells = chance.choice(sheets[chance.choice(others)].rows[4:] or [["", ""]])
            cells[chance.randrange(1, len(cells))] = chance.choice(["", "3", "10", "E1", "E2, E3", "other"])
        line, factor, rating = chance.randrange(4, 12), chance.randrange(2), chance.randint(1, 10)
        if original[0].rows[line][columns[factor]] == str(rating):
            continue
        sheets[0].rows[line][columns[factor]] = str(rating)
        try:
            reading = read_study_workbook(sheets)
        except InputError as error:
            assert "cell " in error.place
            continue
        read_whole += 1
        assert group_values(parse_study(reading.document))[line - 4, factor] == rating
    assert read_whole > 10
