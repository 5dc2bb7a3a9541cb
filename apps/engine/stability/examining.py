"""How far a ranking can be trusted: rank stability, each member's influence, and the dominance audit."""

from collections.abc import Callable, Mapping
from typing import Any

from apps.engine.fields import read_whole_number
from apps.engine.methods import METHODS, get_method
from apps.engine.phrases import counted, listing
from apps.engine.ranking import check_options
from apps.engine.ranks import top_size
from apps.engine.stability.baseline import Baseline
from apps.engine.stability.dominance import audit
from apps.engine.stability.influence import influence
from apps.engine.stability.resampling import can_resample_members, rank_intervals, tested_rows
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel

MIN_DRAWS, MAX_DRAWS = 10, 2000
MAX_SEED = 2**32 - 1
FIRM_CHANCE = 0.9


class Progress:
    def __init__(self, steps: int, listener: Callable[[float], None] | None) -> None:
        self.steps, self.done, self.listener = steps, 0, listener

    def step(self) -> None:
        self.done += 1
        self.report()

    def report(self) -> None:
        if self.listener:
            self.listener(self.done / self.steps)


def trust(
    study: Study,
    options_by_method: Mapping[str, Any],
    draws: int = 200,
    top: int | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> dict[str, Any]:
    """`{"draws", "seed", "top": k, "resampling": "members" or "terms", "summary": [sentence], "notes": [sentence],
    "methods": {key: {"options", "rows": [Interval], "influence": {member id: Influence}, "dominance": Audit,
    "notes"}}}`. Rows are in rank order.

    `progress` is called often with the fraction done, and may raise to cancel.
    """
    draws = read_whole_number(draws, "draws", MIN_DRAWS, MAX_DRAWS)
    seed = read_whole_number(seed, "seed", 0, MAX_SEED)
    top = top_size(top, len(Panel.of(study).rows))
    checked = [(get_method(key), check_options(study, key, options)) for key, options in options_by_method.items()]
    counter = Progress(len(checked) * (draws + len(study.members) + 1), progress)
    methods = {
        method.key: _examine(Baseline.of(study, method, options), draws, seed, top, counter)
        for method, options in checked
    }
    return {
        "draws": draws,
        "seed": seed,
        "top": top,
        "resampling": "members" if can_resample_members(study) else "terms",
        "summary": _summary(study, methods, top) if top and methods else [],
        "notes": _notes(study, draws),
        "methods": methods,
    }


def _examine(baseline: Baseline, draws: int, seed: int, top: int, progress: Progress) -> dict[str, Any]:
    rows, thinly_rated = rank_intervals(baseline, draws, seed, top, progress.step)
    influences = {}
    for index, member in enumerate(baseline.study.members):
        if member.importance or member.comparisons or (baseline.study.ratings[:, index] != GAP).any():
            influences[member.id] = influence(baseline, index, top)
        progress.step()
    dominance = audit(baseline, progress.report)
    progress.step()
    notes = []
    if thinly_rated:
        notes.append(
            f"Some draws held none of the raters of {counted(thinly_rated, 'failure mode')}. The whole team's score "
            "stood in, so such ranks look firmer than they are."
        )
    if (crowd := int((baseline.ranks <= top).sum())) > top:
        notes.append(f"Tied failure modes share the higher rank, which puts {crowd:,} of them in the top {top}.")
    return {"options": baseline.options, "rows": rows, "influence": influences, "dominance": dominance, "notes": notes}


def _notes(study: Study, draws: int) -> list[str]:
    if not can_resample_members(study):
        return [
            f"There is only a single voice, so no team to resample. Instead, each of the {draws} draws moved every "
            "rating one term down, one term up or not at all."
        ]
    notes = [f"Each of the {draws} draws picked a team of the same size from those who rated, with replacement."]
    if (study.agreed != GAP).any():
        notes.append("Agreed ratings are the same in every draw.")
    return notes


def _summary(study: Study, methods: dict[str, Any], top: int) -> list[str]:
    tested = tested_rows(Panel.of(study))
    if tested.all():
        return [_say_firm(methods, top, "failure mode"), _say_dominance(methods)]
    count, ranked = int(tested.sum()), counted(len(tested), "ranked failure mode")
    reason = "only agreed ratings or a single rater"
    if not count:
        return [f"None of the {ranked} could vary: they have {reason}.", _say_dominance(methods)]
    return [
        f"Only {count:,} of the {ranked} could vary. The rest have {reason}, and were not tested.",
        _say_firm(methods, top, "tested failure mode"),
        _say_dominance(methods),
    ]


def _say_firm(methods: dict[str, Any], top: int, noun: str) -> str:
    firm = [
        [row["id"] for row in entry["rows"] if row["tested"] and row["top_chance"] >= FIRM_CHANCE]
        for entry in methods.values()
    ]
    everywhere = set(firm[0]).intersection(*firm[1:])
    ids = [id for id in firm[0] if id in everywhere]
    subject = f"{listing(ids)} {'stays' if len(ids) == 1 else 'stay'}" if ids else f"No {noun} stays"
    scope = "every method" if len(methods) > 1 else METHODS[next(iter(methods))].name
    return f"{subject} in the top {top} in at least {FIRM_CHANCE:.0%} of the draws under {scope}."


def _say_dominance(methods: dict[str, Any]) -> str:
    counts = {METHODS[key].name: entry["dominance"]["count"] for key, entry in methods.items()}
    found = [f"{name} ({counted(count, 'pair')})" for name, count in counts.items() if count]
    if not found:
        return "No failure mode ranks below one that is milder on some factor and worse on none."
    return f"Under {listing(found)}, a failure mode ranks below one that is milder on some factor and worse on none."
