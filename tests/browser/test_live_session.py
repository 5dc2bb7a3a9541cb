import time

import pytest
from playwright.sync_api import expect

from apps.accounts.models import User
from apps.exchange.study_import import import_study
from apps.rankings.runs import is_stale, latest_runs
from apps.ratings.models import Rating
from apps.ratings.rounds import reveal_round
from tests.browser.checks import assert_accessible
from tests.browser.network import unreachable
from tests.browser.phones import tap
from tests.helpers import make_cast, small_study
from tests.processes import wait_until


@pytest.fixture
def cast(transactional_db):
    return make_cast(small_study())


def join(visit, link, name, width=1280, **options):
    page = visit(None, link, width, **options)
    page.get_by_label("Your name").fill(name)
    page.get_by_role("button", name="Join").click()
    expect(page.locator("#card-name")).to_be_visible()
    return page


def submit(page):
    page.get_by_role("link", name="Finish").click()
    page.get_by_role("button", name="Submit my ratings").click()
    expect(page.get_by_text("your ratings are in")).to_be_visible()


def reveal(board):
    board.get_by_role("button", name="Reveal and rank").click()
    board.wait_for_url("**/results/**")


def test_three_guests_go_through_two_rounds_to_an_agreed_ranking(transactional_db, visit):
    facilitator = import_study(User.objects.create(username="facilitator"), small_study(rows=2))
    project = facilitator.project
    board = visit(facilitator, f"/projects/{project.pk}/board/")
    board.on("dialog", lambda dialog: dialog.accept())
    board.get_by_role("button", name="Show the link and QR code").click()
    link = board.get_by_label("Link to join").input_value()
    phone = join(visit, link, "Phone", 360, has_touch=True)
    keyboard, traveller = join(visit, link, "Keyboard"), join(visit, link, "Traveller")

    tap(phone, 9)
    expect(phone.locator("#save-status")).to_contain_text("Saved")
    assert Rating.objects.get().term == "9"
    tap(phone, 4, 4)
    assert_accessible(phone)
    tap(phone, 5, 5, "")
    submit(phone)

    keyboard.keyboard.type("2")
    keyboard.get_by_role("button", name="Say why").click()
    keyboard.get_by_label("Reason for your Severity rating").fill("Only cosmetic")
    keyboard.get_by_role("link", name="Grid").click()
    for name, term in (("Occurrence: Failure 1", "4"), ("Detection: Failure 1", "4")):
        keyboard.get_by_label(name).select_option(term)
    assert_accessible(keyboard)
    keyboard.get_by_role("link", name="Failure 2").click()
    expect(keyboard.locator("#card-name")).to_have_text("Failure 2")
    keyboard.keyboard.type("555")
    submit(keyboard)

    traveller.keyboard.type("344")
    expect(traveller.locator("#tally")).to_have_text("3 of 6")
    traveller.context.set_offline(True)
    traveller.keyboard.type("555")
    expect(traveller.locator("#save-status")).to_contain_text("Offline")
    expect(board.get_by_role("heading", name="2 of 3 finished")).to_be_visible()
    assert not Rating.objects.filter(ballot__member__name="Traveller", failure_mode__key="FM2").exists()
    traveller.context.set_offline(False)
    submit(traveller)
    expect(board.get_by_role("heading", name="3 of 3 finished")).to_be_visible()
    assert Rating.objects.count() == 18
    assert_accessible(board)
    reveal(board)

    board.get_by_role("navigation", name="Project").get_by_role("link", name="Discuss").click()
    expect(board.locator(".topics li").first).to_contain_text("Severity 2 puts it at rank 2; 9 puts it at rank 1")
    assert_accessible(board)
    board.get_by_role("link", name="Open a further round").click()
    board.get_by_role("button", name="Disputed").click()
    assert_accessible(board)
    board.get_by_role("button", name="Open the round").click()

    for page, key in ((keyboard, "7"), (traveller, "8")):
        page.goto(f"/projects/{project.pk}/rate/")
        expect(page.locator("#tally")).to_have_text("0 of 3")
        expect(page.locator("[data-factor=S] .team-reasons")).to_contain_text("Keyboard (2): Only cosmetic")
        page.keyboard.type(key)
        page.get_by_role("button", name="Keep my earlier answers").click()
        expect(page.locator("#tally")).to_have_text("3 of 3")
        submit(page)
    reveal(board)

    board.get_by_role("navigation", name="Project").get_by_role("link", name="Discuss").click()
    board.get_by_role("link", name="7–9").click()
    board.get_by_label("Agreed rating").select_option("9")
    board.get_by_label("Rationale").fill("It has injured someone")
    assert_accessible(board)
    board.get_by_role("button", name="Record").click()
    board.get_by_role("button", name="Update the ranking").click()
    board.wait_for_url("**/results/**")

    project.refresh_from_db()
    wait_until(lambda: not project.runs.unfinished().exists(), "the worker has finished")
    run = latest_runs(project)["rpn"]
    assert not is_stale(run, project)
    assert [(row["id"], row["score"]) for row in run.result["ranking"]] == [("FM1", 9 * 4 * 4), ("FM2", 5 * 5 * 5)]


