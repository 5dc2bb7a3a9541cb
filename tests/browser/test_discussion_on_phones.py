from playwright.sync_api import expect

from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.rounds import reveal_round
from tests.browser.checks import assert_accessible
from tests.browser.phones import on_phone, out_of_sight, tap
from tests.helpers import make_cast
from tests.ratings.bottling import EFFECTS, bottling


def test_a_phone_follows_the_facilitator_and_votes_again_with_one_tap(transactional_db, visit):
    cast = make_cast(bottling(scale="process"))
    for member, term in ((cast.guest, 3), (cast.rater, 7)):
        save_choices(member, 1, [Choice(None, "S", term, effect="E2")])
        submit_ballot(member, 1)
    reveal_round(cast.facilitator, 1)
    phone = on_phone(visit, cast.guest, cast.url("ratings:rate"))
    phone.get_by_role("link", name="Follow the discussion").tap()
    projector = visit(cast.facilitator, cast.url("ratings:cell") + "?failure_mode=FM1&factor=S&effect=E2")
    expect(phone.get_by_text(EFFECTS["E2"])).to_be_visible()
    assert_accessible(phone)

    projector.get_by_role("button", name="Vote again").click()
    expect(phone.get_by_role("heading", name="Vote again")).to_be_visible()
    assert out_of_sight(phone) == []
    tap(phone, 7)
    expect(projector.get_by_text("1 of 2 have voted")).to_be_visible()
    projector.get_by_role("button", name="Reveal the votes").click()
    expect(projector.locator(".votes .given")).to_have_count(1)
    expect(phone.locator(".followed .term")).to_contain_text("2 votes")
