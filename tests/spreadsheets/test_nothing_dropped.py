"""Own columns, the title block, the legend, decimals, ids, and reasons for no action."""

import pytest
import xlwt
from odf.text import P

from apps.engine.study import parse_study
from apps.engine.study.columns import COLUMNS
from tests.spreadsheets.files import (
    HEADER,
    ROWS,
    modes,
    ods_cell,
    ods_file,
    ratings,
    read,
    read_sheets,
    roles,
    said,
    xls_file,
    xlsx_file,
)

PLAIN = "Failure mode,S,O,D\nLeak,3,2,1"


def with_column(header, *values):
    return read([[*HEADER, header], *([f"Mode {row}", 7, 3, 4, value] for row, value in enumerate(values))])


@pytest.mark.parametrize("column", [column for column in COLUMNS.values() if column.key != "name"], ids=lambda c: c.key)
def test_a_declared_column_is_known_by_its_label(column):
    assert modes(with_column(column.label, "Text"))[0][column.key] == "Text"


@pytest.mark.parametrize(
    "header", ["Safety mechanism", "System response", "Cause category", "Evidence", "Owner", "État cible"]
)
def test_a_column_whose_role_is_not_sure_is_kept_as_it_is(header):
    (row,) = modes(with_column(header, "Line halts"))
    assert (row.keys(), row["fields"]) == ({"id", "name", "agreed", "fields"}, {header: "Line halts"})


def test_a_translation_does_not_join_its_column_or_double_an_action():
    reading = read("failure_mode,failure_mode_fi,S,O,D,action,action_fi\nLeak,Vuoto,7,3,4,Seal,Tiivistä")
    assert roles(reading) == ["name", "own", "rating_S", "rating_O", "rating_D", "action", "own"]


@pytest.mark.parametrize(
    ("values", "kind", "first"),
    [
        (["12,5", "3", ""], "number", "12.5"),
        (["1,200", "3"], "text", "1,200"),
        (["007", "8"], "text", "007"),
        (["25.03.2030", "2030-04-01"], "date", "2030-03-25"),
        (["03/04/2030"], "text", "03/04/2030"),
        (["Night", "Day"] * 4, "choice", "Night"),
        (["Night", "12"], "text", "Night"),
    ],
)
def test_an_own_column_has_the_kind_that_all_its_values_fit(values, kind, first):
    reading = with_column("Shop", *values)
    assert (reading.document["columns"][0]["kind"], modes(reading)[0]["fields"]["Shop"]) == (kind, first)


def test_columns_past_the_limit_share_one():
    reading = read([[*HEADER, *(f"Zq{number}" for number in range(101))], [*ROWS[1], *["text"] * 101]])
    assert modes(reading)[0]["fields"]["Further columns"] == "Zq99: text; Zq100: text"


def test_an_owner_without_an_action_and_an_rpn_without_ratings_are_kept():
    reading = read("Failure mode,S,O,D,RPN,Action,Owner\nLeak,7,,,84,,Quality")
    assert modes(reading)[0]["fields"] == {"Owner (no action)": "Quality", "RPN in the file": "84"}


def test_evidence_alone_does_not_make_an_action_done():
    assert modes(read("Failure mode,Action,Evidence\nLeak,Seal,Test 4"))[0]["actions"][0]["status"] == "open"


@pytest.mark.parametrize(
    "block",
    [
        "Customer:,Stores,,Shift:,Night,Model:",
        "Customer: Stores,Shift: Night",
        "Kunde,Stores\nShift:,,Night",
        "Customer:,Shift:\nStores,Night",
    ],
    ids=["beside", "in one cell", "without a colon", "below"],
)
def test_the_title_block_becomes_the_header(block):
    assert read(f"{block}\n{PLAIN}").document["header"] == {"customer": "Stores", "Shift": "Night"}


def test_a_cover_gives_the_header_but_a_list_of_changes_does_not():
    sheets = {
        "Cover": "Customer,Stores\nLocation,Hall 2",
        "Log": "Item,Owner,Date,Change\nA,B,C,D",
        "FMEA": f"For line 2 only\n{PLAIN}",
    }
    document = read_sheets(sheets).document
    assert (document["header"], document["description"]) == (
        {"customer": "Stores", "location": "Hall 2"},
        "For line 2 only",
    )


