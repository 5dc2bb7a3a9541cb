"""A member's pages in a browser that lacks what came after iOS 15.0."""

import re

from playwright.sync_api import expect

from apps.ratings.models import Rating
from tests.browser.phones import on_phone, tap
from tests.helpers import make_cast, small_study
from tests.searches import SEARCHES

AS_IOS_15 = """
for (const [owner, names] of [
  [AbortSignal, "timeout any"],
  [Array.prototype, "at findLast findLastIndex toReversed toSorted toSpliced with"],
  [String.prototype, "at"],
  [Object, "hasOwn groupBy"],
  [Map, "groupBy"],
  [Promise, "withResolvers"],
  [window, "structuredClone BroadcastChannel requestIdleCallback"],
  [Crypto.prototype, "randomUUID"],
  [Document, "parseHTMLUnsafe"],
  [SubmitEvent.prototype, "submitter"],
  [HTMLFormElement.prototype, "requestSubmit"],
  [HTMLElement.prototype, "showPopover togglePopover"],
  [HTMLDialogElement.prototype, "showModal"],
]) for (const name of names.split(" ")) delete owner[name];
"""
FINDS = """async (searches) => {
  const { searchFor } = await import("/static/js/searching.js");
  return searches.map(([typed, text]) => searchFor(typed)(text));
}"""


def test_an_old_phone_rates_and_a_scripts_error_is_not_called_offline(transactional_db, visit):
    cast = make_cast(small_study(rows=1))
    page = on_phone(visit, cast.guest, "/healthz")
    page.add_init_script(AS_IOS_15)
    page.goto(cast.url("ratings:rate"))
    status = page.locator("#save-status")

    page.evaluate("() => { window.Kept = AbortController; delete window.AbortController; }")
    tap(page, 9)
    expect(status).to_have_text(re.compile("^Not sent: .*error"))
    page.evaluate("() => { window.AbortController = Kept; }")
    expect(status).to_contain_text("Saved")

    tap(page, 3, 4)
    page.get_by_role("button", name="Submit my ratings").tap()
    expect(page.get_by_text("your ratings are in")).to_be_visible()
    assert sorted(Rating.objects.values_list("term", flat=True)) == ["3", "4", "9"]


def test_the_browser_finds_what_the_server_finds(visit):
    assert visit(None, "/healthz").evaluate(FINDS, SEARCHES) == [is_found for *_texts, is_found in SEARCHES]
