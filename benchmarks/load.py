"""A room rates while boards poll: `python -m benchmarks.load`. It starts and ends its own servers, on loopback."""

import argparse
import asyncio
import html
import itertools
import json
import math
import random
import re
import resource
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from apps.engine.limits import MAX_MEMBERS
from tests.processes import Process, Site
from tests.system.clients import Browser, Facilitator, Guest, nth_choice, rating_body, unrated_study
from tests.system.services import NotInstalled, PostgreSQL, Redis

from .measuring import print_table
from .studies import structured_study

DEFAULT_SECONDS, MAX_SECONDS = 30, 300
RATING_INTERVAL, CHART_INTERVAL = 2, 2
BOARDS, ROWS, EXPORTED_ROWS = 2, 100, 1000
AIM = 0.15
FACILITATOR = "facilitator"
PATIENCE_SECONDS = 10
# What a page asks for again and again, and how often.
POLL = re.compile(r'hx-get="([^"]+)"[^>]*hx-trigger="(?:load, )?every (\d+)s"')
HEAD = [
    "Set-up",
    "Members",
    "Ratings sent",
    "Stored",
    "Errors",
    "Saving p50",
    "Saving p95",
    "Polls p95",
    "Board p95",
    "Aim",
]


@dataclass
class Tally:
    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def percentile(self, rank: int) -> float:
        return float(np.percentile(self.seconds, rank))


