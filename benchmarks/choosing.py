"""Which method to choose: how well each finds its own large-team top, and where it puts a high severity.

`python -m benchmarks.choosing`. Every method meets the same studies.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from apps.engine.methods import METHODS
from apps.engine.ranks import ranks_of
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import group_values
from benchmarks.measuring import print_table, standard_error, with_error
from benchmarks.teams import LARGE_TEAM, Habits, World, recovery, scores_of, top_shares

ROWS = 25
MEMBERS = 5
TOP = 5
STUDIES = 150
ORDINARY = Habits(scatter=1, margin=0)
CAREFUL = replace(ORDINARY, scatter=0.6, offsets=0.25)
NOISY = replace(ORDINARY, scatter=2)
LENIENT_MEMBERS = 2
LENIENCY = 2
GAPS = 0.5
RUNS = {method.name: (key, {}) for key, method in METHODS.items()} | {
    "DLOWG, `normal`": ("dlowg", {"weighting": "normal"})
}


@dataclass
class Findings:
    """Of one method with one kind of team, study by study."""

    recovered: list[float] = field(default_factory=list)
    buried: list[float] = field(default_factory=list)
    crowds: list[int] = field(default_factory=list)

    def add(self, scores: np.ndarray, true_scores: np.ndarray, severe: np.ndarray) -> None:
        self.recovered.append(100 * recovery(scores, true_scores, TOP))
        self.crowds.append(np.count_nonzero(ranks_of(scores) <= TOP))
        if severe.any():
            self.buried.append(100 * (1 - top_shares(scores, ROWS / 2)[severe].mean()))


def meetings(seed: int) -> Iterator[tuple[Study, dict[str, Study]]]:
    """A large team, and the small ones that are judged by it. The large team has none of their faults."""
    for kind, habits in (("Careful", CAREFUL), ("Noisy", NOISY)):
        world = World(habits, ROWS, np.random.default_rng(seed))
        yield world.team(LARGE_TEAM), {kind: world.team(MEMBERS)}
    generator = np.random.default_rng(seed)
    world = World(ORDINARY, ROWS, generator)
    opinions = world.opinions(MEMBERS)
    extreme = world.votes(opinions)
    extreme[0] = world.last * generator.integers(2, size=len(world.last))
    lenient = opinions.copy()
    lenient[:LENIENT_MEMBERS] -= LENIENCY
    chances = generator.random(opinions.shape)
    patchy = world.votes(opinions)
    patchy[(chances < GAPS) & (chances < chances.max(axis=0))] = GAP
    votes = {"One extreme member": extreme, "One lenient group": world.votes(lenient), "Many gaps": patchy}
    yield world.team(LARGE_TEAM), {kind: world.study(cast) for kind, cast in votes.items()}


def measure(studies: int) -> dict[str, dict[str, Findings]]:
    """By method, and then by kind of team."""
    found: dict[str, dict[str, Findings]] = {name: defaultdict(Findings) for name in RUNS}
    for seed in range(studies):
        for large, teams in meetings(seed):
            severe = group_values(large)[:, 0] > large.scale.high_severity_floor
            for name, (key, options) in RUNS.items():
                truth = scores_of(large, key, options)
                for kind, study in teams.items():
                    found[name][kind].add(scores_of(study, key, options), truth, severe)
    return found


def report(title: str, figures: dict[str, dict[str, list[float]]]) -> None:
    errors = [standard_error(own) for kinds in figures.values() for own in kinds.values()]
    print(f"## {title} (standard errors {min(errors):.1f} to {max(errors):.1f})\n")
    lines = [[name, *(f"{np.mean(own):.0f}" for own in kinds.values())] for name, kinds in figures.items()]
    print_table(["Method", *next(iter(figures.values()))], lines)


def main() -> None:
    found = measure(STUDIES)
    for title, figure in (
        (f"The large team's top {TOP} that is found, in %", "recovered"),
        ("High severities in the bottom half, in %", "buried"),
    ):
        report(title, {name: {kind: vars(own)[figure] for kind, own in found[name].items()} for name in found})
    lines = [[name, with_error(kinds["Careful"].crowds)] for name, kinds in found.items()]
    print_table(["Method", f"Rows in a careful team's top {TOP}, with ties"], lines)


if __name__ == "__main__":
    main()
