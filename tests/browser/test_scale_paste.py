from playwright.sync_api import expect

from tests.helpers import make_cast, small_study

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_criteria_are_pasted_by_their_codes_or_in_order_and_a_misfit_changes_nothing(transactional_db, visit):
    cast = make_cast(small_study(scale="1-3"))
    page = visit(cast.facilitator, cast.url("workspace:scale"))
    criteria = page.get_by_label("Criterion")
    criteria.nth(0).evaluate(PASTE, 'Rank\tEffect\tCriteria\r\n3\tBad\t"Hurts\nsomeone"\r\n2\tFair\tDelays\r\n')
    criteria.nth(3).evaluate(PASTE, "Yearly\nMonthly\nDaily\n")
    criteria.nth(6).evaluate(PASTE, "Heading\nMachine\nGauge\nEye\n")
    expect(page.locator("#outcome")).to_contain_text("Nothing was pasted")
    page.get_by_role("button", name="Use in this project").click()
    page.wait_for_url("**/settings/")

    severity, occurrence, detection = cast.project.scale.factors
    assert [(term.label, term.criterion) for term in severity.terms[1:]] == [
        ("Fair", "Delays"),
        ("Bad", "Hurts someone"),
    ]
    assert [term.criterion for term in occurrence.terms] == ["Yearly", "Monthly", "Daily"]
    assert detection.terms[0].criterion.startswith("A reliable check")
