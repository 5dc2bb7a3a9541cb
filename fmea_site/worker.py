"""The worker, alone or embedded in `riskroom serve`: Celery consumers, a sweep for lost runs, and the chores.

Rankings, stability jobs and workbooks have lanes of their own, so that a long job never keeps a ranking waiting.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.db import DatabaseError, InterfaceError, close_old_connections, connection

from apps.exchange.workbooks.jobs import build_next
from apps.exchange.workbooks.keeping import new_builder
from apps.rankings import tasks
from apps.rankings.models import Run
from apps.rankings.worker import dispatch, jobs
from apps.rankings.worker.calculator import Calculator
from fmea_site import chores
from fmea_site.celery import make_app

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 1
WORKBOOK_POLL_SECONDS = 0.25


@contextmanager
def working(concurrency: int = 1, pulse_file: Path | None = None) -> Iterator[list[threading.Thread]]:
    """Works in the threads that it yields. On leaving, runs that are under way go back to the queue."""
    lanes = [(kind, Calculator()) for kind in Run.Kind for _ in range(concurrency)]
    stopping = threading.Event()
    threads = [threading.Thread(target=_consume, args=(*lane, stopping), daemon=True) for lane in lanes]
    threads.append(threading.Thread(target=_sweep, args=(stopping, pulse_file), daemon=True))
    threads += [threading.Thread(target=chores.repeat, args=(chore, stopping), daemon=True) for chore in chores.CHORES]
    builder = new_builder()
    threads.append(threading.Thread(target=_build_workbooks, args=(builder, stopping), daemon=True))
    try:
        for kind, calculator in lanes:
            # People wait for rankings. A stability job takes long anyway, and starts its process when it comes.
            if kind == Run.Kind.RANKING:
                calculator.warm_up()
        for thread in threads:
            thread.start()
        yield threads
    finally:
        stopping.set()
        for _kind, calculator in lanes:
            calculator.close()
        builder.close()


def _consume(kind: str, calculator: Calculator, stopping: threading.Event) -> None:
    tasks.lane_calculator.set(calculator)
    while not stopping.is_set():
        # Celery chooses queues by app, and has one event loop for the whole process.
        controller = make_app().WorkController(
            queues=[dispatch.queue_of(kind)],
            pool_cls="solo",
            concurrency=1,
            use_eventloop=False,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        controller.start()
        stopping.wait(SWEEP_SECONDS)


def _build_workbooks(builder: Calculator, stopping: threading.Event) -> None:
    while not stopping.wait(WORKBOOK_POLL_SECONDS):
        # The sweep says so if the database does not answer.
        with builder.in_use, suppress(DatabaseError, InterfaceError):
            close_old_connections()
            while not stopping.is_set() and build_next(builder):
                builder.rest()
    connection.close()


def _sweep(stopping: threading.Event, pulse_file: Path | None) -> None:
    was_well = True
    while not stopping.is_set():
        try:
            close_old_connections()
            jobs.recover_abandoned()
            dispatch.send_lost_runs()
            if pulse_file:
                pulse_file.touch()
        except Exception as error:
            if was_well:
                logger.warning("Runs must wait until the database and the broker answer: %s", error)
            was_well = False
        else:
            was_well = True
        stopping.wait(SWEEP_SECONDS)
    connection.close()
