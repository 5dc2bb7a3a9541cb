"""Ranking a study by one method."""

from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import fold, read_mapping, within
from apps.engine.methods import get_method
from apps.engine.methods.base import Options
from apps.engine.phrases import counted, listing
from apps.engine.ranks import ranks_of
from apps.engine.study.model import Study
from apps.engine.study.panel import group_values, named_values
from apps.engine.study.severity import ids_with_unrated_effects, severity_dissent

# Raise this whenever a change can alter a score, so that stored results show which engine made them.
ENGINE_VERSION = "1.0"


def check_options(study: Study, method_key: str, options: Any) -> Options:
    """Every option of the method, as given or by default. Refuses a method that cannot serve the study's scale."""
    method = get_method(method_key)
    if reason := method.unavailable(study.scale):
        raise InputError("method", f"{method.title} cannot be used with this scale. {reason}")
    names = [option.name for option in method.options]
    given = {}
    for written, value in read_mapping(options, "options").items():
        if fold(written) not in names:
            known = f"Its options are: {', '.join(names)}." if names else "It has no options."
            raise InputError(within("options", written), f"{method.name} has no such option. {known}")
        if fold(written) in given:
            raise InputError(within("options", written), "This option is given twice.")
        given[fold(written)] = value
    checked = {option.name: option.read(given.get(option.name)) for option in method.options}
    method.check(study, checked)
    return checked


def rank(study: Study, method_key: str, options: Any = None) -> dict[str, Any]:
    """The result document, highest risk first:

    `{"method", "options", "ranking": [row], "unrated": [id], "notes": [sentence], "working": {…}}`, where a row is
    `{"id", "name", "rank", "score", "label", "cumulative_share", "values": {factor: group value}, "high_severity",
    "severity_dissent", "details": {…}}`. Each method's `assess` says what its `details` and `working` hold.
    """
    method, options = get_method(method_key), check_options(study, method_key, options)
    panel = method.panel(study)
    assessment = method.assessment(panel, options)
    if not np.isfinite(assessment.scores).all():
        raise ArithmeticError(f"{method.name} gave a score that is not a finite number.")
    # The whole team's values, also where a method leaves members out: severity is flagged alike under every method.
    values = group_values(study)[panel.rows]
    severities = _severities(study, values)
    dissent = severity_dissent(study)[panel.rows].tolist()
    ranks = ranks_of(assessment.scores)
    order = ranking_order(study, values, ranks)
    ranking = []
    for row, share in zip(order.tolist(), _cumulative_shares(assessment.scores[order]), strict=True):
        failure_mode = study.failure_modes[panel.rows[row]]
        ranking.append(
            {
                "id": failure_mode.id,
                "name": failure_mode.name,
                "rank": int(ranks[row]),
                "score": float(assessment.scores[row]),
                "label": assessment.label(row),
                "cumulative_share": share,
                "values": named_values(study.scale, values[row]),
                "high_severity": study.scale.is_high_severity(severities[row]),
                "severity_dissent": dissent[row],
                "details": assessment.details[row] if assessment.details else {},
            }
        )
    rated = set(panel.rows.tolist())
    unrated = [failure_mode.id for row, failure_mode in enumerate(study.failure_modes) if row not in rated]
    return {
        "method": method.key,
        "options": options,
        "ranking": ranking,
        "unrated": unrated,
        "notes": assessment.notes + _unrated_notes(unrated) + _unrated_effect_notes(study),
        "working": assessment.working,
    }


def ranking_order(study: Study, values: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """By rank, then severity, then worksheet order."""
    return np.lexsort((-_severities(study, values).round(9), ranks))


def _severities(study: Study, values: np.ndarray) -> np.ndarray:
    index = study.scale.severity_index
    return np.zeros(len(values)) if index is None else values[:, index]


def _cumulative_shares(scores: np.ndarray) -> list[float]:
    totals = scores.cumsum()
    return (totals / totals[-1] if totals[-1:].any() else totals).tolist()


def _unrated_notes(unrated: list[str]) -> list[str]:
    if not unrated:
        return []
    return [f"{counted(len(unrated), 'failure mode')} could not be ranked for want of a rating on some factor."]


def _unrated_effect_notes(study: Study) -> list[str]:
    ids = ids_with_unrated_effects(study)
    return [f"An effect of {listing(ids)} is not rated yet, so the severity may be higher than shown."] if ids else []
