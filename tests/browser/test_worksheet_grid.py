from io import BytesIO

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from apps.projects.team import update_member
from apps.ratings.agreed import Agreement, agree
from tests.browser.checks import assert_accessible
from tests.browser.worksheet import cell, copied, open_worksheet, paste, shown, stored, type_cells
from tests.helpers import make_cast, small_study
from tests.processes import wait_until


@pytest.fixture
def cast(transactional_db):
    return make_cast(small_study())


def test_a_row_is_typed_as_in_a_spreadsheet_and_a_composed_word_stays_in_its_cell(cast, visit):
    page = open_worksheet(visit, cast)
    cell(page, 3, "item").click()
    type_cells(page, "Hose", "Carry fluid", "Cracks <b>", "No brakes", "9")
    expected = ("Hose", "Carry fluid", "Cracks <b>", "No brakes", {"S": "9"})
    wait_until(lambda: stored(cast, "item", "function", "name", "effect", "agreed")[3:] == [expected], "it is stored")
    expect(cell(page, 3, "name")).to_have_text("Cracks <b>")

    page.keyboard.press("Enter")
    keyboard = page.context.new_cdp_session(page)
    keyboard.send("Input.imeSetComposition", {"text": "まもう", "selectionStart": 3, "selectionEnd": 3})
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox", name="FM4, Cause")).to_be_focused()
    # Safari ends the composition first, and sends its Enter afterwards.
    keyboard.send("Input.insertText", {"text": "摩耗"})
    keyboard.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
    expect(page.get_by_role("textbox", name="FM4, Cause")).to_be_focused()
    assert_accessible(page)


def test_a_pasted_block_fills_and_adds_rows_and_names_a_bad_rating(cast, visit):
    page = open_worksheet(visit, cast)
    cell(page, 2, "name").click()
    paste(page, 'Seal\t"Two\r\nlines"\t7\r\n2" pipe\t漏水\tN/A\r\n')
    expect(page.locator("#problems")).to_contain_text("FM4, Severity: “N/A” is not a rating")
    assert stored(cast, "name", "effect", "agreed")[2:] == [
        ("Seal", "Two\nlines", {"S": "7"}),
        ('2" pipe', "漏水", None),
    ]
    expect(cell(page, 3, "rating:S")).to_have_text("N/A")


def test_a_paste_is_copied_undone_whole_and_redone(cast, visit):
    page = open_worksheet(visit, cast)
    cell(page, 2, "name").click()
    paste(page, "Seal\tNoise\t7\nPipe\tLeak\t8")
    expect(page.get_by_role("grid")).to_contain_text("FM4")
    page.keyboard.press("Shift+ArrowDown")
    page.keyboard.press("Shift+ArrowRight")
    assert copied(page) == "Seal\tNoise\nPipe\tLeak"

    page.keyboard.press("Control+z")
    expect(page.locator("#row-count")).to_have_text("Rows: 3")
    wait_until(lambda: len(stored(cast, "id")) == 3, "the undo is stored")
    assert stored(cast, "name", "effect", "agreed")[2:] == [("Failure 3", None, None)]
    page.keyboard.press("Control+y")
    expect(page.locator("#row-count")).to_have_text("Rows: 4")
    wait_until(lambda: len(stored(cast, "id")) == 4, "the redo is stored")
    assert stored(cast, "name", "effect", "agreed")[2:] == [("Seal", "Noise", {"S": "7"}), ("Pipe", "Leak", {"S": "8"})]


def test_rows_are_moved_duplicated_filtered_deleted_and_brought_back(cast, visit):
    page = open_worksheet(visit, cast)
    cell(page, 0, "name").click()
    page.keyboard.press("Alt+ArrowDown")
    expect(cell(page, 1, "name")).to_have_text("Failure 1")
    page.get_by_role("button", name="Duplicate").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 4")
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 3")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 4")
    wait_until(lambda: stored(cast, "id") == [("FM2",), ("FM1",), ("FM4",), ("FM3",)], "the copy is back")
    page.get_by_label("Filter the worksheet").fill("failure 1")
    expect(page.locator("#row-count")).to_have_text("Rows: 2 of 4")


