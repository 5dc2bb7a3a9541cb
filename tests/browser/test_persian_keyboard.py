from playwright.sync_api import expect

from apps.ratings.rounds import open_round
from tests.helpers import make_cast, small_study


def test_persian_digits_rate_on_the_card_and_in_the_worksheet(visit):
    cast = make_cast(small_study(rows=1))
    open_round(cast.facilitator)
    card = visit(cast.guest, cast.url("ratings:rate"), locale="fa")
    seven = card.locator("input[type=radio][value='7']").first
    expect(seven).to_be_attached()
    card.locator("body").dispatch_event("keydown", {"key": "۷"})
    expect(seven).to_be_checked()

    sheet = visit(cast.facilitator, cast.url("workspace:worksheet"), locale="fa")
    severity = sheet.locator("[role=gridcell].num").first
    severity.click()
    sheet.keyboard.press("Backspace")
    sheet.keyboard.insert_text("۱۰")
    sheet.keyboard.press("Enter")
    expect(severity).to_contain_text("10")
