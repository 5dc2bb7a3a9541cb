"""What the worker does by the clock. Every worker does every chore, so each must be safe to do twice at once."""

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from django.db import connection

from apps.digests.sending import send_digests
from apps.projects.shelving import empty_bin
from apps.webhooks.delivering import forget_old_deliveries, start_deliveries
from apps.workspace.home.figures import count_ahead

logger = logging.getLogger(__name__)

# A laptop's server may run for less than a chore's interval.
LONGEST_FIRST_WAIT = 60


class Chore(NamedTuple):
    work: Callable[[], object]
    seconds: float


CHORES = [
    Chore(start_deliveries, 2),
    Chore(forget_old_deliveries, 3600),
    Chore(empty_bin, 3600),
    Chore(send_digests, 300),
    Chore(count_ahead, 60),
]


def repeat(chore: Chore, stopping: threading.Event) -> None:
    """For a thread of its own, so that a slow chore holds up no other."""
    pause, was_well = min(chore.seconds, LONGEST_FIRST_WAIT), True
    while not stopping.wait(pause):
        pause = chore.seconds
        try:
            chore.work()
        except Exception:
            if was_well:
                logger.exception("The chore %s failed, and will be tried again.", chore.work.__name__)
            was_well = False
        else:
            was_well = True
        finally:
            connection.close()
