"""Ranking a study by one method."""

from typing import Any, get_args

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import fold, read_choice, read_mapping, within
from apps.engine.language import gettext as _
from apps.engine.language import joined, shown
from apps.engine.methods import get_method
from apps.engine.methods.base import Options
from apps.engine.ranks import ranks_of
from apps.engine.results import Basis, RankedRow, Result
from apps.engine.sentences import Wording, codes_of
from apps.engine.study.model import Study
from apps.engine.study.panel import group_values, named_values
from apps.engine.study.severity import behind_decisions, ids_with_unrated_effects, severity_dissent

# Raise this whenever a change can alter a score, so that stored results show which engine made them.
ENGINE_VERSION = "1.0"

OF_VOTES = Wording(
    "ranking.of_votes",
    "This ranks the votes behind the decisions, and is not the ranking of record. A decision with no vote stays.",
)
UNRATED = Wording(
    "ranking.unrated",
    "%(count)s failure mode could not be ranked for want of a rating on some factor.",
    "%(count)s failure modes could not be ranked for want of a rating on some factor.",
)
UNRATED_EFFECT = Wording(
    "ranking.unrated_effect", "An effect of %(ids)s is not rated yet, so the severity may be higher than shown."
)


def read_basis(basis: Any) -> Basis:
    return "votes" if read_choice(basis, "basis", get_args(Basis), "decisions") == "votes" else "decisions"


def on_basis(study: Study, basis: Any) -> Study:
    return behind_decisions(study) if read_basis(basis) == "votes" else study


def check_options(study: Study, method_key: str, options: Any) -> Options:
    """Every option of the method, as given or by default. Refuses a method that cannot serve the study's scale."""
    method = get_method(method_key)
    if reason := method.unavailable(study.scale):
        raise InputError(
            "method",
            _("%(method)s cannot be used with this scale. %(reason)s")
            % {"method": shown(method.title), "reason": reason},
        )
    names = [option.name for option in method.options]
    given = {}
    for written, value in read_mapping(options, "options").items():
        if fold(written) not in names:
            known = _("Its options are: %(names)s.") % {"names": joined(names)} if names else _("It has no options.")
            raise InputError(
                within("options", written),
                _("%(method)s has no such option. %(known)s") % {"method": shown(method.name), "known": known},
            )
        if fold(written) in given:
            raise InputError(within("options", written), _("This option is given twice."))
        given[fold(written)] = value
    checked = {option.name: option.read(given.get(option.name)) for option in method.options}
    method.check(study, checked)
    return checked


def rank(study: Study, method_key: str, options: Any = None, *, basis: Any = None) -> Result:
    basis = read_basis(basis)
    study = on_basis(study, basis)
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
    ranking: list[RankedRow] = []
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
    notes = [*assessment.notes, *_notes(study, unrated, basis)]
    return {
        "method": method.key,
        "options": options,
        "basis": basis,
        "ranking": ranking,
        "unrated": unrated,
        "notes": notes,
        "note_codes": codes_of(notes),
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


def _notes(study: Study, unrated: list[str], basis: Basis) -> list[str]:
    notes: list[str] = []
    if unrated:
        notes.append(UNRATED(count=len(unrated)))
    if ids := ids_with_unrated_effects(study):
        notes.append(UNRATED_EFFECT(ids=ids))
    if basis == "votes":
        notes.append(OF_VOTES())
    return notes
