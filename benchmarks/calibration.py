"""How often the trust test's 90% interval holds the rank that a very large team would give.

`python -m benchmarks.calibration [studies]`, with that many studies for each kind and size of team.
"""

import math
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from apps.engine.methods import METHODS
from apps.engine.ranks import ranks_of
from apps.engine.stability import FIRM_CHANCE, MethodStability, trust
from benchmarks.measuring import print_table, with_error
from benchmarks.teams import LARGE_TEAM, Habits, World, scores_of

ROWS = 25
STUDIES = 4
# DEA takes longer than all the other methods together, so it gets one study in this many.
SLOW_METHOD_SAVING = 4
PLAIN_STUDIES = 50
MANY_ROWS = 200
LONG_STUDIES = 8
LONG_FIRM_STUDIES = 50
SIZES = (2, 3, 5, 10, 15)
EVERYTHING = Habits(unevenness=0.5, heavy_tails=True, gaps=0.3, weights=True, effects=10, views=True, decided=0.1)
KINDS = {
    "Plain": Habits(),
    "Uneven, heavy-tailed scatter": Habits(unevenness=0.5, heavy_tails=True),
    "Gaps and member weights": Habits(gaps=0.4, weights=True),
    "Shared effects": Habits(effects=10),
    "Importance and comparisons": Habits(views=True),
    "Ratings crowd at the foot": Habits(margin=0, mostly_low=True),
    "Careful, on 1–5": Habits(scatter=0.4, offsets=0.15, margin=0, scale="1-5"),
    "Everything at once": EVERYTHING,
}


@dataclass(frozen=True)
class Trial:
    """One method on one simulated study."""

    kind: str
    members: int
    method: str
    coverage: float
    width: float
    firm: int
    rightly_firm: int


def trials(
    kind: str, members: int, studies: int, keys: Sequence[str], resampling: str = "calibrated", rows: int = ROWS
) -> list[Trial]:
    """The same arguments give the same studies, whatever the methods and the resampling."""
    found = []
    for number in range(studies):
        generator = np.random.default_rng([list(KINDS).index(kind), members, number])
        world = World(KINDS[kind], rows, generator)
        study, large = world.team(members), world.team(LARGE_TEAM)
        chosen = [key for key in keys if not METHODS[key].unavailable(study.scale)]
        report = trust(study, dict.fromkeys(chosen), seed=number, resampling=resampling)
        for key, entry in report["methods"].items():
            found.append(Trial(kind, members, key, *_judge(entry, scores_of(large, key), report["top"])))
    return found


def _judge(entry: MethodStability, true_scores: np.ndarray, top: int) -> tuple[float, float, int, int]:
    """The true ranks are among the rows that the small team's ranking has."""
    rows = entry["rows"]
    truth = ranks_of(true_scores[[int(row["id"]) for row in rows]])
    low, high = np.array([(row["low"], row["high"]) for row in rows]).T
    firm = np.array([row["tested"] and row["top_chance"] >= FIRM_CHANCE for row in rows])
    covered = (low <= truth) & (truth <= high)
    return covered.mean(), (high - low).mean(), firm.sum(), (firm & (truth <= top)).sum()


def coverage(found: Iterable[Trial]) -> float:
    return float(np.mean([trial.coverage for trial in found]))


def width(found: Iterable[Trial]) -> float:
    return float(np.mean([trial.width for trial in found]))


def rightly_firm(found: Sequence[Trial]) -> float:
    return sum(trial.rightly_firm for trial in found) / sum(trial.firm for trial in found)


def those(found: Iterable[Trial], **wanted: object) -> list[Trial]:
    return [trial for trial in found if wanted.items() <= vars(trial).items()]


def _percent(found: Sequence[Trial]) -> str:
    """The trials must be of different studies, or the standard error would be too small."""
    return with_error([100 * trial.coverage for trial in found])


def report_plain() -> None:
    print(f"## A plain team under RPN, {PLAIN_STUDIES} studies of each size\n")
    lines = []
    for members in SIZES:
        calibrated = trials("Plain", members, PLAIN_STUDIES, ["rpn"])
        resampled = trials("Plain", members, PLAIN_STUDIES, ["rpn"], "members")
        widths = with_error([trial.width for trial in calibrated])
        lines.append([str(members), _percent(calibrated), widths, _percent(resampled), f"{width(resampled):.1f}"])
    print_table(["Members", "Coverage, %", "Width", "Resampling members: coverage, %", "Width"], lines)


def report_long() -> None:
    print(f"## A plain team under RPN, {LONG_STUDIES} studies of {MANY_ROWS} rows for each size\n")
    figures = [_percent(trials("Plain", members, LONG_STUDIES, ["rpn"], rows=MANY_ROWS)) for members in SIZES]
    print_table(["Members", *map(str, SIZES)], [["Coverage, %", *figures]])


def report_long_firm() -> None:
    """Among many rows, some seem to lead by luck alone."""
    print(f"## Rows called firm under RPN, {LONG_FIRM_STUDIES} studies of {MANY_ROWS} rows for each of three kinds\n")
    lines = []
    for members in SIZES[:2]:
        found = []
        for kind in ("Plain", "Shared effects", "Everything at once"):
            found += trials(kind, members, LONG_FIRM_STUDIES, ["rpn"], rows=MANY_ROWS)
        lines.append([str(members), str(sum(trial.firm for trial in found)), f"{rightly_firm(found):.1%}"])
    print_table(["Members", "Called firm", "Truly in the top"], lines)


def report_methods(found: list[Trial]) -> None:
    print("## Coverage in %, by size of team\n")
    lines = []
    for key, method in METHODS.items():
        own = those(found, method=key)
        firm = f"{100 * rightly_firm(own):.1f}% of {sum(trial.firm for trial in own):,}"
        lines.append([method.name, *(_percent(those(own, members=members)) for members in SIZES), firm])
    print_table(["Method", *map(str, SIZES), "Firm rows truly in the top"], lines)


def report_kinds(found: list[Trial]) -> None:
    print("## Coverage in %, by kind of team\n")
    lines = []
    for kind in KINDS:
        cells = [those(found, kind=kind, method=key) for key in METHODS]
        lines.append([kind, *(_percent(cell) if cell else "" for cell in cells)])
    print_table(["Kind", *(method.name for method in METHODS.values())], lines)


def report_firm(found: list[Trial]) -> None:
    print("## Rows called firm, under all the methods\n")
    lines = []
    for members in SIZES:
        own = those(found, members=members)
        lines.append([str(members), f"{sum(trial.firm for trial in own):,}", f"{rightly_firm(own):.1%}"])
    print_table(["Members", "Called firm", "Truly in the top"], lines)


def main() -> None:
    studies = int(sys.argv[1]) if len(sys.argv) > 1 else STUDIES
    report_plain()
    report_long()
    report_long_firm()
    slow = [key for key, method in METHODS.items() if method.is_relative]
    quick = [key for key in METHODS if key not in slow]
    found = []
    for kind, members in product(KINDS, SIZES):
        found += trials(kind, members, studies, quick)
        found += trials(kind, members, math.ceil(studies / SLOW_METHOD_SAVING), slow)
    report_methods(found)
    report_kinds(found)
    report_firm(found)


if __name__ == "__main__":
    main()
