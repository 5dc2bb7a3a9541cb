"""Parts that several methods have in common."""

from collections.abc import Callable
from typing import Any

import numpy as np

from apps.engine.figures import rating_figure
from apps.engine.language import Translatable, gettext_noop
from apps.engine.language import gettext as _
from apps.engine.methods.base import Option, Options
from apps.engine.scales import Factor, Scale
from apps.engine.sentences import Sentence, Wording
from apps.engine.study.panel import Panel

AGGREGATION = Option(
    "aggregation",
    Translatable("Aggregation"),
    Translatable(
        "Ratings: merge the ratings first and score the result. Scores: score each member, then take the weighted mean."
    ),
    "choice",
    "ratings",
    choices=(gettext_noop("ratings"), gettext_noop("scores")),
)

OF_FACTOR = Wording("factor.figure", "%(factor)s %(figure)s")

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
        return {"id": None, "name": Translatable("Agreed ratings")}
    member = panel.study.members[voice]
    return {"id": member.id, "name": member.label}


def per_factor(scale: Scale, numbers: np.ndarray) -> dict[str, Any]:
    return dict(zip(scale.codes, numbers.tolist(), strict=True))


def say_values(scale: Scale, values: np.ndarray) -> list[Sentence]:
    """Such as "Severity 8" and "Occurrence 2.5"."""
    return _say_each_factor(scale, [rating_figure(value, scale) for value in values.tolist()])


def say_shares(scale: Scale, weights: np.ndarray) -> list[Sentence]:
    """Such as "Severity 70%" and "Occurrence 30%"."""
    return _say_each_factor(scale, [f"{share:.0%}" for share in weights / weights.sum()])


def _say_each_factor(scale: Scale, figures: list[str]) -> list[Sentence]:
    return [OF_FACTOR(factor=factor.name, figure=text) for factor, text in zip(scale.factors, figures, strict=True)]


def needs_classic_factors(scale: Scale) -> str:
    return "" if scale.classic_indexes else _("It needs the three factors S, O and D, and no others.")


def nearest(marks: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """The index of the rising mark nearest to each number. Halfway, even with rounding error, goes up."""
    return np.searchsorted((marks[:-1] + marks[1:]) / 2 - 1e-9, numbers)


def matrix_cells(panel: Panel) -> tuple[np.ndarray, np.ndarray]:
    """Each row's nearest terms of severity and occurrence. A high severity is never rounded to a term that is not."""
    scale = panel.scale
    axes = [axis for axis in (scale.severity_index, scale.occurrence_index) if axis is not None]
    severities, occurrences = (np.array([term.value for term in scale.factors[axis].terms]) for axis in axes)
    first_high = np.searchsorted(severities, scale.high_severity_floor)
    lowest = np.where(panel.values[:, axes[0]] > scale.high_severity_floor, first_high, 0)
    lines = np.maximum(nearest(severities, panel.values[:, axes[0]]), lowest)
    return lines, nearest(occurrences, panel.values[:, axes[1]])


def risk_matrix(panel: Panel, row: int) -> dict[str, Any] | None:
    """How many failure modes lie at each pair of severity and occurrence terms; None without those factors.

    `{"severity": [{"code", "label", "value"}], "occurrence": [likewise], "counts": [severity][occurrence],
    "cell": [severity index, occurrence index] of this row}`.
    """
    scale = panel.scale
    if scale.severity is None or scale.occurrence_index is None:
        return None
    severity, occurrence = scale.severity, scale.factors[scale.occurrence_index]
    cells = matrix_cells(panel)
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
