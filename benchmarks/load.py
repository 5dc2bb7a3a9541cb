"""A room rates while boards poll: `python -m benchmarks.load`. It starts and ends its own servers, on loopback."""

import argparse
import asyncio
import json
import tempfile
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tests.processes import Process, Site
from tests.system.clients import Browser, Facilitator, Guest, nth_choice, rating_body, unrated_study
from tests.system.services import NotInstalled, PostgreSQL, Redis

DEFAULT_SECONDS, MAX_SECONDS = 30, 300
RATING_INTERVAL, BOARD_INTERVAL = 2, 1
BOARDS, ROWS = 2, 100
PATIENCE_SECONDS = 10
HEADER = (
    "| Set-up | Members | Ratings sent | Stored | Errors | Saving p50 | Saving p95 | Board p50 | Board p95 |\n"
    "|---|--:|--:|--:|--:|--:|--:|--:|--:|"
)


@dataclass
class Tally:
    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def percentiles(self) -> list[str]:
        return [f"{value * 1000:,.0f} ms" for value in np.percentile(self.seconds, [50, 95])]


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
                return await self._status(method, path, body) == b"200"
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
        return head.split()[1]


class Session:
    """One live round, which lasts `seconds`."""

    def __init__(self, site: Site, project: str, seconds: int) -> None:
        self.site, self.pages, self.seconds = site, f"/projects/{project}/", seconds
        self.saving, self.polling = Tally(), Tally()
        self.sent: dict[tuple[str, str, str], str] = {}

    async def hold(self, guests: list[Guest], facilitator: Browser) -> None:
        await asyncio.gather(
            *(self._rate(guest, place / len(guests)) for place, guest in enumerate(guests)),
            *(self._watch(facilitator, place / BOARDS) for place in range(BOARDS)),
        )

    async def _rate(self, guest: Guest, phase: float) -> None:
        connection = Connection(self.site, guest)

        def save(number: int) -> Awaitable[bool]:
            row, factor, term = nth_choice(number)
            self.sent[guest.name, row, factor] = term
            return connection.succeeds("POST", f"{self.pages}rate/save/", json.dumps(rating_body(row, factor, term)))

        await self._repeat(save, RATING_INTERVAL, phase, self.saving)
        connection.close()

    async def _watch(self, facilitator: Browser, phase: float) -> None:
        connection, path = Connection(self.site, facilitator), f"{self.pages}board/status/"
        await self._repeat(lambda _: connection.succeeds("GET", path), BOARD_INTERVAL, phase, self.polling)
        connection.close()

    async def _repeat(self, ask: Callable[[int], Awaitable[bool]], interval: int, phase: float, tally: Tally) -> None:
        """Times each request from when it was due, so that a server which falls behind cannot look quick."""
        start = time.monotonic()
        for number in range(self.seconds // interval):
            due = start + (number + phase) * interval
            await asyncio.sleep(due - time.monotonic())
            is_too_late = time.monotonic() > start + self.seconds + PATIENCE_SECONDS
            if is_too_late or not await ask(number):
                tally.errors += 1
            tally.seconds.append(time.monotonic() - due)


def measure(name: str, site: Site, start_server: Callable[[], Process], members: int, seconds: int) -> str:
    facilitator, browser = Facilitator(site), Browser()
    browser.create_account(site.first_account_link(start_server()), "facilitator")
    project = facilitator.create(unrated_study(ROWS))
    guests = facilitator.seat_guests(project, members)
    for guest in guests:
        guest.close()

    session = Session(site, project, seconds)
    asyncio.run(session.hold(guests, browser))

    facilitator.reveal(project)
    stored = len(session.sent.items() & facilitator.ratings(project).items())
    counts = [
        f"{count:,}" for count in (members, len(session.sent), stored, session.saving.errors + session.polling.errors)
    ]
    return f"| {' | '.join([name, *counts, *session.saving.percentiles(), *session.polling.percentiles()])} |"


def on_postgresql(folder: Path, seconds: int) -> str:
    name = "PostgreSQL, gunicorn"
    try:
        with (
            PostgreSQL() as postgresql,
            Redis() as redis,
            Site(folder, DATABASE_URL=postgresql.new_database(), REDIS_URL=redis.url) as site,
        ):
            site.worker()
            return measure(name, site, site.gunicorn, 200, seconds)
    except NotInstalled as error:
        return f"| {name}: not measured. {error} |"


def on_the_default(folder: Path, seconds: int) -> str:
    with Site(folder) as site:
        return measure("SQLite, `riskroom serve`", site, site.serve, 30, seconds)


def main(seconds: int = DEFAULT_SECONDS) -> None:
    print(
        f"Each member saves a rating every {RATING_INTERVAL} s for {seconds} s, while {BOARDS} boards poll every "
        f"{BOARD_INTERVAL} s. Client, server and database share the machine.\n\n{HEADER}",
        flush=True,
    )
    for set_up in (on_postgresql, on_the_default):
        with tempfile.TemporaryDirectory() as folder:
            print(set_up(Path(folder), seconds), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=DEFAULT_SECONDS, help=f"from {RATING_INTERVAL} to {MAX_SECONDS}")
    duration = parser.parse_args().seconds
    if not RATING_INTERVAL <= duration <= MAX_SECONDS:
        parser.error(f"--seconds must be from {RATING_INTERVAL} to {MAX_SECONDS}")
    main(duration)
