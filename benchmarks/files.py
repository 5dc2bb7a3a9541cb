"""Import and export as studies grow. Run `python -m benchmarks.files`."""

import resource
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from .measuring import duration, print_table
from .studies import varied_study

SIZES, MEMBERS, REPEATS = (1000, 10_000), 10, 3
EXPORTS = {"study file": "export_study", "xlsx": "export_xlsx", "form": "export_form", "CSV": "export_worksheet_csv"}


def export(kind: str, rows: int, path: Path) -> tuple[float, float]:
    from . import scratch  # noqa: F401, I001
    from apps.accounts.models import User
    from apps.exchange import exports
    from apps.exchange.study_import import import_study
    from apps.projects.changes import changing
    from apps.projects.remembering import memory_of

    project = import_study(User.objects.create(), varied_study(rows, MEMBERS)).project
    seconds = []
    for _ in range(REPEATS):
        with changing(project):
            memory_of(project.pk).clear()  # As in a process that has just started.
        start = time.perf_counter()
        path.write_bytes(getattr(exports, EXPORTS[kind])(project))
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), peak_megabytes()


def import_(kind: str, rows: int, path: Path) -> tuple[float, float]:
    from . import scratch  # noqa: F401, I001
    from apps.accounts.models import User
    from apps.exchange.uploads import import_reading
    from apps.spreadsheets.reading import read_file

    user, seconds = User.objects.create(), []
    for _ in range(REPEATS):
        start = time.perf_counter()
        project = import_reading(user, read_file(path.read_bytes()), kind).project
        seconds.append(time.perf_counter() - start)
        assert project.failure_modes.count() == rows
    return statistics.median(seconds), peak_megabytes()


def peak_megabytes() -> float:
    """Of this process and of the helper that parses Excel files, added up. Linux counts in kB."""
    return sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)) / 1000


def main() -> None:
    print(f"## Import and export\n\nBetween a file and SQLite, with {MEMBERS} members; each in a process of its own.\n")
    lines = []
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        for title, step in (("Export", export), ("Import", import_)):
            for kind in EXPORTS:
                (small, _), (large, memory) = (
                    fresh.submit(step, kind, rows, Path(folder, f"{kind} {rows}")).result() for rows in SIZES
                )
                times = [duration(small), duration(large), f"{large / small:.1f}×"]
                lines.append([f"{title}, {kind}", *times, f"{memory:.0f} MB"])
    print_table(["Step", *(f"{rows:,} rows" for rows in SIZES), "Ratio", "Peak memory"], lines)


if __name__ == "__main__":
    main()
