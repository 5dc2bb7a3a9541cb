"""Every page and route on a large study, and what people wait for. Run `python -m benchmarks.pages`."""

from . import scratch  # noqa: F401, I001

import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

import requests
from django.conf import settings
from playwright.sync_api import Page, sync_playwright

from apps.projects.changes import changing
from tests.browser.chromium import launch
from tests.browser.worksheet import cell
from tests.every_route.walking import Walk, make_walk
from tests.helpers import client_of, make_cast
from tests.processes import serving

from .measuring import duration, print_table, timed
from .studies import varied_study

ROWS, MEETING_ROWS, GRID_ROWS, MEMBERS = 1000, 200, 2000, 10
LIMIT, REPEATS, SLOWEST_SHOWN = 0.3, 5, 8
LIVE_ROWS, EDITS = (MEETING_ROWS, ROWS, 5000), 8
SHOWS = "text => document.querySelector('[role=grid]').textContent.includes(text)"
# Milliseconds from pressing a key to the frame after it.
KEY_PRESS = """async key => {
    const start = performance.now();
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - start;
}"""


def report_routes(walk: Walk, url: str) -> None:
    client, project = walk.client("facilitator"), walk.cast.project
    session = requests.Session()
    session.cookies[settings.SESSION_COOKIE_NAME] = client.cookies[settings.SESSION_COOKIE_NAME].value
    session.headers["Authorization"] = client.defaults["HTTP_AUTHORIZATION"]

    def fetch(path: str) -> None:
        session.get(url + path).raise_for_status()

    def after_a_change(path: str) -> float:
        with changing(project):
            project.drawn_charts.all().delete()
        return timed(partial(fetch, path), 1)[0]

    times = {
        name: (statistics.median(after_a_change(path) for _ in range(REPEATS)), timed(partial(fetch, path), REPEATS)[0])
        for name, path in walk.pages_for("facilitator").items()
    }
    within = sum(first <= LIMIT for first, _again in times.values())
    print(f"## Pages and routes\n\nOn {ROWS:,} × {MEMBERS}, with an action on every row, from `riskroom serve`.")
    print(f"{within} of {len(times)} answer within {duration(LIMIT)} straight after a change. The slowest:\n")
    slowest = sorted(times.items(), key=lambda entry: entry[1], reverse=True)[:SLOWEST_SHOWN]
    print_table(["Route", "After a change", "Again"], ([f"`{name}`", *map(duration, pair)] for name, pair in slowest))


def run_all(page: Page, url: str) -> float:
    cast = make_cast(varied_study(MEETING_ROWS, MEMBERS))
    page.goto(url + cast.url("rankings:results"))
    button = page.get_by_role("button", name="Run all methods")
    return timed(lambda: (button.click(), page.locator("#ranking tbody tr").first.wait_for()), 1)[0]


def live_edit(page: Page, url: str, rows: int) -> float:
    """The longest of several waits, since each falls at another moment between two polls."""
    worksheet = url + make_cast(varied_study(rows, MEMBERS)).url("workspace:worksheet")
    watcher = page.context.new_page()
    for each in (watcher, page):
        each.goto(worksheet)
    waits = []
    for number in range(EDITS):
        text = f"Edit {number}"
        cell(page, 0, "cause").click()
        page.keyboard.type(text)
        start = time.perf_counter()
        page.keyboard.press("Enter")
        watcher.wait_for_function(SHOWS, arg=text, polling=20)
        waits.append(time.perf_counter() - start)
        page.wait_for_timeout(number * 100)
    watcher.close()
    return max(waits)


def report_browser(walk: Walk, url: str) -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_context(bypass_csp=True).new_page()
        cookie = client_of(walk.cast.facilitator).cookies[settings.SESSION_COOKIE_NAME]
        page.context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": url}])
        ranking = statistics.median(run_all(page, url) for _ in range(REPEATS))
        worksheet = url + make_cast(varied_study(GRID_ROWS, MEMBERS)).url("workspace:worksheet")
        opening = timed(lambda: (page.goto(worksheet), page.locator("[role=gridcell]").first.wait_for()), REPEATS)[0]
        page.locator("[role=gridcell]").first.click()
        key_press = statistics.median(page.evaluate(KEY_PRESS, "ArrowDown") for _ in range(50)) / 1000
        edits = {rows: live_edit(page, url, rows) for rows in LIVE_ROWS}
    print("## In Chromium\n")
    lines = {
        f"From “Run all methods” to the ranking table, {MEETING_ROWS} × {MEMBERS}": ranking,
        f"Opening a worksheet of {GRID_ROWS:,} rows": opening,
        "From an arrow key in it to the next frame": key_press,
        **{f"Until an edit shows on another screen, {rows:,} rows, at worst": wait for rows, wait in edits.items()},
    }
    print_table(["Wait", "Time"], ([title, duration(seconds)] for title, seconds in lines.items()))


def main() -> None:
    walk = make_walk(rows=ROWS, members=MEMBERS)
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder, "log")) as url:
        report_routes(walk, url)
        report_browser(walk, url)


if __name__ == "__main__":
    main()
