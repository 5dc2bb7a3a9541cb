"""Whether a further round on the cells that the trust test names does more than one on as many random cells.

`python -m benchmarks.settling`. The round is taken to halve each member's error on the cells that it covers.
"""

import numpy as np

from apps.engine.stability import RoundCell, trust
from benchmarks.measuring import print_table, with_error
from benchmarks.teams import LARGE_TEAM, Habits, World, recovery, scores_of

ROWS = 25
MEMBERS = 3
STUDIES = 100
RANDOM_ROUNDS = 5
KINDS = {
    "RPN": (Habits(), "rpn"),
    "AP": (Habits(), "ap"),
    "FWGM, shared effects": (Habits(effects=10), "fwgm"),
}


def gains(habits: Habits, key: str, seed: int) -> tuple[float, float]:
    """The points by which the share of the true top that is found rises: with the named cells, and with random ones."""
    generator = np.random.default_rng(seed)
    world = World(habits, ROWS, generator)
    truth = scores_of(world.team(LARGE_TEAM), key)
    opinions = world.opinions(MEMBERS)
    report = trust(world.study(world.votes(opinions)), {key: None}, seed=seed)

    def found_after(cells: list[int]) -> float:
        revised = opinions.copy()
        revised[:, cells] = (opinions[:, cells] + world.levels[cells]) / 2
        return 100 * recovery(scores_of(world.study(world.votes(revised)), key), truth, report["top"])

    named = [_index(cell) for cell in report["methods"][key]["settle"]]
    askable = np.arange(len(world.levels))
    if habits.effects:
        # The rows have no severities of their own.
        askable = np.delete(askable, np.arange(ROWS) * 3)
    by_chance = [found_after(generator.permutation(askable)[: len(named)].tolist()) for _ in range(RANDOM_ROUNDS)]
    before = found_after([])
    return found_after(named) - before, float(np.mean(by_chance)) - before


def _index(cell: RoundCell) -> int:
    if cell["effect"]:
        return ROWS * 3 + int(cell["effect"].removeprefix("E"))
    return int(cell["id"]) * 3 + "SOD".index(cell["factor"])


def main() -> None:
    print(f"## Points gained by a further round, {STUDIES} studies of {ROWS} rows and {MEMBERS} members\n")
    lines = []
    for title, (habits, key) in KINDS.items():
        named, random = zip(*(gains(habits, key, seed) for seed in range(STUDIES)), strict=True)
        lines.append([title, with_error(named), with_error(random)])
    print_table(["Method", "The named cells", "As many random cells"], lines)


if __name__ == "__main__":
    main()