def test_unsent_choices_survive_a_reload_and_the_newest_wins(cast, visit):
    page = visit(cast.guest, cast.url("ratings:rate"))
    with unreachable(page, "/save/"):
        page.keyboard.type("3")
        page.locator("[data-factor=S] label", has_text="Catastrophic").click()
        page.reload()
        expect(page.locator("[data-factor=S] [value='10']")).to_be_checked()
        assert not Rating.objects.exists()
    expect(page.locator("#save-status")).to_contain_text("Saved")
    assert Rating.objects.get().term == "10"


def test_a_choice_that_missed_the_reveal_is_shown_to_its_owner(cast, visit):
    page = visit(cast.guest, cast.url("ratings:rate"))
    with unreachable(page, "/save/"):
        page.keyboard.type("7")
        reveal_round(cast.facilitator, 1)
    page.reload()
    expect(page.locator("#outbox")).to_contain_text("FM1 S: 7. Round 1 has been revealed")


def test_the_consistency_hint_points_at_an_answer_as_it_is_given(cast, visit):
    page = visit(cast.guest, cast.url("ratings:priorities"), 360)
    page.get_by_label("Severity or Occurrence?").select_option("5")
    page.get_by_label("Severity or Detection?").select_option("1/5")
    page.get_by_label("Occurrence or Detection?").select_option("5")
    expect(page.locator("#hint")).to_contain_text("contradict each other")
    expect(page.locator("select.reconsider")).to_have_count(1)
    assert len(cast.guest.ballots.get().comparisons) == 3
    assert_accessible(page)


def test_typing_ten_gives_ten_and_back_never_shows_an_old_answer(cast, visit):
    page = visit(cast.guest, cast.url("ratings:rate"))
    page.reload()
    page.keyboard.type("10")
    wait_until(lambda: list(Rating.objects.values_list("factor", "term")) == [("S", "10")], "it is stored")
    expect(page.locator("#save-status")).to_contain_text("Saved")
    page.goto(cast.url("ratings:propose"))
    page.go_back()
    expect(page.locator("[data-factor=S] [value='10']")).to_be_checked()


def test_submitting_waits_for_factor_answers_that_were_given_offline(cast, visit):
    page = visit(cast.guest, cast.url("ratings:priorities"))
    with unreachable(page, "/priorities/"):
        page.get_by_label("Severity", exact=True).select_option("VH")
        page.get_by_role("link", name="Finish").click()
        page.get_by_role("button", name="Submit my ratings").click()
        expect(page.locator("#unsent")).to_be_visible()
    expect(page.get_by_text("your ratings are in")).to_be_visible()
    assert cast.guest.ballots.get().importance == {"S": "VH"}


def test_a_slow_reveal_still_leads_to_the_results_though_the_board_sees_it_first(cast, visit):
    board = visit(cast.facilitator, cast.url("ratings:board"))
    board.on("dialog", lambda dialog: dialog.accept())

    def answer_late(route):
        answer = route.fetch(max_redirects=0)
        time.sleep(2.5)
        route.fulfill(response=answer)

    board.route("**/reveal/", answer_late)
    reveal(board)
    expect(board.get_by_role("heading", name="Results")).to_be_visible()
