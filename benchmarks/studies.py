"""Generated studies for benchmarks and tests."""

from typing import Any

import numpy as np

FACTORS = ("S", "O", "D")
GROUPS = ("Design", "Production", "Quality")
IMPORTANCE = ("L", "M", "H", "VH")
COMPARISONS = (("2", "4", "2"), ("3", "5", "2"), ("1", "3", "3"), ("2", "2", "1"))


def varied_study(rows: int, members: int, seed: int = 0) -> dict[str, Any]:
    """A study file on the 1–10 scale. Each cell has a level of its own, around which the members' ratings scatter."""
    generator = np.random.default_rng(seed)
    levels = generator.uniform(1, 10, (rows, 1, len(FACTORS)))
    ratings = np.clip(np.rint(levels + generator.normal(0, 1.2, (rows, members, len(FACTORS)))), 1, 10).astype(int)
    team = [_member(number, generator) for number in range(1, members + 1)]
    failure_modes = [
        {
            "id": f"FM{number}",
            "name": f"Failure mode {number}",
            "item": f"Item {(number + 9) // 10}",
            "effect": f"Effect {number}",
            "cause": f"Cause {number}",
            "ratings": {
                member["id"]: dict(zip(FACTORS, map(str, given), strict=True))
                for member, given in zip(team, row, strict=True)
            },
        }
        for number, row in enumerate(ratings.tolist(), start=1)
    ]
    return {
        "format": "riskroom-study",
        "version": 1,
        "title": f"{rows} failure modes, {members} members",
        "scale": "1-10",
        "members": team,
        "failure_modes": failure_modes,
    }


def _member(number: int, generator: np.random.Generator) -> dict[str, Any]:
    ratios = COMPARISONS[generator.integers(len(COMPARISONS))]
    return {
        "id": f"m{number}",
        "name": f"Member {number}",
        "weight": int(generator.integers(1, 4)),
        "group": GROUPS[number % len(GROUPS)],
        "importance": {factor: str(generator.choice(IMPORTANCE)) for factor in FACTORS},
        "comparisons": [[*pair, ratio] for pair, ratio in zip(("SO", "SD", "OD"), ratios, strict=True)],
    }
