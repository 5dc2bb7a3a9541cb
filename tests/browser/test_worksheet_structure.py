import pytest
from playwright.sync_api import expect

from apps.projects.invitations import create_invitation, join
from apps.ratings.rounds import open_round_of, reveal_round
from tests.browser.checks import assert_accessible
from tests.browser.phones import on_phone, tap
from tests.browser.worksheet import cell, open_worksheet, paste, shown, stored, type_cells
from tests.helpers import example, make_cast, small_study
from tests.processes import wait_until

CAPPING = "Line 2 › Capping › Chuck"


def choose(page, branch, entry, name=None):
    page.get_by_role("button", name=f"Options for {branch}", exact=True).click()
    page.get_by_role("dialog").get_by_role("button", name=entry).click()
    if name:
        page.get_by_label("Name", exact=True).fill(name)
        page.keyboard.press("Enter")


def test_a_three_level_process_is_built_from_nothing_and_a_shared_effect_has_one_severity(transactional_db, visit):
    cast = make_cast(small_study(rows=0))
    page = open_worksheet(visit, cast)
    page.get_by_role("button", name="Outline").click()
    page.get_by_role("button", name="Add an item").click()
    page.get_by_label("Name", exact=True).fill("Line 2")
    page.keyboard.press("Enter")
    choose(page, "Line 2", "Add an item under it", "Capping")
    choose(page, "Capping", "Add an item under it", "Chuck")
    choose(page, "Chuck", "Add a function", "Turn the cap")
    page.get_by_role("button", name="Turn the cap 0").click()

    cell(page, 0, "name").click()
    type_cells(page, "Cap cross-threaded", "Drink spoils", "", "Chuck worn")
    for key, text in [("Control+Shift+Enter", "Bottles scrapped"), ("Control+Enter", "Cap tilted")]:
        page.keyboard.press(key)
        page.keyboard.type(f"{text}\n")
    cell(page, 2, "cause").click()
    page.keyboard.type("Torque too high\n")
    cell(page, 3, "name").click()
    type_cells(page, "Cap loose")
    page.keyboard.type("dri")
    page.get_by_role("option", name="Drink spoils").click()
    cell(page, 3, "cause").click()
    page.keyboard.type("Clutch slips\n")
    both = ["E1", "E2"]
    expected = [
        (CAPPING, "Turn the cap", "Cap cross-threaded", both, "Chuck worn"),
        (CAPPING, "Turn the cap", "Cap cross-threaded", both, "Cap tilted"),
        (CAPPING, "Turn the cap", "Cap cross-threaded", both, "Torque too high"),
        (CAPPING, "Turn the cap", "Cap loose", ["E1"], "Clutch slips"),
    ]
    wait_until(lambda: stored(cast, "item", "function", "name", "effect_ids", "cause") == expected, "it is stored")

    second_guest = join(create_invitation(cast.facilitator), "second guest")
    for guest, severity in [(cast.guest, 9), (second_guest, 4)]:
        phone = on_phone(visit, guest, cast.url("ratings:rate"))
        # Each effect once, and then occurrence and detection for each of the four causes.
        tap(phone, severity, 3, 2, 2, 3, 2, 4, 2, 5, 2)
        phone.get_by_role("button", name="Submit my ratings").tap()
        expect(phone.get_by_text("your ratings are in")).to_be_visible()
    assert shown(page, 3, "rating:S", "rating:O") == ["", ""]
    reveal_round(cast.facilitator, open_round_of(cast.project).number)
    expect(cell(page, 0, "rating:S")).to_have_text("6")
    expect(cell(page, 3, "rating:S")).to_have_text("6")
    assert [shown(page, line, "rpn") for line in range(4)] == [["24"], ["36"], ["48"], ["60"]]
    expect(cell(page, 3, "rating:S").get_by_role("img", name="one vote is a high severity")).to_be_visible()

    cell(page, 3, "rating:S").click()
    page.keyboard.type("9")
    expect(page.locator("#editor-hint")).to_contain_text("changes all its rows (4)")
    page.keyboard.press("Enter")
    wait_until(lambda: stored(cast, "agreed") == [({"S": "9"},)] * 4, "every row has the decided severity")
    expect(cell(page, 0, "rpn")).to_have_text("36")
    assert_accessible(page)


def test_a_laptop_shows_twelve_rows_of_the_process_example_with_their_cause_and_priority(transactional_db, visit):
    page = open_worksheet(visit, make_cast(example("kettle")))
    page.set_viewport_size({"width": 1366, "height": 768})
    twelfth = page.locator("[data-id]").nth(11)
    expect(twelfth.locator("[data-field=cause]")).to_be_in_viewport(ratio=1)
    expect(twelfth.locator("[data-field=ap]")).to_be_in_viewport(ratio=1)


