"""The main job, from an empty site and through the browser alone."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.accounts.people import PASSWORD
from tests.helpers import example
from tests.processes import Site

STUDY = example("car-lamp")
PAPER = json.loads((Path(__file__).parent.parent / "cases/car-lamp.expected.json").read_text())["checks"][0]


def open_tab(page, name):
    page.get_by_role("navigation", name="Project").get_by_role("link", name=name, exact=True).click()


def set_up_the_project(page):
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Title").fill(STUDY["title"])
    page.get_by_label("Kind").select_option("design")
    page.get_by_label("Scale").select_option("1-7")
    page.get_by_role("button", name="Create project").click()
    page.get_by_role("link", name="Add a failure mode").click()
    for row in STUDY["failure_modes"]:
        for label, field in (("Failure mode", "name"), ("Item", "item"), ("Effect", "effect"), ("Cause", "cause")):
            page.get_by_label(label, exact=True).fill(row[field])
        page.get_by_role("button", name="Add, and enter another").click()
    open_tab(page, "Settings")
    for label, code in (("Severity", "S"), ("Occurrence", "O"), ("Detection", "D")):
        page.get_by_label(label).fill(str(STUDY["factor_weights"][code]))
    page.get_by_role("button", name="Save the weights").click()


def rate_as(page, link, member):
    page.goto(link)
    page.get_by_label("Your name").fill(member)
    page.get_by_role("button", name="Join").click()
    for row in STUDY["failure_modes"]:
        expect(page.locator("#card-name")).to_have_text(row["name"])
        page.keyboard.type("".join(row["ratings"][member][factor] for factor in "SOD"))
    page.get_by_role("button", name="Submit my ratings").click()
    expect(page.get_by_text("your ratings are in")).to_be_visible()


def test_three_members_get_from_an_empty_site_to_the_papers_dlowg_scores(browser, tmp_path):
    with Site(tmp_path) as site, browser.new_page() as page:
        page.on("dialog", lambda question: question.accept())
        page.goto(site.first_account_link(site.serve()))
        page.get_by_label("Username").fill("facilitator")
        page.get_by_label("Password", exact=True).fill(PASSWORD)
        page.get_by_label("Password, again").fill(PASSWORD)
        page.get_by_role("button", name="Create the account").click()
        set_up_the_project(page)

        open_tab(page, "Overview")
        page.get_by_role("link", name="Invite the team").click()
        page.get_by_role("button", name="Show the link and QR code").click()
        for member in STUDY["members"]:
            with browser.new_page() as own_page:
                rate_as(own_page, page.get_by_label("Link to join").input_value(), member["id"])
        expect(page.get_by_role("heading", name="3 of 3 finished")).to_be_visible()
        page.get_by_role("button", name="Reveal and rank").click()
        page.get_by_role("link", name="DLOWG").first.click()

        chart = page.get_by_role("img", name="Pareto chart")
        expect(chart).to_contain_text("DLOWG")
        expect(chart).to_contain_text("80%")
        for row in STUDY["failure_modes"]:
            shown = page.locator("#ranking tbody tr", has_text=row["name"]).locator("td strong").inner_text()
            # The page rounds to three decimals.
            assert float(shown) == pytest.approx(PAPER["scores"][row["id"]], abs=PAPER["tolerance"] + 0.0005)