class Connection:
    """A bare HTTP client on one kept-alive socket, because it shares the processor with the server."""

    def __init__(self, site: Site, browser: Browser) -> None:
        cookies = "; ".join(f"{name}={value}" for name, value in browser.cookies.items())
        self.port = site.port
        self.headers = (
            f"Host: 127.0.0.1:{site.port}\r\nCookie: {cookies}\r\nX-CSRFToken: {browser.cookies['csrftoken']}\r\n"
            "Content-Type: application/json\r\n"
        )
        self.streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def succeeds(self, method: str, path: str, body: str = "") -> bool:
        try:
            async with asyncio.timeout(PATIENCE_SECONDS):
                return await self._status(method, path, body) in (b"200", b"204")
        except (OSError, EOFError):
            self.close()
            return False

    def close(self) -> None:
        if self.streams:
            self.streams[1].close()
        self.streams = None

    async def _status(self, method: str, path: str, body: str) -> bytes:
        reader, writer = self.streams = self.streams or await asyncio.open_connection("127.0.0.1", self.port)
        writer.write(f"{method} {path} HTTP/1.1\r\n{self.headers}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        await reader.readexactly(int(head.partition(b"content-length:")[2].partition(b"\r\n")[0] or 0))
        if b"connection: close" in head:
            self.close()
        return head.split()[1]


class Session:
    """One live round, which lasts `seconds`."""

    def __init__(self, site: Site, project: str, seconds: int) -> None:
        self.site, self.pages, self.seconds = site, f"/projects/{project}/", seconds
        self.saving, self.polling, self.boards = Tally(), Tally(), Tally()
        self.sent: dict[tuple[str, str, str], str] = {}

    def polls_of(self, browser: Browser, page: str) -> list[tuple[str, int]]:
        text = browser.get(self.site.url + self.pages + page, timeout=60).text
        polls = [(html.unescape(path), int(seconds)) for path, seconds in POLL.findall(text)]
        assert polls, text
        return polls

    async def hold(self, guests: list[Guest], facilitator: Browser) -> None:
        member_polls, board_polls = self.polls_of(guests[0], "rate/"), self.polls_of(facilitator, "board/")
        chance = random.Random(0)
        raters = {FACILITATOR: facilitator} | {guest.name: guest for guest in guests}
        await asyncio.gather(
            *(self._rate(*rater, place / len(raters)) for place, rater in enumerate(raters.items())),
            *(
                self._poll(one, *poll, chance.random(), self.polling)
                for one in raters.values()
                for poll in member_polls
            ),
            *(
                self._poll(facilitator, *poll, place / BOARDS, self.boards)
                for place in range(BOARDS)
                for poll in board_polls
            ),
        )

    async def _rate(self, name: str, browser: Browser, phase: float) -> None:
        connection = Connection(self.site, browser)

        def save(number: int) -> Awaitable[bool]:
            row, factor, term = nth_choice(number)
            self.sent[name, row, factor] = term
            return connection.succeeds("POST", f"{self.pages}rate/save/", json.dumps(rating_body(row, factor, term)))

        await self._repeat(save, RATING_INTERVAL, phase, self.saving)
        connection.close()

    async def _poll(self, browser: Browser, path: str, interval: int, phase: float, tally: Tally) -> None:
        connection = Connection(self.site, browser)
        await self._repeat(lambda _: connection.succeeds("GET", path), interval, phase, tally)
        connection.close()

    async def _repeat(self, ask: Callable[[int], Awaitable[bool]], interval: int, phase: float, tally: Tally) -> None:
        """Times each request from when it was due, so that a server which falls behind cannot look quick."""
        start = time.monotonic()
        for number in range(math.ceil(self.seconds / interval - phase)):
            due = start + (number + phase) * interval
            await asyncio.sleep(due - time.monotonic())
            is_too_late = time.monotonic() > start + self.seconds + PATIENCE_SECONDS
            if is_too_late or not await ask(number):
                tally.errors += 1
            tally.seconds.append(time.monotonic() - due)


@contextmanager
def exporting(site: Site, facilitator: Facilitator, browser: Browser) -> Iterator[None]:
    """Meanwhile someone changes another project, has its workbook built and opens its charts, over and over."""
    project = facilitator.create(structured_study(EXPORTED_ROWS, 10))
    pages, is_over, done = f"{site.url}/projects/{project}/", threading.Event(), Counter[str]()
    browser.get(f"{pages}export/").raise_for_status()

    def keep_exporting() -> None:
        for number in itertools.count():
            decision = {"failure_mode": "FM1", "factor": "O", "term": 10 - number % 3, "rationale": f"Take {number}"}
            facilitator.call("PATCH", f"projects/{project}/agreed-ratings/", {"ratings": [decision]}).raise_for_status()
            answer = browser.post(f"{pages}export/workbook/", headers={"X-CSRFToken": browser.cookies["csrftoken"]})
            while "<progress" in answer.text:
                method = ("rpn", "fwgm", "dlowg", "fahp")[done["charts"] % 4]
                browser.get(f"{pages}report/pareto.svg", params={"method": method}).raise_for_status()
                done["charts"] += 1
                if is_over.wait(CHART_INTERVAL):
                    return
                answer = browser.get(f"{pages}export/workbook/")
            browser.get(f"{pages}export/workbook.xlsx").raise_for_status()
            done["workbooks"] += 1

    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(keep_exporting)
        try:
            yield
        finally:
            is_over.set()
        work.result()
    print(f"Meanwhile, on {EXPORTED_ROWS:,} × 10: {done['workbooks']} workbooks and {done['charts']} charts.\n")


def measure(site: Site, start_server: Callable[[], Process], members: int, seconds: int, *, exports: bool) -> list[str]:
    facilitator, browser = Facilitator(site), Browser()
    browser.create_account(site.first_account_link(start_server()), FACILITATOR)
    project = facilitator.create(unrated_study(ROWS))
    # The facilitator is one of the members, and rates too.
    guests = facilitator.seat_guests(project, members - 1)
    for guest in guests:
        # A first rating also opens the ballot, and no room gives all those within two seconds.
        assert guest.rate(f"FM{ROWS}", "D", "1") == 200
        guest.close()

    session = Session(site, project, seconds)
    with exporting(site, facilitator, browser) if exports else nullcontext():
        asyncio.run(session.hold(guests, browser))

    facilitator.reveal(project)
    stored = len(session.sent.items() & facilitator.ratings(project).items())
    tallies = (session.saving, session.polling, session.boards)
    counts = (members, len(session.sent), stored, sum(tally.errors for tally in tallies))
    times = (session.saving.percentile(50), *(tally.percentile(95) for tally in tallies), AIM)
    return [*(f"{count:,}" for count in counts), *(f"{seconds * 1000:,.0f} ms" for seconds in times)]


def on_postgresql(folder: Path, members: int, seconds: int) -> list[str]:
    name = "PostgreSQL, gunicorn"
    try:
        with (
            PostgreSQL() as postgresql,
            Redis() as redis,
            Site(folder, DATABASE_URL=postgresql.new_database(), REDIS_URL=redis.url) as site,
        ):
            site.worker()
            return [name, *measure(site, site.gunicorn, members, seconds, exports=False)]
    except NotInstalled as error:
        return [f"{name}: not measured. {error}"]


def on_the_default(folder: Path, members: int, seconds: int) -> list[str]:
    with Site(folder) as site:
        figures = measure(site, site.serve, members, seconds, exports=True)
    return ["SQLite, `riskroom serve`, while one exports and opens charts", *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=DEFAULT_SECONDS, help=f"from {RATING_INTERVAL} to {MAX_SECONDS}")
    parser.add_argument(
        "--postgresql", type=int, nargs="*", default=[500, 400], metavar="MEMBERS", help="a run for each"
    )
    parser.add_argument("--embedded", type=int, nargs="*", default=[100], metavar="MEMBERS", help="likewise")
    options = parser.parse_args()
    if not RATING_INTERVAL <= options.seconds <= MAX_SECONDS:
        parser.error(f"--seconds must be from {RATING_INTERVAL} to {MAX_SECONDS}")
    if not all(2 <= members <= MAX_MEMBERS for members in options.postgresql + options.embedded):
        parser.error(f"A room has from 2 to {MAX_MEMBERS} members")
    # Each member has a connection for saving, and one for each poll.
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    print(f"## A room that rates\n\nEach member saves a rating every {RATING_INTERVAL} s for {options.seconds} s.\n")
    lines = []
    for set_up, rooms in ((on_postgresql, options.postgresql), (on_the_default, options.embedded)):
        for members in rooms:
            with tempfile.TemporaryDirectory() as folder:
                lines.append(set_up(Path(folder), members, options.seconds))
    print_table(HEAD, lines)


if __name__ == "__main__":
    main()