@pytest.fixture
def form(transactional_db, visit):
    """A paper form, pasted with its blanks."""
    cast = make_cast(small_study(rows=0))
    page = open_worksheet(visit, cast)
    cell(page, 0, "item").click()
    lines = [
        "Pump\tMove fluid\tLeaks\tFire\t9\tSeal worn",
        "\t\t\t\t\tBolt loose",
        "\t\t\tMess\t3\t",
        "\t\tStalls\tNo flow\t7\tMotor burnt",
        "Valve\tHold\tSticks\tFire\t9\tRust",
    ]
    paste(page, "\n".join(lines))
    expect(page.get_by_role("grid")).to_contain_text("FM4")
    return cast, page


def test_a_shared_text_shows_once_and_says_how_far_a_change_reaches(form):
    cast, page = form
    assert stored(cast, "item", "name", "effect") == [
        ("Pump", "Leaks", "Fire; Mess"),
        ("Pump", "Leaks", "Fire; Mess"),
        ("Pump", "Stalls", "No flow"),
        ("Valve", "Sticks", "Fire"),
    ]
    expect(cell(page, 1, "name").locator(".text")).to_have_css("opacity", "0")
    assert shown(page, 1, "effect", "rating:S", "cause") == ["Mess", "3", "Bolt loose"]

    cell(page, 3, "effect").click()
    page.keyboard.type("Blaze")
    expect(page.locator("#editor-hint")).to_contain_text("changes all its rows (3)")
    page.keyboard.press("Enter")
    cell(page, 1, "name").click()
    page.keyboard.type("Drips")
    expect(page.locator("#editor-hint")).to_contain_text("a failure mode of its own")
    page.keyboard.press("Enter")
    expected = [("Leaks", "Blaze; Mess"), ("Drips", "Blaze; Mess"), ("Stalls", "No flow"), ("Sticks", "Blaze")]
    wait_until(lambda: stored(cast, "name", "effect") == expected, "both are stored")

    cell(page, 0, "effect").click()
    page.keyboard.press("Delete")
    expect(page.get_by_role("dialog")).to_contain_text("The severity of FM1 falls from 9 to 3")
    page.keyboard.press("Enter")
    expect(cell(page, 0, "effect")).to_have_text("Mess")
    page.keyboard.press("Control+z")
    expect(cell(page, 0, "effect")).to_have_text("Blaze")


def test_the_outline_narrows_renames_moves_and_deletes(form):
    cast, page = form
    page.get_by_role("button", name="Outline").click()
    page.get_by_role("button", name="Pump 3").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 3 of 4")
    page.get_by_role("button", name="Options for Move fluid").click()
    round_address = cast.url("ratings:new_round") + "?item=Pump&function=Move+fluid"
    expect(page.get_by_role("link", name="Open a round on it")).to_have_attribute("href", round_address)
    page.keyboard.press("Escape")

    choose(page, "Pump", "Rename", "Feed pump")
    expect(cell(page, 0, "item")).to_have_text("Feed pump")
    choose(page, "Valve", "Move under another item")
    page.get_by_label("Valve goes under").select_option("Feed pump")
    page.get_by_role("button", name="Save").click()
    expect(cell(page, 3, "item")).to_have_text("Feed pump › Valve")
    choose(page, "Feed pump", "Delete")
    expect(page.get_by_role("dialog")).to_contain_text("1 sub-item, 2 functions, 3 failure modes, 4 rows")
    page.keyboard.press("Enter")
    expect(page.locator("#row-count")).to_have_text("Rows: 0")
    for _step in range(3):
        page.get_by_role("button", name="Undo").click()
    wait_until(lambda: stored(cast, "item") == [("Pump",)] * 3 + [("Valve",)], "all three are undone")

    cell(page, 0, "name").hover()
    cell(page, 0, "name").get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Leaks")


def test_an_unrated_effect_is_marked_and_delete_in_its_cell_takes_it_and_no_cause(transactional_db, visit):
    effects = [{"id": "E1", "name": "Poor appearance", "agreed": 3}, {"id": "E2", "name": "Barcode unreadable"}]
    row = {"mode": "M1", "name": "Label skewed", "effect_ids": ["E1", "E2"], "agreed": {"O": 6, "D": 2}}
    rows = [row | {"id": "FM1", "cause": "Roller dirty"}, row | {"id": "FM2", "cause": "Guide loose"}]
    cast = make_cast(small_study(effects=effects, failure_modes=rows))
    overview = visit(cast.facilitator, cast.url("workspace:overview"))
    expect(overview.get_by_text("1 failure mode with 2 causes")).to_be_visible()
    page = open_worksheet(visit, cast)
    warning = page.get_by_role("img", name="may be higher than shown")
    expect(warning).to_be_visible()

    cell(page, 1, "effect").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()

    wait_until(lambda: stored(cast, "id", "effect_ids") == [("FM1", ["E1"]), ("FM2", ["E1"])], "it is stored")
    expect(warning).to_have_count(0)
