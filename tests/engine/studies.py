"""Study files for the engine's tests."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np

from apps.engine.examples import EXAMPLES
from apps.engine.ranking import rank
from apps.engine.scales import parse_scale
from apps.engine.study import parse_study

CASES = Path(__file__).parents[1] / "cases"
CASE_NAMES = [*EXAMPLES, "unfinished"]
CONSISTENT = [["S", "O", "2"], ["S", "D", "4"], ["O", "D", "2"]]
CIRCULAR = [["S", "O", "5"], ["O", "D", "5"], ["D", "S", "5"]]

# Every method, with each option that takes another way through its code.
RUNS = [
    ("rpn", {}),
    ("rpn", {"aggregation": "scores"}),
    ("ap", {}),
    ("fwgm", {}),
    ("dlowg", {}),
    ("dlowg", {"weighting": "normal"}),
    ("fahp", {}),
    ("fahp", {"expert_weights": "equal"}),
    ("dea", {}),
    ("dea", {"perturbation": 0}),
    ("dea", {"perturbation": 0.2, "budget": 1.5}),
    ("matrix", {}),
    ("mamdani", {}),
    ("mamdani", {"shape": "triangular", "aggregation": "scores", "rules": "published"}),
]


def case_file(name):
    return json.loads((CASES / name).read_text(encoding="utf-8"))


def case_document(name):
    return EXAMPLES[name].document() if name in EXAMPLES else case_file(f"{name}.study.json")


def case(name):
    return parse_study(case_document(name))


def expected(name):
    return case_file(f"{name}.expected.json")


def sod(*terms):
    return {code: term for code, term in zip("SOD", terms, strict=True) if term is not None}


def row(id, agreed=None, after=None, **ratings):
    """A failure mode, with each set of ratings as (S, O, D)."""
    return {
        "id": id,
        "name": f"Mode {id}",
        "ratings": {member: sod(*terms) for member, terms in ratings.items()},
        "agreed": agreed and sod(*agreed),
        "after": after and sod(*after),
    }


def document(*rows, members=None, **keys):
    """A study file. Unless they are given, its members are those who rate."""
    if members is None:
        members = [{"id": id} for id in dict.fromkeys(id for entry in rows for id in entry.get("ratings", {}))]
    head = {"format": "riskroom-study", "version": 1, "title": "Test"}
    return head | {"members": members, "failure_modes": list(rows)} | keys


def study(*rows, **keys):
    return parse_study(document(*rows, **keys))


def custom_scale(*codes, top=10):
    terms = [{"code": value, "value": value} for value in range(1, top + 1)]
    return {"name": "Own", "top": top, "factors": [{"code": code, "terms": terms} for code in codes]}


def random_document(seed, rows=8, members=4, scale="1-10", gaps=0.25, agreed=0.1):
    """A study with gaps, agreed ratings, unequal weights, and some comparisons and importance ratings."""
    generator = np.random.default_rng(seed)
    factors = parse_scale(scale).factors
    codes = [factor.code for factor in factors]

    def ratings(share):
        return {f.code: f.terms[generator.integers(len(f.terms))].code for f in factors if generator.random() < share}

    team = [
        {
            "id": f"m{index}",
            "weight": generator.uniform(0.5, 3),
            "group": f"G{generator.integers(2)}",
            "importance": {code: generator.choice(["VL", "L", "M", "H", "VH"]).item() for code in codes},
            "comparisons": [[*pair, generator.choice(["1/3", "1", "2"]).item()] for pair in combinations(codes, 2)],
        }
        for index in range(members)
    ]
    failure_modes = [
        {
            "id": f"F{index}",
            "name": f"Mode {index}",
            "ratings": {member["id"]: ratings(1 - gaps) for member in team},
            "agreed": ratings(agreed),
        }
        for index in range(rows)
    ]
    return document(*failure_modes, members=team, scale=scale)


def column(result, key):
    return {entry["id"]: entry[key] for entry in result["ranking"]}


def scores(study, method, **options):
    return column(rank(study, method, options), "score")


def assert_plain_json(value):
    """No NumPy type, tuple, NaN or infinity."""
    assert repr(json.loads(json.dumps(value, allow_nan=False))) == repr(value)
