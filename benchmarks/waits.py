"""What people wait for in Chromium. Run `python -m benchmarks.waits`."""

from . import scratch  # noqa: F401, I001

import statistics
import time
from collections.abc import Iterator

from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser.chromium import launch

from .measuring import duration, print_table, timed
from .scenes import MEMBERS, Scene, read_options, served
from .studies import structured_study

MEETING_ROWS, LIVE_ROWS = 200, 5000
REPEATS, EDITS, KEY_PRESSES = 3, 5, 20
RANKING_AIM, OPENING_AIM, EDIT_AIM = 1.0, 1.0, 2.0
FIRST_CAUSE = "[aria-rowindex='2'] > [data-field=cause]"
SHOWS = "text => document.querySelector('[role=grid]').textContent.includes(text)"
# Milliseconds from pressing a key to the frame after it.
KEY_PRESS = """async key => {
    const start = performance.now();
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - start;
}"""

# What is waited for, for how long, and the aim.
Wait = tuple[str, float, float | None]


def new_project(scene: Scene, rows: int) -> str:
    created = scene.post(f"{scene.site.url}/api/v1/projects/", json=structured_study(rows, MEMBERS))
    return f"{scene.site.url}/projects/{created.json()['id']}/"


def run_all(page: Page, scene: Scene) -> float:
    page.goto(f"{new_project(scene, MEETING_ROWS)}results/")
    button = page.get_by_role("button", name="Run all methods")
    return timed(lambda: (button.click(), page.locator("#ranking tbody tr").first.wait_for()), 1)[0]


def opening(page: Page, scene: Scene) -> float:
    page.goto("about:blank")
    scene.change()
    first_cell = page.locator("[role=gridcell]").first
    return timed(lambda: (page.goto(f"{scene.pages}worksheet/"), first_cell.wait_for()), 1)[0]


def live_edit(page: Page, project_url: str) -> float:
    """The longest of several waits, since each falls at another moment between two polls."""
    watcher = page.context.new_page()
    for each in (watcher, page):
        each.goto(f"{project_url}worksheet/")
    waits = []
    for number in range(EDITS):
        text = f"Edit {number}"
        page.locator(FIRST_CAUSE).click()
        page.keyboard.type(text)
        start = time.perf_counter()
        page.keyboard.press("Enter")
        watcher.wait_for_function(SHOWS, arg=text, polling=20)
        waits.append(time.perf_counter() - start)
        page.wait_for_timeout(number * 160)
    watcher.close()
    return max(waits)


def waits_on(browser: Browser, scene: Scene, rows: int, *, with_other_sizes: bool) -> Iterator[Wait]:
    edit = "Until an edit shows on another screen, {:,} rows, the longest of {}"
    with browser.new_context(bypass_csp=True) as context:
        context.set_default_timeout(120_000)
        context.add_cookies([{"name": "sessionid", "value": scene.cookies["sessionid"], "url": scene.site.url}])
        page = context.new_page()
        yield f"Opening a worksheet of {rows:,} rows, first since the start", opening(page, scene), None
        yield "The same after a change", statistics.median(opening(page, scene) for _ in range(REPEATS)), OPENING_AIM
        page.locator("[role=gridcell]").first.click()
        presses = [page.evaluate(KEY_PRESS, "ArrowDown") for _ in range(KEY_PRESSES)]
        yield "From an arrow key in it to the next frame", statistics.median(presses) / 1000, None
        yield edit.format(rows, EDITS), live_edit(page, scene.pages), EDIT_AIM
        if with_other_sizes:
            yield edit.format(LIVE_ROWS, EDITS), live_edit(page, new_project(scene, LIVE_ROWS)), EDIT_AIM
            ranking = statistics.median(run_all(page, scene) for _ in range(REPEATS))
            yield f"From “Run all methods” to the ranking table, {MEETING_ROWS} × {MEMBERS}", ranking, RANKING_AIM


def main() -> None:
    options = read_options(__doc__)
    print("## In Chromium\n", flush=True)
    waits: list[Wait] = []
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for rows in options.rows:
            with served(rows, options.keep) as scene:
                waits += waits_on(browser, scene, rows, with_other_sizes=rows == options.rows[0])
    lines = ([title, duration(seconds), duration(aim) if aim else ""] for title, seconds, aim in waits)
    print_table(["Wait", "Time", "Aim"], lines)


if __name__ == "__main__":
    main()
