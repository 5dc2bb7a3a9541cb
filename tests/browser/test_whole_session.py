"""From an empty project through brainstorm, rating and discussion to a ranking."""

from playwright.sync_api import expect

from apps.accounts.models import User
from tests.browser.checks import assert_accessible
from tests.browser.phones import on_phone, tap

IDEAS = {
    "Operator": ("Cap is loose", "Drink spoils", "Chuck worn"),
    "Engineer": ("Loose cap", "Drink spoils", "Spring tired"),
    "Inspector": ("Cap scratched", "Looks poor", "Burr on the chute"),
}
# Severity of the first effect, then its two causes; severity of the second, then its cause.
VOTES = {"Operator": "10 3 4 2 2 2 5 5", "Engineer": "4 3 4 2 2 2 5 5", "Inspector": "4 3 4 2 2 2 5 5"}


def join(visit, link, name):
    phone = on_phone(visit, None, link)
    phone.get_by_label("Your name").fill(name)
    phone.get_by_role("button", name="Join").tap()
    expect(phone.get_by_role("heading", name="What can go wrong")).to_be_visible()
    # The script adds this field. Until it has run, a tap on a prompt does nothing.
    expect(phone.get_by_label("Effect", exact=True)).to_be_visible()
    return phone


def write(phone, name, effect, cause):
    phone.get_by_role("button", name="Too little").tap()
    phone.get_by_label("What if there is too little of it?").fill(name)
    phone.get_by_label("Effect", exact=True).first.fill(effect)
    phone.get_by_label("Cause", exact=True).first.fill(cause)
    phone.get_by_label("Where the cause lies").first.select_option("Machine")
    phone.get_by_role("button", name="Add the idea").tap()


def open_a_brainstorm(visit):
    board = visit(User.objects.create(username="facilitator"), "/projects/new/")
    board.on("dialog", lambda question: question.accept())
    board.get_by_label("Title").fill("Bottling")
    board.get_by_role("button", name="Create project").click()
    board.get_by_role("link", name="Brainstorm with the team").click()
    board.get_by_label("Item or step").fill("Capping")
    board.get_by_label("What should it do?").fill("Close the bottle")
    board.get_by_role("button", name="Open the brainstorm").click()
    board.get_by_role("button", name="Show the link and QR code").click()
    return board


def test_a_facilitator_and_three_guests_get_from_nothing_to_a_ranking(visit):
    board = open_a_brainstorm(visit)
    link = board.get_by_label("Link to join").input_value()
    phones = {name: join(visit, link, name) for name in IDEAS}
    offline = phones["Inspector"]
    offline.context.set_offline(True)
    for name, phone in phones.items():
        write(phone, *IDEAS[name])
    expect(offline.get_by_text("Offline: kept on this device")).to_be_visible()
    expect(board.get_by_role("heading", name="2 ideas")).to_be_visible()
    offline.context.set_offline(False)
    expect(board.get_by_role("heading", name="3 ideas")).to_be_visible()
    expect(board.get_by_text("Chuck worn")).to_have_count(0)
    assert_accessible(offline)

    board.get_by_role("button", name="Reveal the ideas").click()
    expect(board.get_by_role("heading", name="2 that read alike")).to_be_visible()
    assert_accessible(board)
    board.get_by_role("button", name="Merge these").click()
    expect(board.locator(".idea-card")).to_have_count(2)
    for tick in board.get_by_role("checkbox").all():
        tick.check()
    board.locator(".action-bar").get_by_role("button", name="Accept").click()
    board.get_by_role("button", name="Finish").click()
    board.get_by_role("link", name="Go on to the rating").click()

    for name, phone in phones.items():
        expect(phone.locator("#subject")).to_contain_text("Drink spoils")
        tap(phone, *VOTES[name].split())
        phone.get_by_role("button", name="Submit my ratings").tap()
    expect(board.get_by_role("heading", name="3 of 3 finished")).to_be_visible()
    board.get_by_role("button", name="Reveal and rank").click()
    expect(board.locator("#ranking tbody tr", has_text="Chuck worn")).to_contain_text("High severity vote")

    board.get_by_role("navigation", name="Project").get_by_role("link", name="Discuss").click()
    board.locator("#topics li a").first.click()
    expect(board.get_by_role("heading", name="Drink spoils")).to_be_visible()
    board.get_by_label("Agreed rating").select_option("10")
    board.get_by_role("button", name="Record", exact=True).click()
    board.get_by_role("button", name="Update the ranking").click()
    rows = board.locator("#ranking tbody tr")
    expect(rows.filter(has_text="High severity vote")).to_have_count(0)
    expect(rows.filter(has_text="High severity")).to_have_count(2)
    expect(rows.first).to_contain_text("Chuck worn")
