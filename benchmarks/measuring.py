"""Timing, and printing what was timed."""

import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any


def timed(work: Callable[[], Any], repeats: int, clock: Callable[[], float] = time.perf_counter) -> tuple[float, Any]:
    """The median seconds, and the last result."""
    seconds = []
    for _ in range(repeats):
        start = clock()
        result = work()
        seconds.append(clock() - start)
    return statistics.median(seconds), result


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds * 1000:.1f} ms"


def with_error(figures: Sequence[float], decimals: int = 1) -> str:
    """The mean of independent figures, and its standard error."""
    return f"{statistics.fmean(figures):.{decimals}f} ± {standard_error(figures):.{decimals}f}"


def standard_error(figures: Sequence[float]) -> float:
    return statistics.stdev(map(float, figures)) / len(figures) ** 0.5


def print_table(head: Sequence[str], lines: Iterable[Sequence[str]]) -> None:
    for line in (head, ["---"] * len(head), *lines):
        print(f"| {' | '.join(line)} |")
    print(flush=True)
