"""The results, comparison and trust pages, with the real worker."""

from playwright.sync_api import expect

from benchmarks.studies import varied_study
from tests.browser.checks import assert_accessible
from tests.helpers import example, make_cast
from tests.rankings.pages import bottling_study, cast_ranked_by, ranked_cast, run_url

# In ms. On a busy machine, many draws by every method outlast the usual wait.
TRUST_TEST_TIME = 120_000


def test_a_facilitator_runs_all_methods_then_sorts_searches_and_opens_a_row(visit):
    cast = make_cast(varied_study(45, 3))
    page = visit(cast.facilitator, cast.url("rankings:results"))
    page.get_by_role("button", name="Run all methods").click()
    rows, chart = page.locator("#ranking tbody tr"), page.get_by_role("img", name="Pareto chart")
    expect(rows).to_have_count(20)
    expect(chart).to_be_visible()
    expect(rows.first).to_contain_text("90% interval", timeout=TRUST_TEST_TIME)
    assert_accessible(page)

    page.get_by_role("link", name="Next").click()
    expect(page.get_by_text("21–40 of 45")).to_be_visible()
    page.get_by_role("link", name="Failure mode", exact=True).click()
    expect(rows.first).to_contain_text("Failure mode 1 due to Cause 1 FM1")
    page.get_by_role("searchbox").fill("mode 44")
    expect(rows).to_have_count(1)
    expect(page.get_by_role("searchbox")).to_be_focused()

    page.get_by_role("link", name="Failure mode 44").click()
    expect(page.get_by_role("img", name="Fuzzy RPN curves")).to_be_visible()
    assert_accessible(page)


def test_on_a_dark_phone_the_trust_test_ends_without_a_reload_in_a_chart_that_fits(visit):
    cast = ranked_cast(example("car-lamp"))
    page = visit(cast.facilitator, cast.url("rankings:compare"), width=360, color_scheme="dark")
    expect(page.get_by_role("img", name="Ranks of the leading failure modes")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Trust").click()
    page.get_by_label("Draws").fill("500")
    page.get_by_role("button", name="Start the test").click()
    expect(page.get_by_role("progressbar", name="Progress")).to_be_visible()
    page.evaluate("window.samePage = true")
    chart = page.get_by_role("img", name="The 90% interval of each rank")
    expect(chart).to_be_visible(timeout=TRUST_TEST_TIME)
    assert page.evaluate("window.samePage")
    assert chart.bounding_box()["width"] == float(chart.get_attribute("width"))
    ink = page.evaluate("getComputedStyle(document.body).color")
    expect(chart.locator("text", has_text="M3")).to_have_css("fill", ink)
    assert_accessible(page)


def test_the_rule_editor_marks_an_inversion_at_once_and_ranks_by_the_saved_table(visit):
    cast = ranked_cast(example("cnc-hydraulics"))
    key = cast.project.failure_modes.first().key
    page = visit(cast.facilitator, f"{run_url(cast, 'explain', 'mamdani')}?failure_mode={key}")
    page.get_by_role("link", name="Edit the rule table").click()
    page.wait_for_load_state()
    page.get_by_label("Severity very high, occurrence very high, chance of missing it very high").select_option("1")
    expect(page.locator(".inverted")).to_have_id("rule-4-4-4")
    expect(page.get_by_text("At 3 steps, a worse rating lowers the risk.")).to_be_visible()
    page.get_by_role("button", name="Save as this project’s table").click()
    expect(page.get_by_text("The rules are this project's own table.")).to_be_visible()


def test_a_bar_opens_its_rows_an_item_narrows_the_page_and_zones_are_painted(visit):
    cast = cast_ranked_by(bottling_study(), "rpn")
    page = visit(cast.facilitator, cast.url("rankings:results"))
    rows = page.locator("#ranking tbody tr")
    assert page.locator("#ranking table").bounding_box()["y"] < 768 / 3

    page.get_by_role("link", name="By Cause").click()
    page.locator("[data-opens]", has_text="Nozzle blocked").and_(page.locator("[data-opens*='by=cause']")).click()
    expect(rows).to_contain_text(["Underfilled", "Wet"])
    expect(rows).to_have_count(2)
    page.get_by_label("Narrow to an item").select_option("Line › Capping")
    expect(rows).to_contain_text(["Chuck worn", "Neck oval"])

    page.goto(cast.url("rankings:zones"))
    page.get_by_role("radio", name="Acceptable", exact=True).check()
    page.get_by_role("button", name="Severity 9, Occurrence 2:").press("Enter")
    expect(page.get_by_text("These zones call a high severity acceptable.")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Save and rank").click()
    expect(rows.filter(has_text="Neck oval")).to_contain_text("Acceptable")
