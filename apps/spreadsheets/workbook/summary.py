"""The cells of the FMEA sheet that are derived from the other sheets."""

import math
from dataclasses import dataclass

import numpy as np

from apps.engine.methods import rpn
from apps.engine.study import Action, FailureMode, Study, group_values
from apps.engine.study.severity import ids_with_unrated_effects, severity_dissent

LONGEST_CELL = 32_000
OUT_OF_DATE = "Out of date"
DISSENT_NOTE = "High severity vote: at least one vote is high, while the team's undecided value is not."
CHALLENGE_NOTE = "The agreed severity stands against later, lower votes."
UNRATED_EFFECT_NOTE = "An effect is not rated yet, so the severity may be higher."


@dataclass(frozen=True)
class Summary:
    values: list[float | None]
    rpn: float | None
    actions: str
    after: list[float | None]
    rpn_after: float | None


def summarise(study: Study) -> list[Summary]:
    values = group_values(study)
    after = np.reshape([_values_after(study, row) for row in study.failure_modes], values.shape)
    # A factor that was not rated again keeps its current value.
    in_force = np.where(np.isnan(after), values, after)
    figures = (values, rpn.product(values), after, rpn.product(in_force))
    return list(map(_summary, study.failure_modes, *(figure.tolist() for figure in figures)))


def severity_notes(study: Study) -> list[str]:
    """For each row, what its severity alone would hide."""
    incomplete = set(ids_with_unrated_effects(study))
    notes = []
    for row, has_dissent in zip(study.failure_modes, severity_dissent(study).tolist(), strict=True):
        facts = {DISSENT_NOTE: has_dissent, CHALLENGE_NOTE: row.challenged, UNRATED_EFFECT_NOTE: row.id in incomplete}
        notes.append(" ".join(note for note, applies in facts.items() if applies))
    return notes


def _values_after(study: Study, row: FailureMode) -> list[float]:
    factors = study.scale.factors
    return [factor.term(row.after[factor.code]).value if factor.code in row.after else math.nan for factor in factors]


def _summary(
    mode: FailureMode, values: list[float], product: float, after: list[float], product_after: float
) -> Summary:
    return Summary(
        values=[rounded(value) for value in values],
        rpn=rounded(product),
        actions="\n".join(map(action_line, mode.actions))[:LONGEST_CELL],
        after=[None if math.isnan(value) else value for value in after],
        rpn_after=rounded(product_after) if mode.after else None,
    )


def rounded(value: float) -> float | None:
    return None if math.isnan(value) else round(value, 2)


def action_line(action: Action) -> str:
    details = [action.owner, f"due {action.due}" if action.due else "", action.status.replace("_", " ")]
    return f"{' '.join(action.title.split())} ({', '.join(filter(None, details))})"
