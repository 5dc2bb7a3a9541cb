import pytest
from playwright.sync_api import expect

from apps.projects.team import update_member
from apps.ratings.study import study_document
from tests.browser.checks import assert_accessible
from tests.helpers import make_cast, small_study
from tests.processes import wait_until

ITEM, FUNCTION, NAME, EFFECT, SEVERITY = range(5)


@pytest.fixture
def cast(transactional_db):
    return make_cast(small_study())


def cell(page, row, column):
    return page.locator("[role=rowgroup] > [role=row]").nth(row).get_by_role("gridcell").nth(column)


def stored(cast, *fields):
    return [tuple(row.get(field) for field in fields) for row in study_document(cast.project)["failure_modes"]]


def paste(page, text):
    script = """text => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    page.evaluate(script, text)


def test_a_row_is_typed_as_in_a_spreadsheet(cast, visit):
    page = visit(cast.facilitator, cast.url("workspace:worksheet"))
    cell(page, 3, ITEM).click()
    for text in ("Hose", "Carry fluid", "Cracks <b>", "No brakes", "9"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    expected = ("Hose", "Carry fluid", "Cracks <b>", "No brakes", {"S": "9"})
    wait_until(lambda: stored(cast, "item", "function", "name", "effect", "agreed")[3:] == [expected], "it is stored")
    expect(cell(page, 3, NAME)).to_have_text("Cracks <b>")
    assert_accessible(page)


def test_a_pasted_block_fills_and_adds_rows_and_names_a_bad_rating(cast, visit):
    page = visit(cast.facilitator, cast.url("workspace:worksheet"))
    cell(page, 2, NAME).click()
    paste(page, 'Seal\t"Two\r\nlines"\t7\r\n2" pipe\t漏水\tN/A\r\n')
    expect(page.locator("#problems")).to_contain_text("FM4, Severity: “N/A” is not a rating")
    assert stored(cast, "name", "effect", "agreed")[2:] == [
        ("Seal", "Two\nlines", {"S": "7"}),
        ('2" pipe', "漏水", None),
    ]
    expect(cell(page, 3, SEVERITY)).to_have_text("N/A")


def test_a_paste_is_undone_whole_and_a_block_is_copied(cast, visit):
    page = visit(cast.facilitator, cast.url("workspace:worksheet"))
    cell(page, 2, NAME).click()
    paste(page, "Seal\tNoise\t7\nPipe\tLeak\t8")
    expect(page.locator("#row-count")).to_have_text("Rows: 4")
    page.keyboard.press("Shift+ArrowDown")
    page.keyboard.press("Shift+ArrowRight")
    copied = """() => {
        const clipboardData = new DataTransfer();
        document.activeElement.dispatchEvent(new ClipboardEvent("copy", {clipboardData, bubbles: true}));
        return clipboardData.getData("text/plain");
    }"""
    assert page.evaluate(copied) == "Seal\tNoise\nPipe\tLeak"

    page.keyboard.press("Control+z")
    expect(page.locator("#row-count")).to_have_text("Rows: 3")
    assert stored(cast, "name", "effect", "agreed")[2:] == [("Failure 3", None, None)]


def test_rows_are_moved_duplicated_filtered_deleted_and_brought_back(cast, visit):
    page = visit(cast.facilitator, cast.url("workspace:worksheet"))
    cell(page, 0, NAME).click()
    page.keyboard.press("Alt+ArrowDown")
    expect(cell(page, 1, NAME)).to_have_text("Failure 1")
    page.get_by_role("button", name="Duplicate").click()
    expect(cell(page, 2, NAME)).to_have_text("Failure 1")
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 3")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#row-count")).to_have_text("Rows: 4")
    assert stored(cast, "id") == [("FM2",), ("FM1",), ("FM4",), ("FM3",)]
    page.get_by_label("Filter the worksheet").fill("failure 1")
    expect(page.locator("#row-count")).to_have_text("Rows: 2 of 4")


def test_the_second_editor_of_a_cell_sees_both_texts_and_can_merge_them(cast, visit):
    update_member(cast.facilitator, cast.rater, role="facilitator")
    first, second = (visit(member, cast.url("workspace:worksheet")) for member in (cast.facilitator, cast.rater))
    for page, text in ((first, "Noise"), (second, "Leak")):
        cell(page, 0, EFFECT).click()
        page.keyboard.type(f"{text}\n")
        expect(page.locator("#save-status")).to_contain_text("Saved")

    dialog = second.get_by_role("dialog")
    expect(dialog).to_contain_text("Noise")
    expect(dialog.get_by_label("You wrote")).to_have_value("Leak")
    dialog.get_by_label("You wrote").fill("Noise and leak")
    dialog.get_by_role("button", name="Use mine").click()
    wait_until(lambda: stored(cast, "effect")[0] == ("Noise and leak",), "the merged text is stored")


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
