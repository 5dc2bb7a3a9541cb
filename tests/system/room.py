"""Guests who rate as fast as they can, while a test does something else."""

import threading
from contextlib import contextmanager, suppress

import requests

from tests.processes import wait_until
from tests.system.clients import nth_choice

ROWS = 1000


@contextmanager
def rating(guests):
    """Each guest rates cell after cell, until refused or cut off. Gives the ratings acknowledged, and the refusals."""
    acknowledged, refusals = {}, []

    def rate_on(guest):
        with suppress(requests.RequestException):
            for number in range(ROWS * 3):
                row, factor, term = nth_choice(number)
                if (status := guest.rate(row, factor, term)) != 200:
                    return refusals.append(status)
                acknowledged[guest.name, row, factor] = term

    threads = [threading.Thread(target=rate_on, args=[guest]) for guest in guests]
    for thread in threads:
        thread.start()
    wait_until(lambda: len(acknowledged) >= 4 * len(guests), "the room is rating")
    yield acknowledged, refusals
    for thread in threads:
        thread.join()
