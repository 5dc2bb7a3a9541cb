import re

from playwright.sync_api import expect

from apps.actions.services import add_action, rerate
from apps.rankings.runs import start_all_methods
from apps.worksheet.editing import Edit, edit_cells
from benchmarks.studies import varied_study
from tests.browser.checks import assert_accessible
from tests.helpers import example, finish_runs, make_cast

A4_TEXT_WIDTH = 680


def test_the_report_prints_light_and_whole_from_a_dark_screen(visit):
    cast = make_cast(example("car-lamp"))
    row = cast.project.failure_modes.first()
    edit_cells(cast.facilitator, [Edit(row.key, "name", "Unbroken" * 30)])
    add_action(cast.facilitator, row, title="Unbroken" * 30, outside_owner="Unbroken" * 20)
    rerate(cast.facilitator, row, {"O": 1})
    start_all_methods(cast.facilitator)
    finish_runs()
    page = visit(cast.guest, cast.url("exchange:report"), color_scheme="dark")
    assert (
        page.locator(".report img").evaluate_all("charts => charts.map(chart => chart.naturalWidth > 0)") == [True] * 3
    )
    assert_accessible(page)
    expect(page.get_by_role("link", name="Export")).to_have_attribute("href", cast.url("exchange:export"))

    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    expect(page.locator("body")).to_have_css("color", "rgb(26, 32, 41)")
    expect(page.get_by_role("navigation")).to_have_count(0)
    too_wide = "(parts, width) => parts.filter(part => part.scrollWidth > width).map(part => part.ariaLabel)"
    assert page.locator(".report .table-wrap").evaluate_all(too_wide, A4_TEXT_WIDTH) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert [int(width) > int(height) for width, height in (sizes[0], sizes[-1])] == [False, True]


def test_printing_an_abridged_report_prints_the_full_one(visit):
    cast = make_cast(varied_study(101, 1))
    page = visit(cast.guest, cast.url("exchange:report"))
    page.add_init_script("print = () => window.printed = document.querySelectorAll('.report-worksheet .key').length")
    page.get_by_role("link", name="Print the full report").click()
    expect(page).to_have_url(re.compile(r"rows=all$"))
    assert page.evaluate("window.printed") == 101


def test_before_and_after_shows_its_result_on_a_phone(visit):
    cast = make_cast(example("car-lamp"))
    rerate(cast.facilitator, cast.project.failure_modes.first(), {"O": 1})
    page = visit(cast.guest, cast.url("actions:improvement"), width=360)
    table = page.get_by_role("region", name="Scores before and after")
    assert table.evaluate("table => table.scrollWidth <= table.clientWidth")


def test_a_revision_is_saved_and_compared_on_a_phone(visit):
    cast = make_cast(example("car-lamp"))
    page = visit(cast.facilitator, cast.url("exchange:history"), width=360)
    page.get_by_label("Name", exact=True).fill("Design review")
    page.get_by_role("button", name="Save a revision").click()
    expect(page.get_by_role("status")).to_contain_text("Saved the revision")
    assert_accessible(page)
    edit_cells(cast.facilitator, [Edit(cast.project.failure_modes.first().key, "cause", "Thermal cycling")])
    page.get_by_role("link", name="Changes since").click()
    expect(page.get_by_role("region", name="Changes")).to_contain_text("Thermal cycling")
    assert_accessible(page)
