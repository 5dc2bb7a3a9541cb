"""The control plan: what it derives, and that nothing typed in it is lost or moved."""

import io
from datetime import date

import openpyxl
import pytest

from apps.actions.study import full_study_document
from apps.analysis.rows import delete_failure_mode, restore_failure_mode
from apps.engine.checks import run_checks
from apps.engine.study import parse_study
from apps.exchange.copying import copy_project
from apps.exchange.revisions import changes_since, create_revision
from apps.worksheet.editing import Edit, edit_cells
from apps.worksheet.outline_editing import rename
from tests.api.clients import Api
from tests.helpers import client_of, example, make_cast, small_study

CAPPING = {"step": "30", "item": "Cap", "function": "Close", "requirement": "2 Nm", "name": "Loose"}
ROWS = [
    CAPPING | {"id": "A", "class": "CC", "lower_item": "Chuck", "detection_controls": "Torque audit"},
    {"id": "B", "step": "40", "item": "Label", "name": "No date", "prevention_controls": "Ink alarm"},
    CAPPING | {"id": "C", "detection_controls": "Torque audit"},
    CAPPING | {"id": "D", "class": "SC", "detection_controls": "None"},
]
STUDY = small_study(kind="process", failure_modes=ROWS)


@pytest.fixture
def cast(db):
    return make_cast(STUDY)


def lines(cast):
    answer = Api(cast.facilitator).call("GET", f"/projects/{cast.project.pk}/control-plan/").json()
    return {line["failure_mode"]: line for line in answer["results"]}


def post(cast, cells):
    """`cells` is `{field: (seen, typed)}`."""
    seen = {f"seen:{name}": texts[0] for name, texts in cells.items()}
    typed = {name: texts[1] for name, texts in cells.items()}
    return client_of(cast.facilitator).post(cast.url("workspace:plan"), seen | typed)


def findings(document):
    found = run_checks(parse_study(document), date(2026, 1, 1)).open
    return [(finding.code, finding.failure_mode) for finding in found if "plan" in finding.code]


def test_the_lines_are_the_rows_with_a_control_step_by_step(cast):
    plan = lines(cast)
    assert list(plan) == ["A", "C", "B"]
    shown = [plan["A"][key] for key in ("step", "machine", "class", "specification", "measurement")]
    assert shown == ["30", "Chuck", "CC", "2 Nm", "Torque audit"]


def test_what_is_typed_stays_on_its_line_through_renaming_rewording_and_deleting(cast):
    me = cast.facilitator
    assert post(cast, {"reaction:A": ("", "Stop"), "sample_size:C": ("", "5")}).status_code == 302
    rename(me, "Cap", "", "Capping")
    edit_cells(me, [Edit("A", "detection_controls", "Torque monitor"), Edit("C", "detection_controls", "")])
    row = me.project.failure_modes.get(key="A")
    delete_failure_mode(me, row)
    assert [line["reaction"] for line in lines(cast).values()] == ["", ""]
    restore_failure_mode(me, row)
    plan = lines(cast)
    assert [plan["A"][key] for key in ("item", "measurement", "reaction")] == ["Capping", "Torque monitor", "Stop"]
    assert (plan["C"]["sample_size"], plan["C"]["reaction"]) == ("5", "")


def test_a_text_that_cannot_be_saved_comes_back_and_the_rest_is_saved(cast):
    me = cast.facilitator
    edit_cells(me, [Edit("A", "reaction", "Theirs"), Edit("A", "sample_size", "9"), Edit("C", "reaction", "a\r\nb")])
    delete_failure_mode(me, me.project.failure_modes.get(key="B"))
    cells = {"reaction:A": ("", "Mine"), "sample_size:A": ("", ""), "reaction:B": ("", "Homeless")}
    page = post(cast, cells | {"sample_size:C": ("", "x" * 50_000), "reaction:C": ("a\r\nb", "Sort")}).text
    assert all(text in page for text in ("3 texts were not saved", ">Mine</textarea>", "Theirs", "Homeless", "limit"))
    plan = lines(cast)
    assert (plan["A"]["reaction"], plan["A"]["sample_size"], plan["C"]["reaction"]) == ("Theirs", "9", "Sort")


def test_the_plan_is_part_of_a_revision_and_of_a_copy(cast):
    revision = create_revision(cast.facilitator, "A")
    path = f"/projects/{cast.project.pk}/control-plan/A/"
    line = Api(cast.facilitator).call("PATCH", path, {"sample_size": 5, "reaction": "Stop"}).json()
    assert (line["sample_size"], line["missing"]) == ("5", ["sample_frequency"])
    assert Api(cast.facilitator).call("PATCH", path, {"measurement": "Other"}).status_code == 400
    changes = {change["field"]: change["after"] for change in changes_since(revision)["changes"]}
    assert changes == {"Sample size": "5", "Reaction plan": "Stop"}
    copy = copy_project(cast.facilitator, "Copy").project
    assert full_study_document(copy)["failure_modes"][0]["reaction"] == "Stop"


def sheet_of(response):
    return [list(filter(None, line)) for line in openpyxl.load_workbook(io.BytesIO(response.content)).active.values]


def test_the_form_of_a_revision_keeps_its_lines_while_the_present_one_turns_to_draft(db):
    cast = make_cast(STUDY | {"header": {"number": "P-7"}})
    edit_cells(cast.facilitator, [Edit("A", "reaction", "=Stop")])
    revision = create_revision(cast.facilitator, "B")
    edit_cells(cast.facilitator, [Edit("A", "detection_controls", "Monitor")])
    path = f"/projects/{cast.project.pk}/export/?format=control-plan&revision={revision.pk}"
    then = sheet_of(Api(cast.observer).call("GET", path))
    now = sheet_of(client_of(cast.guest).get(cast.url("exchange:plan_form")))
    assert ["A", "30", "Cap", "Chuck", "Close", "CC", "2 Nm", "Torque audit", "=Stop"] in then
    assert all(text in str(then) for text in ("P-7", "Revision B, not approved", "have no control (1): D"))
    assert all(text in str(now) for text in ("Draft, changed since revision B", "Monitor"))
    assert "Draft, changed since revision B" in client_of(cast.guest).get(cast.url("workspace:plan")).text


def test_another_kind_of_fmea_has_no_plan(db):
    cast = make_cast(STUDY | {"kind": "design"})
    client = client_of(cast.facilitator)
    assert cast.url("workspace:plan") not in client.get(cast.url("workspace:worksheet")).text
    assert client.get(cast.url("workspace:plan")).url == cast.url("workspace:worksheet")
    assert Api(cast.rater).call("GET", f"/projects/{cast.project.pk}/export/?format=control-plan").status_code == 409
    assert (lines(cast), findings(STUDY | {"kind": "design"})) == ({}, [])


def test_incomplete_lines_are_findings_only_once_the_plan_is_begun():
    assert findings(STUDY) == [("class_not_in_plan", "D")]
    begun = [ROWS[0] | {"sample_frequency": "Hourly", "reaction": "Stop"}, ROWS[1] | {"reaction": "tbd"}, ROWS[2]]
    assert findings(STUDY | {"failure_modes": begun}) == [("plan_incomplete", "B"), ("plan_incomplete", "C")]
    assert findings(example("kettle")) == [("plan_incomplete", "FM25")]
