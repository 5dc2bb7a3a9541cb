"""Scores from other libraries. This runs in the peers' own environment, as a script.

It reads `{"peer", "values", "rows", "rules", "repeats"}` from standard input, and writes `{"scores", "seconds"}`.
Setting a peer up is not timed.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

INPUT_CENTRES = (1, 2.5, 5, 7.5, 10)
OUTPUT_CENTRES = range(1, 11)
INPUT_SIGMA, OUTPUT_SIGMA = 1, 0.425
# A coarse grid favours the peers; this one still agrees with the engine to 0.005.
GRID_STEPS = 110
WEIGHT_RATIO = 9

Scorer = Callable[[np.ndarray], Any]


def pyfuzzylite(job: dict[str, Any]) -> Scorer:
    import fuzzylite as fl

    inputs = [
        fl.InputVariable(name, terms=[fl.Gaussian(f"t{i}", c, INPUT_SIGMA) for i, c in enumerate(INPUT_CENTRES)])
        for name in "SOD"
    ]
    risk = fl.OutputVariable(
        "risk",
        minimum=0,
        maximum=11,
        aggregation=fl.Maximum(),
        defuzzifier=fl.Centroid(GRID_STEPS),
        terms=[fl.Gaussian(f"r{centre}", centre, OUTPUT_SIGMA) for centre in OUTPUT_CENTRES],
    )
    rules = [
        fl.Rule.create(f"if S is t{s} and O is t{o} and D is t{d} then risk is r{job['rules'][s][o][d]}")
        for s, o, d in product(range(5), repeat=3)
    ]
    block = fl.RuleBlock(conjunction=fl.Minimum(), implication=fl.Minimum(), activation=fl.General(), rules=rules)
    engine = fl.Engine(input_variables=inputs, output_variables=[risk], rule_blocks=[block])

    def score(values: np.ndarray) -> Any:
        engine.input_values = values
        engine.process()
        return risk.value

    return score


def scikit_fuzzy(job: dict[str, Any]) -> Scorer:
    from skfuzzy import control, gaussmf

    inputs = [control.Antecedent(np.linspace(1, 10, 181), name) for name in "SOD"]
    for variable, (index, centre) in product(inputs, enumerate(INPUT_CENTRES)):
        variable[f"t{index}"] = gaussmf(variable.universe, centre, INPUT_SIGMA)
    risk = control.Consequent(np.linspace(0, 11, GRID_STEPS + 1), "risk")
    for centre in OUTPUT_CENTRES:
        risk[f"r{centre}"] = gaussmf(risk.universe, centre, OUTPUT_SIGMA)
    rules = [
        control.Rule(inputs[0][f"t{s}"] & inputs[1][f"t{o}"] & inputs[2][f"t{d}"], risk[f"r{job['rules'][s][o][d]}"])
        for s, o, d in product(range(5), repeat=3)
    ]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules), cache=False)

    def score_one(row: np.ndarray) -> float:
        simulation.inputs(dict(zip("SOD", row, strict=True)))
        simulation.compute()
        return simulation.output["risk"]

    return lambda values: [score_one(row) for row in values]


def dealib(job: dict[str, Any]) -> Scorer:
    """dealib cannot limit weights, so it is given each row's totals under the extreme weightings: the same model."""
    from dealib import dea

    extremes = np.array(list(product((1.0, WEIGHT_RATIO), repeat=3)))[1:-1].T
    everyone = np.array(job["values"]) @ extremes
    ones = np.ones((len(everyone), 1))

    def score(values: np.ndarray) -> Any:
        totals, unit = values @ extremes, np.ones((len(values), 1))
        maximum = dea(unit, totals, rts="crs", xref=ones, yref=everyone).eff
        minimum = 1 / dea(totals, unit, rts="crs", xref=everyone, yref=ones).eff
        return np.sqrt(maximum * minimum)

    return score


def main() -> None:
    job = json.load(sys.stdin)
    score = {"pyfuzzylite": pyfuzzylite, "scikit-fuzzy": scikit_fuzzy, "dealib": dealib}[job["peer"]](job)
    values = np.array(job["values"])[job["rows"]]
    # The first call of a new process is not typical.
    score(values[:1])
    seconds = []
    for _ in range(job["repeats"]):
        start = time.perf_counter()
        scores = score(values)
        seconds.append(time.perf_counter() - start)
    json.dump({"scores": np.ravel(scores).tolist(), "seconds": statistics.median(seconds)}, sys.stdout)


if __name__ == "__main__":
    main()
