from playwright.sync_api import expect

from apps.actions.services import add_action
from apps.workspace.home import listing
from tests.browser.checks import assert_accessible
from tests.helpers import make_cast, small_study


def test_late_figures_all_arrive_and_a_found_row_opens_in_its_worksheet(visit, monkeypatch):
    monkeypatch.setattr(listing, "PROJECTS_COUNTED_AT_ONCE", 0)
    casts = [make_cast(small_study(title=f"Line {number}")) for number in range(3)]
    me = casts[0].facilitator
    add_action(me, casts[0].project.failure_modes.first(), title="Inspect", owner=me, due="2020-01-31")
    page = visit(me)
    expect(page.get_by_role("link", name="Overdue actions 0")).to_have_count(2)
    expect(page.get_by_role("link", name="Overdue actions 1")).to_have_count(1)
    assert_accessible(page)
    page.get_by_role("searchbox").fill("failure 3")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Failure 3").first.click()
    expect(page.get_by_text("FM3, Failure mode", exact=True)).to_be_visible()
