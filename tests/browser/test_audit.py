"""The kettle example, from its findings to an approved record, and back to a draft."""

import re
from datetime import date, timedelta

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from apps.exchange.approval.stamps import stamp_of
from tests.browser.checks import assert_accessible
from tests.helpers import example, make_cast

LATER = (date.today() + timedelta(days=90)).isoformat()
APPROVED, DRAFT = "Revision A, approved", "Draft, changed since revision A"
ISOLATES = re.compile("[\u2066-\u2069]")


def kettle_with_nothing_overdue():
    document = example("kettle")
    for action in (action for row in document["failure_modes"] for action in row.get("actions", ())):
        if "due" in action and action["status"] != "done":
            action["due"] = LATER
    return document


def follow(page, name, exact=True):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=exact).first.click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def clear_the_findings(page):
    """Each form leads back to the list, which moves on to the next check."""
    follow(page, "High severity outvoted", exact=False)
    assert_accessible(page)
    follow(page, "Decide")
    page.get_by_label("Agreed rating").select_option("6")
    press(page, "Record")
    follow(page, "Accept the team's values")
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "and those ticked")
    follow(page, "No action needed")
    page.get_by_label("Reason for no action").fill("The supplier's washer is monitored.")
    press(page, "Save")
    page.get_by_label("Reason for waiving").fill("The customer accepted this risk.")
    press(page, "Waive those ticked")
    follow(page, "Open the action")
    page.get_by_label("Due").fill(LATER)
    press(page, "Save")
    follow(page, "Open the control plan")
    page.get_by_label("Reaction plan, FM25").fill("Stop the press")
    press(page, "Save")


def downloaded(page, url, name, path):
    page.goto(url)
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("link", name=name).click(no_wait_after=True)
    download.value.save_as(path)
    return path


def papers(page, cast, folder):
    """The texts of the report's PDF and of the control plan's form."""
    pdf = downloaded(page, cast.url("exchange:report"), "Download PDF", folder / "report.pdf")
    plan = downloaded(page, cast.url("workspace:plan"), "Download the control plan", folder / "plan.xlsx")
    cells = (str(value) for row in load_workbook(plan).active.values for value in row if value)
    sheets = (sheet.extract_text() for sheet in PdfReader(pdf).pages)
    return [" ".join(ISOLATES.sub("", " ".join(texts)).split()) for texts in (sheets, cells)]


@pytest.mark.slow
def test_from_findings_to_an_approved_report_and_plan_until_a_control_changes(visit, tmp_path):
    cast = make_cast(kettle_with_nothing_overdue())
    page = visit(cast.facilitator, cast.url("workspace:overview"))
    clear_the_findings(page)
    follow(page, "Overview")
    expect(page.get_by_text("No open findings")).to_be_visible()

    follow(page, "Send for approval")
    page.get_by_label("Revision", exact=True).fill("A")
    page.get_by_label("Username or e-mail address").first.fill("rater")
    page.get_by_label("Capacity").first.fill("Quality manager")
    press(page, "Save the revision and send it")
    approver = visit(cast.rater, cast.url("exchange:approvals"))
    follow(approver, "Read and answer")
    press(approver, "Approve")

    report, plan = papers(page, cast, tmp_path)
    assert APPROVED in report and "Quality manager" in report and "The customer accepted this risk." in report
    assert APPROVED in plan and "Stop the press" in plan

    page.goto(cast.url("workspace:worksheet") + "?row=FM2&field=detection_controls")
    expect(page.locator("[data-id=FM2] [data-field=detection_controls]")).to_be_focused()
    page.keyboard.type("TBD")
    page.keyboard.press("Enter")
    expect(page.locator("[data-id=FM2]").get_by_label("Findings: Good detection without a control")).to_be_visible()
    assert stamp_of(cast.project).headline == DRAFT

    for text in papers(page, cast, tmp_path):
        assert DRAFT in text and APPROVED not in text and "Alarm stops the belt" not in text
