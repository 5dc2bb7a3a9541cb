"""A workbook goes in, comes back filled in, is edited by a customer, and goes in again."""

import io
from pathlib import Path

import openpyxl
import pytest

from apps.projects.models import Project
from apps.projects.team import add_member
from tests.api.clients import Api, error_of
from tests.helpers import make_cast, rate, small_study
from tests.spreadsheets.original.workbooks import merges, parts, pump_form, shown, with_macros

SEVEN_STEPS = (Path(__file__).parents[2] / "spreadsheets/kinds/seven-step-form.xlsx").read_bytes()
KINDS = ("new", "changed", "gone", "conflicts")


def edited(data, edit):
    workbook, stream = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    edit(workbook.worksheets[0])
    workbook.save(stream)
    return stream.getvalue()


def typed(data, **cells):
    def edit(sheet):
        for address, value in cells.items():
            sheet[address] = value

    return edited(data, edit)


def reworded(data, old, new):
    def edit(sheet):
        [cell] = [cell for line in sheet.iter_rows() for cell in line if cell.value == old]
        cell.value = new

    return edited(data, edit)


def by_cause(site):
    return {row["cause"]: row for row in site.rows().values()}


@pytest.mark.parametrize("link", ["true", "false"])
def test_the_seven_step_form_goes_out_and_comes_back(imported, link):
    site = imported(SEVEN_STEPS, "Line 2.xlsx", link=link)
    ids = {cause: row["id"] for cause, row in by_cause(site).items()}
    site.decide(ids["Neck out of round"], O="7")
    site.decide(ids["Roller dirty"], S="8")
    site.post("actions/", {"failure_mode": ids["Roller dirty"], "title": "Wiper on the roller", "due": "2030-05-01"})

    returned = site.export("original")
    sheet = shown(returned)
    assert [sheet[cell].value for cell in ("L7", "O7", "H9", "O9", "Q9", "T9")] == [
        7,
        "H",
        8,
        "H",
        "Wiper on the roller",
        "2030-05-01",
    ]
    assert merges(sheet) == merges(shown(SEVEN_STEPS))
    assert site.get("original/")["notes"] == []

    site.decide(ids["Clock set by hand"], D="2")
    newer = typed(returned, N9=5, J6="Chuck jaws worn", U8="Completed", AB7="Asked by the customer", B3="Example Shops")
    answer = site.send(newer, name="Line 2 rev B.xlsx")
    assert [len(answer[kind]) for kind in KINDS] == [0, 5, 0, 0]
    rows = by_cause(site)
    assert rows["Chuck jaws worn"]["id"] == ids["Chuck worn"]
    assert rows["Roller dirty"]["agreed"] == {"S": "8", "O": "6", "D": "5"}
    assert (rows["Clock set by hand"]["agreed"]["D"], rows["Clock set by hand"]["actions"][0]["status"]) == (
        "2",
        "done",
    )

    response = site.call("GET", "export/?format=original")
    assert "Line 2 rev B.xlsx" in response["Content-Disposition"]
    assert [shown(response.content)[cell].value for cell in ("B3", "N8", "O8")] == ["Example Shops", 2, "L"]


def test_rows_keep_their_cells_after_a_customer_has_put_one_in_above_them(imported):
    site = imported(SEVEN_STEPS, "line.xlsx", link="true")
    roller = by_cause(site)["Roller dirty"]["id"]

    def put_in(sheet):
        for area in ("A6:A9", "D6:D9", "B8:B9"):
            sheet.unmerge_cells(area)
        sheet.insert_rows(9)
        for address, value in {"J9": "Battery flat", "L9": 2, "N9": 7}.items():
            sheet[address] = value

    assert [len(site.send(edited(SEVEN_STEPS, put_in), name="b.xlsx")[kind]) for kind in ("new", "gone")] == [1, 0]
    rows = by_cause(site)
    assert rows["Battery flat"]["effect_ids"] == rows["Clock set by hand"]["effect_ids"]
    site.decide(roller, O="1")
    assert [shown(site.export("original"))[cell].value for cell in ("L9", "L10")] == [2, 1]


def test_a_copy_from_before_the_last_download_does_not_undo_the_teams_work(imported):
    site = imported(SEVEN_STEPS, "line.xlsx")
    site.decide(by_cause(site)["Roller dirty"]["id"], O="2")
    site.export("original")
    answer = site.send(typed(SEVEN_STEPS, N8=3))
    assert [(conflict["field"], conflict["reason"]) for conflict in answer["conflicts"]] == [("rating_O", "older")]
    assert (by_cause(site)["Roller dirty"]["agreed"]["O"], by_cause(site)["Clock set by hand"]["agreed"]["D"]) == (
        "2",
        "3",
    )


@pytest.mark.parametrize("layout", ["aiag-vda", "aiag-4", "worksheet"])
def test_a_form_that_comes_back_changes_only_what_was_edited_and_leaves_rounded_votes_undecided(imported, layout):
    site = imported(SEVEN_STEPS, "line.xlsx", link="true")
    roller = by_cause(site)["Roller dirty"]["id"]
    site.post("rounds/", {})
    rate(site.me, {roller: (4, 8, 3)})
    site.post("rounds/2/reveal/", status=200)
    before = site.rows()
    answer = site.send(reworded(site.export(f"form&layout={layout}"), "Daily cleaning", "Cleaning each shift"))
    assert [len(answer[kind]) for kind in KINDS] == [0, 1, 0, 0]
    before[roller]["prevention_controls"] = "Cleaning each shift"
    assert site.rows() == before and "agreed" not in before[roller]


def test_a_workbook_with_macros_comes_back_as_one_and_names_its_notes(imported):
    data = with_macros(pump_form())
    site = imported(data, "pump.xlsx")
    site.post("failure-modes/", {"name": "Cavitation"})
    response = site.call("GET", "export/?format=original")
    assert "pump.xlsm" in response["Content-Disposition"] and "macroEnabled" in response["Content-Type"]
    assert "rows_at_end" in response["Riskroom-Notes"]
    assert parts(response.content)["xl/vbaProject.bin"] == parts(data)["xl/vbaProject.bin"]
    assert [len(site.preview(response.content)[kind]) for kind in KINDS] == [0, 0, 0, 0]


def test_the_stored_file_is_for_those_who_may_export_votes_and_can_be_deleted(imported):
    site = imported(SEVEN_STEPS, "line.xlsx")
    make_cast(small_study())
    rater = Api(add_member(site.me, username="rater"))
    Project.objects.update(restrict_exports=True)
    assert [rater.call("GET", path).status_code for path in ("original/", "export/?format=original")] == [403, 403]
    site.delete("original/")
    response = site.call("GET", "export/?format=original")
    assert response.status_code == 409 and "no file of its own" in error_of(response)["message"]
