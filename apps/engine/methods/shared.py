"""Parts that several methods have in common."""

from collections.abc import Callable
from typing import Any

import numpy as np

from apps.engine.fields import fold
from apps.engine.methods.base import Option, Options
from apps.engine.phrases import figure, listing
from apps.engine.scales import Factor, Scale
from apps.engine.study.panel import Panel

AGGREGATION = Option(
    "aggregation",
    "Aggregation",
    "Ratings: merge the ratings first and score the result. Scores: score each member, then take the weighted mean.",
    "choice",
    "ratings",
    choices=("ratings", "scores"),
)

# Turns rows × factors of values into one score for each row.
Formula = Callable[[np.ndarray], np.ndarray]


def aggregate(panel: Panel, options: Options, formula: Formula) -> np.ndarray:
    if options["aggregation"] == "ratings":
        return formula(panel.values)
    return (member_scores(panel, formula) * panel.row_shares).sum(axis=0)


def member_scores(panel: Panel, formula: Formula) -> np.ndarray:
    """Voices × rows, with 0 for a voice that rated nothing of the row."""
    scores = np.zeros(panel.present.shape)
    scores[panel.present] = formula(panel.member_values[panel.present])
    return scores


def explain_members(panel: Panel, row: int, formula: Formula) -> list[dict[str, Any]]:
    """`[{"id", "name", "values": {factor: value}, "gaps", "weight", "score"}]` for the voices that rated the row."""
    single = panel.only(row)
    scores = member_scores(single, formula)[:, 0]
    return [
        voice_name(panel, voice)
        | {
            "values": per_factor(panel.scale, single.member_values[voice, 0]),
            "gaps": gaps(single, voice),
            "weight": float(single.row_shares[voice, 0]),
            "score": float(scores[voice]),
        }
        for voice in np.flatnonzero(single.present[:, 0]).tolist()
    ]


def gaps(single: Panel, voice: int) -> list[str]:
    """The factors of the panel's one row that this voice did not rate."""
    return [code for code, given in zip(single.scale.codes, single.given[voice, 0], strict=True) if not given]


def voice_name(panel: Panel, voice: int) -> dict[str, Any]:
    """`{"id", "name"}`. The id is None where the agreed ratings are the only voice."""
    if voice == len(panel.study.members):
        return {"id": None, "name": "Agreed ratings"}
    member = panel.study.members[voice]
    return {"id": member.id, "name": member.label}


def per_factor(scale: Scale, numbers: np.ndarray) -> dict[str, Any]:
    return dict(zip(scale.codes, numbers.tolist(), strict=True))


def say_values(scale: Scale, values: np.ndarray) -> str:
    """Such as "Severity 8, Occurrence 2.5 and Detection 4"."""
    return listing([f"{factor.name} {figure(value)}" for factor, value in zip(scale.factors, values, strict=True)])


def say_shares(scale: Scale, weights: np.ndarray) -> str:
    """Such as "Severity 50%, Occurrence 30% and Detection 20%"."""
    shares = weights / weights.sum()
    return listing([f"{factor.name} {share:.0%}" for factor, share in zip(scale.factors, shares, strict=True)])


def needs_classic_factors(scale: Scale) -> str:
    return "" if scale.classic_indexes else "It needs the three factors S, O and D, and no others."


def nearest(marks: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """The index of the rising mark nearest to each number. Halfway, even with rounding error, goes up."""
    return np.searchsorted((marks[:-1] + marks[1:]) / 2 - 1e-9, numbers)


def risk_matrix(panel: Panel, row: int) -> dict[str, Any] | None:
    """How many failure modes lie nearest to each pair of severity and occurrence terms; None without those factors.

    `{"severity": [{"code", "label", "value"}], "occurrence": [likewise], "counts": [severity][occurrence],
    "cell": [severity index, occurrence index] of this row}`.
    """
    scale = panel.scale
    codes = [fold(code) for code in scale.codes]
    if scale.severity_index is None or "o" not in codes:
        return None
    axes = [scale.severity_index, codes.index("o")]
    severity, occurrence = (scale.factors[axis] for axis in axes)
    cells = tuple(
        nearest(np.array([term.value for term in scale.factors[axis].terms]), panel.values[:, axis]) for axis in axes
    )
    counts = np.zeros((len(severity.terms), len(occurrence.terms)), dtype=int)
    np.add.at(counts, cells, 1)
    return {
        "severity": _axis(severity),
        "occurrence": _axis(occurrence),
        "counts": counts.tolist(),
        "cell": [int(cell[row]) for cell in cells],
    }


def _axis(factor: Factor) -> list[dict[str, Any]]:
    return [{"code": term.code, "label": term.label, "value": term.value} for term in factor.terms]
