"""More connections than a laptop may hold: a Mac allows 256 open files, and Windows 512 sockets in a select()."""

import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import requests

from tests.processes import ROOT
from tests.system.clients import Facilitator, unrated_study

pytestmark = pytest.mark.slow

PHONES = 100
LIKE_A_MAC = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))"
LIKE_WINDOWS = """
import select, selectors
def select_among_512(*sets, unlimited=select.select):
    if max(map(len, sets[:3])) > 512:
        raise ValueError("too many file descriptors in select()")
    return unlimited(*sets)
select.select = select_among_512
del select.poll
"""


def rate(guest):
    """A browser tries again when the connection that it had kept turns out to be closed."""
    try:
        return guest.rate("FM1", "S", "7")
    except requests.ConnectionError:
        return guest.rate("FM1", "S", "7")


@pytest.mark.parametrize(("system", "unused"), [(LIKE_A_MAC, 200), (LIKE_WINDOWS, 550)], ids=["mac", "windows"])
def test_a_room_rates_while_its_phones_hold_more_connections_than_the_system_allows(site, system, unused):
    facilitator = Facilitator(site)
    program = f"{system}\nfrom fmea_site.cli import main\nmain()"
    server = site.start_web([sys.executable, "-c", program, "serve", "--port", str(site.port)], PYTHONPATH=ROOT)
    project = facilitator.create(unrated_study(1))

    with ExitStack() as held, ThreadPoolExecutor(PHONES) as room:
        guests = [held.enter_context(guest) for guest in facilitator.seat_guests(project, PHONES)]
        # As browsers do, ahead of need.
        for _ in range(unused):
            held.enter_context(socket.create_connection(("127.0.0.1", site.port), timeout=30))
        statuses = set(room.map(rate, guests))

    assert statuses == {200}
    assert "Traceback" not in server.output