def test_a_cleared_rating_comes_back_with_its_rationale(cast, visit):
    agree(cast.facilitator, [Agreement("FM1", "O", "4", "Seen twice a year")])
    page = open_worksheet(visit, cast)
    cell(page, 0, "rating:O").click()
    page.keyboard.press("Delete")
    wait_until(lambda: stored(cast, "agreed", "rationale")[0] == (None, None), "it is withdrawn")
    page.keyboard.press("Control+z")
    expect(page.locator("#cell-status")).to_contain_text("Seen twice a year")
    restored = ({"O": "4"}, {"O": "Seen twice a year"})
    wait_until(lambda: stored(cast, "agreed", "rationale")[0] == restored, "it is stored again")


def test_what_is_typed_offline_outlasts_the_page_and_shows_no_old_figure(cast, visit):
    agree(cast.facilitator, [Agreement("FM1", factor, "2") for factor in "SOD"])
    page = open_worksheet(visit, cast)
    page.context.set_offline(True)
    cell(page, 0, "rating:O").click()
    page.keyboard.type("5\n")
    expect(cell(page, 0, "rpn")).to_have_text("")
    cell(page, 3, "name").click()
    type_cells(page, "Bursts", "Fluid lost", "8", "Mistyped")
    page.keyboard.press("Control+z")
    expect(page.locator("#save-status")).to_contain_text("Offline")
    expect(cell(page, 3, "effect")).to_have_text("Fluid lost")
    page.close()
    assert len(stored(cast, "id")) == 3

    page.context.set_offline(False)
    page = page.context.new_page()
    page.goto(cast.url("workspace:worksheet"))
    expect(cell(page, 0, "rpn")).to_have_text("20")
    added = [("Bursts", "Fluid lost", {"S": "8"}, None)]
    wait_until(lambda: stored(cast, "name", "effect", "agreed", "cause")[3:] == added, "the undo has arrived too")


def test_others_edits_arrive_without_disturbing_the_typist_and_a_clash_can_be_merged(cast, visit):
    update_member(cast.facilitator, cast.rater, role="facilitator")
    first = open_worksheet(visit, cast)
    second = open_worksheet(visit, cast, cast.rater)
    cell(second, 0, "cause").click()
    second.keyboard.type("He")
    expect(first.get_by_role("img", name="Here now: rater")).to_be_visible()
    cell(first, 0, "cause").click()
    first.keyboard.type("Wear\nRust\n")
    expect(cell(second, 1, "cause")).to_have_text("Rust")
    second.keyboard.type("at\n")

    dialog = second.get_by_role("dialog")
    expect(dialog).to_contain_text("Wear")
    expect(dialog.get_by_label("You wrote")).to_have_value("Heat")
    dialog.get_by_label("You wrote").fill("Wear and heat")
    dialog.get_by_role("button", name="Use mine").click()
    expect(cell(first, 0, "cause")).to_have_text("Wear and heat")


def test_a_long_worksheet_is_sorted_filtered_filled_and_replaced_with_few_lines_in_the_page(transactional_db, visit):
    study = small_study(300)
    for number, row in enumerate(study["failure_modes"], start=1):
        row |= {"cause": "Seal worn" if number % 100 else "Bolt worn", "agreed": {"S": 5, "O": 2, "D": 2}}
    study["failure_modes"][199]["agreed"]["O"] = 10
    cast = make_cast(study)
    page = open_worksheet(visit, cast)
    cell(page, 0, "name").click()
    page.keyboard.press("Control+End")
    expect(cell(page, 299, "name")).to_be_in_viewport()
    assert page.get_by_role("row").count() < 70

    page.get_by_role("button", name="RPN", exact=True).click()
    page.get_by_role("button", name="Sort, highest first").click()
    assert shown(page, 0, "name", "rpn", "ap", "rank") == ["Failure 200", "100", "M", "1"]
    page.get_by_role("button", name="Cause", exact=True).click()
    page.get_by_role("checkbox", name="Bolt worn").check()
    page.keyboard.press("Escape")
    expect(page.locator("#row-count")).to_have_text("Rows: 3 of 300")

    cell(page, 0, "prevention_controls").click()
    page.keyboard.type("Torque check\n")
    page.keyboard.press("ArrowUp")
    cell(page, 2, "prevention_controls").click(modifiers=["Shift"])
    page.keyboard.press("Control+d")
    page.keyboard.press("Control+h")
    page.get_by_label("Find this").fill("WORN")
    page.get_by_label("Replace with").fill("loose")
    page.get_by_role("button", name="Replace all").click()
    expected = [("Bolt loose", "Torque check")] * 3
    wait_until(lambda: stored(cast, "cause", "prevention_controls")[99::100] == expected, "the three are changed")
    assert stored(cast, "cause", "prevention_controls").count(("Seal worn", None)) == 297


