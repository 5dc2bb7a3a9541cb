from playwright.sync_api import expect

from apps.accounts.tokens import create_token
from tests.browser.checks import assert_accessible


def test_a_visitor_on_a_phone_tries_the_api_with_nothing_from_another_host(visit, server, cast):
    page = visit(None, "/api/v1/docs/", width=360)
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(create_token(cast.outsider, "Trial"))
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()

    page.get_by_text("Create a project from a study file.").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"my_role": "facilitator"')
    assert cast.outsider.seats.get().project.failure_modes.count() == 2

    assert_accessible(page)
    fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert fetched and all(url.startswith(server) for url in fetched)
