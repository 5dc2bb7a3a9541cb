from playwright.sync_api import expect

from tests.browser.checks import assert_accessible
from tests.helpers import make_cast, small_study


def test_a_missing_reaction_is_typed_and_is_not_left_behind_unsaved(visit):
    row = {"id": "FM1", "name": "Leak", "detection_controls": "Leak test", "sample_frequency": "Hourly"}
    cast = make_cast(small_study(kind="process", failure_modes=[row]))
    page = visit(cast.facilitator, cast.url("workspace:plan") + "?row=FM1")
    expect(page.get_by_label("Reaction plan, FM1")).to_be_focused()
    page.get_by_label("Reaction plan, FM1").press_sequentially("Stop")
    expect(page.get_by_text("Not saved yet")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("link", name="Incomplete 0")).to_be_visible()
    assert cast.project.failure_modes.get().reaction == "Stop"