@pytest.mark.parametrize(
    "legend",
    [
        "Rating,Severity,Occurrence,Detection\n1,Scratch,Yearly,Alarm\n2,Stop,Monthly,Round\n3,Injury,Daily,Audit",
        "Severity,,,Occurrence,,,Detection\n3,Injury,,3,Daily,,3,Audit\n2,Stop,,2,Monthly,,2,Round\n1,Scratch,,1,Yearly,,1,Alarm",
        '"Severity: 1 = Scratch, 2 = Stop, 3 = Injury"\n"Occurrence: 1 = Yearly, 2 = Monthly, 3 = Daily"\n'
        '"Detection: 1 = Alarm, 2 = Round, 3 = Audit"',
    ],
    ids=["one table", "three tables", "notes"],
)
def test_a_legend_becomes_the_criteria(legend):
    study = parse_study(read_sheets({"FMEA": PLAIN, "Key": legend}).document)
    assert [factor.terms[2].criterion for factor in study.scale.factors] == ["Injury", "Daily", "Audit"]
    assert (study.scale.top, study.criteria_known) == (3, True)


def test_a_legend_may_group_its_steps_and_run_backwards():
    legend = "Rank,Severity\n1-2,Catastrophic: death\n3,Major: injury\n4-5,Minor: a scratch"
    study = parse_study(read_sheets({"FMEA": PLAIN, "Key": legend}).document)
    assert [term.label for term in study.scale.severity.terms] == [
        "Minor (1)",
        "Minor (2)",
        "Major",
        "Catastrophic (4)",
        "Catastrophic (5)",
    ]
    assert not study.criteria_known


def test_our_wording_is_not_taken_for_the_criteria_of_a_files_ratings():
    assert read(PLAIN).document["criteria_known"] is False
    assert "criteria_known" not in read("Failure mode,Cause\nLeak,Wear").document


@pytest.mark.parametrize(
    ("cell", "backwards", "term"), [("7.5", set(), "8"), ("7,49", set(), "7"), ("2.5", {"S"}, "9")]
)
def test_a_decimal_is_rounded_with_a_half_to_the_worse_and_the_original_is_kept(cell, backwards, term):
    reading = read([*ROWS, ["Dent", cell, 2, 2]], backwards=backwards)
    assert ratings(reading)[2] == ("Dent", f"{term} 2 2")
    assert modes(reading)[2]["fields"] == {"Unrounded severity": cell.replace(",", ".")}
    assert "rounded" in said(reading, 4)


@pytest.mark.parametrize(
    ("text", "is_reason"),
    [
        ("None at present.", True),
        ("No action: the risk is low", True),
        ("없음", True),
        ("No-go gauge", False),
        ("No. 3 valve", False),
        ("None of the seals fit, so redesign", False),
    ],
)
def test_a_statement_that_no_action_is_needed_is_the_reason_for_none(text, is_reason):
    (row,) = modes(with_column("Recommended action", text))
    assert (row.get("no_action_reason"), "actions" in row) == ((text, False) if is_reason else (None, True))


def formatted_xlsx(workbook, sheet):
    for row, (value, code) in enumerate([(1.1, "0.00"), (10, '"FM-"000')], 1):
        sheet.write_number(row, 0, value, workbook.add_format({"num_format": code}))


def formatted_xls(sheet):
    for row, (value, code) in enumerate([(1.1, "0.00"), (10, '"FM-"000')], 1):
        sheet.write(row, 0, value, xlwt.easyxf(num_format_str=code))


def shown_ods(value, text):
    cell = ods_cell(value)
    cell.addElement(P(text=text))
    return cell


def with_ids(*ids):
    return [[id, *row] for id, row in zip(("ID", *ids), ROWS, strict=True)]


@pytest.mark.parametrize(
    "build",
    [
        lambda: xlsx_file(with_ids(0, 0), finish=formatted_xlsx),
        lambda: xls_file(with_ids(0, 0), formatted_xls),
        lambda: ods_file(with_ids(shown_ods(1.1, "1.10"), shown_ods(10, "FM-010"))),
    ],
)
def test_ids_read_as_the_sheet_shows_them(build):
    assert [row["id"] for row in modes(read(build()))] == ["1.10", "FM-010"]


def test_a_class_is_spelt_as_the_list_spells_it():
    assert [row["class"] for row in modes(with_column("Class", "cc", "ＳＣ.", "Key", "KEY"))] == [
        "CC",
        "SC",
        "Key",
        "Key",
    ]


def test_controls_that_read_like_a_trades_terms_stay_controls():
    reading = read("Failure mode,Severity,Occurrence,Detection\nLeak,7,3,Checklist\nCrack,5,2,No check")
    assert [row["detection_controls"] for row in modes(reading)] == ["Checklist", "No check"]


def test_the_process_forms_long_headers_name_its_levels():
    levels = "2. Process Step Station No. and Name of Focus Element,3. Process Work Element 4M Type"
    reading = read(f"{levels},Failure mode,Special Product Characteristics\nPress,Machine,Too deep,CC")
    assert roles(reading) == ["item", "lower_item", "name", "class"]
