import json

import pytest
from playwright.sync_api import expect

from apps.ratings.agreed import Agreement, agree
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice, now_stamp
from apps.ratings.models import Rating
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from tests.browser.checks import assert_accessible
from tests.browser.network import unreachable
from tests.browser.phones import on_phone, out_of_sight, tap, term
from tests.helpers import make_cast, small_study
from tests.processes import wait_until
from tests.ratings.bottling import CAUSES, EFFECTS, bottling

LONG = "The seal of the second stage hardens over the winter and lets product through. " * 12


@pytest.fixture
def cast(transactional_db):
    return make_cast(bottling())


def stored():
    ratings = Rating.objects.exclude(term="").values_list("effect__key", "failure_mode__key", "factor", "term")
    return {(effect or row, factor): code for effect, row, factor, code in ratings}


def test_twelve_causes_take_thirty_taps_and_no_scroll(cast, visit):
    page = on_phone(visit, cast.guest, cast.url("ratings:rate"))
    page.clock.install()
    subjects = []
    while page.locator("#card-view").is_visible():
        assert out_of_sight(page) == []
        subjects.append(page.locator("#subject dd:visible").all_inner_texts())
        box = term(page, 10).bounding_box()
        page.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        page.clock.run_for(600)
    submit = page.get_by_role("button", name="Submit my ratings")
    expect(submit).to_be_in_viewport(ratio=1)
    submit.tap()
    expect(page.get_by_text("your ratings are in")).to_be_visible()

    assert len(subjects) == len(stored()) == len(EFFECTS) + 12 * 2 == 29
    cause, prevention, detection = CAUSES[0]
    assert subjects[:4] == [[EFFECTS["E1"]], [EFFECTS["E2"]], [cause, prevention], [cause, detection]]
    assert subjects[8:10] == [[EFFECTS["E3"]], [cause, prevention]]


def test_a_double_tap_answers_once_and_back_takes_only_the_last_answer_back(cast, visit):
    page = on_phone(visit, cast.guest, cast.url("ratings:rate"))
    page.clock.install()
    page.clock.pause_at(now_stamp() / 1000 + 5)
    box = term(page, 9).bounding_box()
    for _tap in range(2):
        page.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        page.clock.run_for(350)
    page.clock.resume()
    expect(page.locator("#tally")).to_have_text("1 of 29")

    tap(page, 6, 4)
    page.go_back()
    expect(term(page, 4).locator("input")).to_be_checked()
    tap(page, 5)
    page.get_by_role("button", name="Back").tap()
    expect(term(page, 4).locator("input")).to_be_checked()
    page.get_by_role("button", name="Next").tap()
    tap(page, 2)
    for _step in range(3):
        page.get_by_role("button", name="Back").tap()
    expect(page.locator("#subject")).to_contain_text(EFFECTS["E2"])
    expect(page.locator("#save-status")).to_contain_text("Saved")
    wait_until(lambda: stored() == {("E1", "S"): "9", ("E2", "S"): "6", ("FM1", "O"): "4"}, "it is stored", 5)


@pytest.mark.parametrize("scale", ["1-10", "fuzzy-terms"])
def test_a_further_round_with_long_texts_still_fits_the_screen(transactional_db, visit, scale):
    texts = dict.fromkeys(("item", "name", "effect", "cause", "prevention_controls", "detection_controls"), LONG)
    cast = make_cast(small_study(failure_modes=[{"id": "FM1", **texts}], scale=scale))
    for member, place in ((cast.guest, 1), (cast.rater, -1)):
        factors = cast.project.scale.factors
        save_choices(member, 1, [Choice("FM1", each.code, each.terms[place].code, reason=LONG) for each in factors])
        submit_ballot(member, 1)
    reveal_round(cast.facilitator, 1)
    open_round(cast.facilitator)

    page = on_phone(visit, cast.guest, cast.url("ratings:rate"))
    for _factor in "SO":
        assert out_of_sight(page) == []
        page.get_by_role("button", name="Next").tap()
    assert out_of_sight(page) == []
    expect(page.locator(".active .standing")).to_contain_text("You said")
    assert_accessible(page)

    page.get_by_role("button", name="Criteria").tap()
    worst = page.get_by_text("Nothing can reveal it before the harm is done.").first
    worst.scroll_into_view_if_needed()
    expect(page.locator("[data-field=detection_controls]")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="More").tap()
    expect(page.locator("[data-field=effect]")).to_be_visible()


def test_an_agreed_rating_is_mentioned_without_its_term_and_is_no_gap(cast, visit):
    agree(cast.facilitator, [Agreement("FM1", "D", "7")])
    open_round(cast.facilitator, cells=[("FM1", "D"), ("FM2", "O")])
    page = on_phone(visit, cast.guest, cast.url("ratings:rate"))
    expect(page.locator(".active .standing")).to_have_text(
        "This has an agreed rating. Answer only if you want it looked at again."
    )
    assert "7" not in json.dumps(json.loads(page.locator("#sheet").text_content())["rows"])
    page.get_by_role("button", name="Next").tap()
    tap(page, 3)
    expect(page.get_by_role("button", name="Submit my ratings")).to_be_visible()
    expect(page.locator("#gaps")).to_be_hidden()


def test_offline_answers_on_two_effects_and_those_left_by_the_first_release_all_arrive(cast, visit):
    page = visit(cast.guest, cast.url("ratings:rate"))
    with unreachable(page, "/save/"):
        page.keyboard.type("96")
        choice = {"failure_mode": "FM1", "factor": "O", "term": "4", "cannot_judge": False, "stamp": now_stamp()}
        entry = {"round": 1, "premise": open_round_of(cast.project).premise, "choice": choice}
        key = f'choice:{cast.project.pk}:{cast.guest.pk}:[1,"FM1","O",false]'
        page.evaluate("([key, entry]) => localStorage.setItem(key, entry)", [key, json.dumps(entry)])
        page.add_init_script("delete AbortSignal.timeout")
        page.reload()
        expect(page.locator("#tally")).to_have_text("3 of 29")
    expect(page.locator("#save-status")).to_contain_text("Saved")
    assert stored() == {("E1", "S"): "9", ("E2", "S"): "6", ("FM1", "O"): "4"}
