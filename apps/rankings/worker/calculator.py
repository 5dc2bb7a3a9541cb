"""Calculating in a child process, which can be stopped at any moment and cannot slow or crash the server."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import Any

import orjson

from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS
from apps.rankings.priority import give_way
from apps.rankings.worker.calculation import Job, Report, Stopped, calculate

POLL_SECONDS = 0.1
CLOSING_PATIENCE_SECONDS = 5
READY = "ready"

Work = Callable[[Any, Report], Any]


class Crashed(Stopped):
    """The process died, as when the system runs out of memory."""


class Closed(Stopped):
    """The worker is shutting down."""


class Calculator:
    """Does one job at a time, and keeps its process for the next. That calls `prepare` once, and `work` for each."""

    def __init__(
        self, work: Work = calculate, prepare: Callable[[], None] | None = None, *, is_urgent: bool = True
    ) -> None:
        self._is_urgent = is_urgent
        self._routine = (work, prepare or _rehearse)
        self.closed = False
        # Held by whoever has a run for this calculator, until the run's row is written.
        self.in_use = threading.Lock()
        self._process: BaseProcess | None = None
        self._pipe: Any = None

    def warm_up(self, report: Report = lambda fraction: None) -> None:
        if self._process and self._process.is_alive():
            return
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, *self._routine), daemon=True)
        self._process.start()
        far_end.close()
        if not self._is_urgent and self._process.pid:
            give_way(self._process.pid)
        self._await_answer(report)

    def calculate(self, job: Any, report: Report) -> Any:
        """Calls `report` several times a second, whether or not the calculation has news."""
        try:
            self.warm_up(report)
            self._pipe.send(job)
            return self._await_answer(report)
        except (EOFError, OSError) as error:
            self._end_process()
            raise Closed if self.closed else Crashed from error
        except Exception:
            self._end_process()
            raise

    def close(self) -> None:
        self.closed = True
        self.in_use.acquire(timeout=CLOSING_PATIENCE_SECONDS)
        self._end_process()

    def rest(self) -> None:
        """Gives the process's memory back. The next job starts another."""
        self._end_process()

    def _await_answer(self, report: Report) -> Any:
        fraction = 0.0
        while not self.closed:
            if self._pipe.poll(POLL_SECONDS):
                message = self._pipe.recv()
                if not isinstance(message, float):
                    return message
                fraction = message
            report(fraction)
        raise Closed

    def _end_process(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()


def _serve(pipe: Any, work: Work, prepare: Callable[[], None]) -> None:
    # Ctrl-C reaches every process of the terminal. The worker decides when this one ends.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    prepare()
    with suppress(EOFError, OSError):
        pipe.send(READY)
        while True:
            pipe.send(work(pipe.recv(), lambda fraction: pipe.send(float(fraction))))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _rehearse() -> None:
    """Loads whatever the methods load on first use, before anyone is waiting."""
    document_json = orjson.dumps(EXAMPLES["car-lamp"].document()).decode()
    for method in METHODS:
        calculate(Job(document_json, method, {}), lambda fraction: None)
