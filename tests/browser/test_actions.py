from playwright.sync_api import expect

from apps.projects.models import Project
from tests.browser.checks import assert_accessible
from tests.helpers import make_cast, small_study


def test_an_action_goes_from_a_high_risk_to_a_lower_score(visit):
    document = small_study()
    document["failure_modes"][0]["agreed"] = {"S": 9, "O": 5, "D": 4}
    cast = make_cast(document)
    Project.objects.update(method="rpn")
    page = visit(cast.facilitator, cast.url("actions:list"))
    page.get_by_role("link", name="Start with the highest risks").click()
    page.get_by_role("link", name="Add an action : FM1").click()
    page.get_by_label("What will be done?").fill("Fit a guard")
    page.get_by_label("Owner", exact=True).select_option(label="guest")
    page.get_by_label("Due").fill("2020-01-31")
    page.get_by_role("button", name="Add the action").click()
    expect(page.get_by_role("row", name="Fit a guard")).to_contain_text("Overdue")

    phone = visit(cast.guest, cast.url("actions:list") + "?show=mine", width=360)
    assert_accessible(phone)
    phone.get_by_role("link", name="Fit a guard").click()
    phone.get_by_label("Status").select_option("done")
    phone.get_by_role("button", name="Save").click()
    expect(phone.get_by_role("status")).to_contain_text("The action is done")

    page.reload()
    page.get_by_role("link", name="Rate again", exact=True).click()
    page.get_by_role("group", name="Occurrence").get_by_text("Very rare", exact=True).click()
    assert_accessible(page)
    page.get_by_role("button", name="Save the ratings").click()
    expect(page.get_by_role("row", name="FM1 Failure 1 Adopt : FM1 9 5 → 2 4 180 72 Down 60.0%")).to_be_visible()
    expect(page.get_by_role("img", name="RPN scores before and after the actions")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Adopt : FM1").click()
    page.get_by_role("button", name="Adopt").click()
    page.get_by_role("link", name="Now and first").click()
    expect(page.get_by_role("row", name="FM1")).to_contain_text("72")
    page.get_by_role("link", name="As it was first").click()
    expect(page.get_by_role("row", name="FM1")).to_contain_text("180")
