"""The processor time that the trust test takes: `python -m benchmarks.trust`."""

import time
from functools import partial

from apps.engine.methods import METHODS
from apps.engine.stability import trust
from apps.engine.study import parse_study
from benchmarks.measuring import duration, print_table, timed
from benchmarks.studies import varied_study

SIZES = ((200, 10), (1000, 10))
RUNS = {"FWGM alone": ["fwgm"], "All methods but DEA": [key for key in METHODS if key != "dea"], "All methods": METHODS}


def main() -> None:
    print("## The trust test, 200 draws\n")
    studies = [parse_study(varied_study(*size)) for size in SIZES]
    lines = []
    for title, keys in RUNS.items():
        works = [partial(trust, study, dict.fromkeys(keys)) for study in studies]
        lines.append([title, *(duration(timed(work, 1, time.process_time)[0]) for work in works)])
    print_table(["Methods", *(f"{rows:,} × {members}" for rows, members in SIZES)], lines)


if __name__ == "__main__":
    main()