def test_columns_are_added_hidden_and_resized_and_that_is_remembered(cast, visit):
    page = open_worksheet(visit, cast)
    page.get_by_role("button", name="View").click()
    page.get_by_role("checkbox", name="Function", exact=True).uncheck()
    page.get_by_role("button", name="Add a column of your own").click()
    page.get_by_label("Heading").fill("Cost")
    page.get_by_label("It holds").select_option("number")
    page.get_by_role("button", name="Add the column").click()
    cell(page, 0, "fields.Cost").click()
    page.keyboard.type("12.5\nmuch\n")
    expect(page.locator("#problems")).to_contain_text("FM2, Cost: “much” is not a number")
    page.locator("#problems").get_by_role("button").click()
    grip = page.locator("[role=columnheader][data-field=item] .grip").bounding_box()
    width = cell(page, 0, "item").bounding_box()["width"]
    page.mouse.move(grip["x"] + 2, grip["y"] + 5)
    page.mouse.down()
    page.mouse.move(grip["x"] + 82, grip["y"] + 5)
    page.mouse.up()
    expect(page.locator("#save-status")).to_contain_text("Saved")

    page.reload()
    expect(cell(page, 0, "fields.Cost")).to_have_text("12.5")
    expect(cell(page, 0, "function")).to_have_count(0)
    assert cell(page, 0, "item").bounding_box()["width"] == pytest.approx(width + 80, abs=2)
    page.get_by_role("button", name="More").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Export with these columns").click()
    exported = load_workbook(BytesIO(download.value.path().read_bytes())).active
    texts = {text for line in exported.values for text in line}
    assert ("Cost" in texts, "Function" in texts) == (True, False)


def test_an_observer_reads_on_a_phone_and_cannot_type(cast, visit):
    page = visit(cast.observer, cast.url("workspace:worksheet"), 360)
    expect(cell(page, 0, "name")).to_be_in_viewport(ratio=1)
    cell(page, 0, "name").click()
    page.keyboard.type("x")
    page.keyboard.press("Delete")
    expect(cell(page, 0, "name")).to_have_text("Failure 1")
    expect(page.get_by_role("row")).to_have_count(4)


def test_a_scale_gets_a_cost_factor_and_a_fault_is_pointed_at(cast, visit):
    page = visit(cast.facilitator, cast.url("workspace:scale") + "?start=1-3")
    page.get_by_role("button", name="Add a factor").click()
    cost = page.locator("#factors > section").last
    cost.get_by_label("Factor", exact=True).fill("Cost")
    cost.get_by_label("Short code").fill("C")
    cost.get_by_label("Value", exact=True).last.fill("7")
    page.get_by_role("button", name="Use in this project").click()
    expect(page.locator("#outcome")).to_contain_text("Cost, 3, Value: A value must lie between 1 and")

    cost.get_by_label("Value", exact=True).last.fill("3")
    expect(cost.locator("polygon")).to_have_count(3)
    page.get_by_role("button", name="Keep for other projects").click()
    expect(page.locator("#outcome")).to_contain_text("Kept")
    page.get_by_role("button", name="Use in this project").click()
    page.wait_for_url("**/settings/")
    assert cast.project.scale.codes == ("S", "O", "D", "C")
    assert cast.facilitator.user.saved_scales.count() == 1
