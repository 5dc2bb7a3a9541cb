"""Generated studies for benchmarks and tests."""

from typing import Any

import numpy as np

FACTORS = ("S", "O", "D")
GROUPS = ("Design", "Production", "Quality")
CAUSES_IN_A_STEP = 20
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


def structured_study(rows: int, members: int, seed: int = 0) -> dict[str, Any]:
    """`varied_study` as a process FMEA, with an action and a re-rating on every row.

    A step has 20 causes in 8 failure modes. A mode has one or two effects, and an effect serves several modes. The rows
    of the first step share nothing, as if they had just been typed in.
    """
    study = varied_study(rows, members, seed)
    effects: dict[str, dict[str, Any]] = {}
    for index, row in enumerate(study["failure_modes"]):
        row |= _controls_and_action(index)
        if index < CAUSES_IN_A_STEP:
            continue
        step, mode = index // CAUSES_IN_A_STEP, index * 2 // 5
        row |= {
            "step": str(step * 10),
            "item": f"Line {step // 25 + 1} › Step {step}",
            "function": f"Function {mode // 4}",
            "mode": f"M{mode}",
            "name": f"Failure mode {mode}",
            "effect_ids": [f"FE{mode // 2 + further}" for further in range(1 + (mode % 3 == 0))],
        }
        del row["effect"]
        severities = {member: terms.pop("S") for member, terms in row["ratings"].items()}
        for id in row["effect_ids"]:
            effects.setdefault(id, {"id": id, "name": f"Shared effect {id}", "ratings": severities})
    header = {"number": "P-0042", "responsibility": "Production"}
    return study | {"kind": "process", "header": header, "effects": list(effects.values())}


def _controls_and_action(index: int) -> dict[str, Any]:
    action = {"title": f"Add a check for cause {index + 1}", "owner": "Member 1", "due": "2030-01-31"}
    return {
        "prevention_controls": f"Work instruction {index % 97}",
        "detection_controls": f"Gauge {index % 41}",
        "class": "CC" if index % 25 == 24 else "",
        "agreed": {"D": "5"},
        "actions": [action],
        "after": {"O": "1"},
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
