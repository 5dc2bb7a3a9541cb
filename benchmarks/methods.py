"""The engine beside its peers, and as studies grow. Run `python -m benchmarks.methods`.

Prints Markdown tables of medians, and fails if a peer's scores differ from the engine's.
"""

import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from apps.engine.comparison import compare
from apps.engine.discussion import discuss_first
from apps.engine.explain import explain
from apps.engine.methods import METHODS, fwgm
from apps.engine.ranking import check_options, rank
from apps.engine.study import Study, parse_study
from apps.engine.study.mamdani_rules import MONOTONE_RULES
from apps.engine.study.panel import Panel

from .measuring import duration, print_table, timed
from .peers import environment, linear_programs
from .studies import varied_study

ROWS, MANY_ROWS, MEETING_ROWS, MEMBERS = 1000, 10_000, 200, 10
TURNS = 5

# Given a study and some of its rows: the seconds, and those rows' scores.
Peer = Callable[[Study, list[int]], tuple[float, Any]]


def fwgm_programs(study: Study, rows: list[int]) -> tuple[float, Any]:
    ratings, weights = fwgm.fuzzy_ratings(Panel.of(study)).T, fwgm.fuzzy_weights(study).T
    return timed(lambda: [linear_programs.fwgm_score(ratings[row], weights) for row in rows], 1)


def dea_programs(perturbation: float, study: Study, rows: list[int]) -> tuple[float, Any]:
    return timed(partial(linear_programs.dea_scores, Panel.of(study).values, rows, perturbation), 1)


def library(name: str, study: Study, rows: list[int]) -> tuple[float, Any]:
    job = {"peer": name, "values": Panel.of(study).values.tolist(), "rows": rows, "rules": MONOTONE_RULES}
    return environment.run_library(job | {"repeats": 1})


@dataclass(frozen=True)
class Contest:
    title: str
    method: str
    options: dict[str, Any]
    peer_name: str
    peer: Peer
    sample: int  # how many rows the peer scores; its time is scaled up to all of them
    tolerance: float
    target: int | None


PLAIN = {"perturbation": 0}
CONTESTS = (
    Contest("FWGM", "fwgm", {}, "`linprog`, 22 programs a row", fwgm_programs, 50, 1e-6, 2000),
    Contest("Plain DEA", "dea", PLAIN, "`linprog`, 2 programs a row", partial(dea_programs, 0), 100, 1e-6, 1000),
    Contest("Plain DEA", "dea", PLAIN, "dealib", partial(library, "dealib"), 200, 1e-5, None),
    Contest("Robust DEA", "dea", {}, "`linprog`, 2 programs a row", partial(dea_programs, 0.05), 50, 1e-6, 300),
    Contest("Mamdani", "mamdani", {}, "pyfuzzylite, on arrays", partial(library, "pyfuzzylite"), ROWS, 0.005, 10),
    Contest("Mamdani", "mamdani", {}, "scikit-fuzzy, row by row", partial(library, "scikit-fuzzy"), 10, 0.005, 5000),
)


def hold(contest: Contest, study: Study) -> list[str]:
    method, options = METHODS[contest.method], check_options(study, contest.method, contest.options)
    rows = list(range(0, ROWS, ROWS // contest.sample))
    # In turns, so that a busy spell on the machine slows both sides alike.
    turns = []
    for _ in range(TURNS):
        seconds, scores = timed(lambda: method.score(method.panel(study), options), 15)
        sample_seconds, peer_scores = contest.peer(study, rows)
        turns.append((seconds, sample_seconds * ROWS / len(rows)))
    seconds, peer_seconds = np.median(turns, axis=0)
    speed_ups = [theirs / ours for ours, theirs in turns]
    difference = np.abs(scores[rows] - peer_scores).max()
    if not difference <= contest.tolerance:
        raise SystemExit(f"{contest.title} differs from {contest.peer_name} by {difference:.2g}.")
    return [
        contest.title,
        contest.peer_name,
        f"{len(rows):,}",
        duration(peer_seconds),
        duration(seconds),
        f"{np.median(speed_ups):,.0f}× ({min(speed_ups):,.0f} to {max(speed_ups):,.0f})",
        f"{contest.target:,}×" if contest.target else "",
        f"{difference:.0e}",
    ]


def growth(title: str, work: Callable[[Any], Any], small: Any, large: Any) -> list[str]:
    # In turns, so that a busy spell on the machine slows both sizes alike.
    turns = [(timed(partial(work, small), 3)[0], timed(partial(work, large), 1)[0]) for _ in range(7)]
    small_seconds, large_seconds = np.median(turns, axis=0)
    tracemalloc.start()
    work(large)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    times = [duration(small_seconds), duration(large_seconds), f"{large_seconds / small_seconds:.1f}×"]
    return [title, *times, f"{peak / 1e6:.0f} MB"]


def report_peers(study: Study) -> None:
    print(f"## Beside the peers\n\n{ROWS:,} failure modes × {MEMBERS} members, from arrays to scores.")
    print("Riskroom's time includes merging the members' ratings; the peers are handed them merged.")
    print("A peer's time on a sample is scaled up to all rows.\n")
    head = ["Method", "Peer", "Rows timed", "Peer's time", "Riskroom", "Speed-up", "Target", "Largest difference"]
    print_table(head, (hold(contest, study) for contest in CONTESTS))


def report_growth() -> None:
    print(
        "## Ten times the rows\n\nFrom the study to the result document. Memory is the peak that the step allocates.\n"
    )
    documents = varied_study(ROWS, MEMBERS), varied_study(MANY_ROWS, MEMBERS)
    lines = [growth("Reading the study file", parse_study, *documents)]
    studies = [parse_study(document) for document in documents]
    del documents
    lines += [growth(method.name, partial(rank, method_key=key), *studies) for key, method in METHODS.items()]
    print_table(["Step", f"{ROWS:,} rows", f"{MANY_ROWS:,} rows", "Ratio", f"Memory at {MANY_ROWS:,}"], lines)


def report_analyses(study: Study) -> None:
    print(f"## Analyses\n\nOn {ROWS:,} × {MEMBERS}:\n")
    lines = [
        [
            method.name,
            duration(timed(partial(explain, study, key, None, "FM1"), 7)[0]),
            duration(timed(partial(discuss_first, study, key), 3)[0]),
        ]
        for key, method in METHODS.items()
    ]
    print_table(["Method", "Explain one row", "Discuss first"], lines)
    meeting, results = parse_study(varied_study(MEETING_ROWS, MEMBERS)), {key: rank(study, key) for key in METHODS}
    tasks = {
        f"Comparison, {ROWS:,} × {MEMBERS}": timed(partial(compare, results), 7),
        f"Ranking, {MEETING_ROWS} × {MEMBERS}": timed(lambda: [rank(meeting, key) for key in METHODS], 15),
    }
    print_table(["All methods", "Time"], ([title, duration(seconds)] for title, (seconds, _) in tasks.items()))


def main() -> None:
    environment.install()
    study = parse_study(varied_study(ROWS, MEMBERS))
    report_peers(study)
    report_growth()
    report_analyses(study)


if __name__ == "__main__":
    main()
