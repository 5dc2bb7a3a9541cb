"""Severity: which effect gives a row its own, and where a high one could be overlooked."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import exp, fsum, isnan, log, nan

import numpy as np

from apps.engine.scales import Factor, Scale
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import DECIMALS, group_values, normalise
from apps.engine.study.sharing import effect_table

# Values that differ by less are the same but for rounding.
TOLERANCE = 1e-9


def group_value(votes: Iterable[tuple[float, float]]) -> float:
    """Of one cell's (value, member weight) pairs; NaN without any. `Panel.values` is the same for many cells."""
    votes = list(votes)
    if not votes:
        return nan
    largest = max(weight for _value, weight in votes)
    total = fsum(weight / largest for _value, weight in votes)
    return round(exp(fsum(log(value) * (weight / largest) for value, weight in votes) / total), DECIMALS)


def governing_place(values: Sequence[float]) -> int:
    """Among a row's effects, the rated one with the highest group value: the first if tied, or if none is rated."""
    best = 0
    for place, value in enumerate(values):
        if not isnan(value) and (isnan(values[best]) or value > values[best] + TOLERANCE):
            best = place
    return best


def holds_against(scale: Scale, decided: float, voted: float) -> bool:
    """Whether a decided severity stands against later votes: a high one never falls by votes alone."""
    return scale.is_high_severity(decided) and voted < decided - TOLERANCE


def effect_values(study: Study) -> np.ndarray:
    """Each effect's decided severity, or else its group value; NaN where it has no rating."""
    factor = study.scale.severity
    if factor is None or not study.effects:
        return np.full(len(study.effects), np.nan)
    decided = _values(factor)[study.effect_agreed]
    return np.where(study.effect_agreed != GAP, decided, voted_values(study, study.effect_ratings))


def voted_values(study: Study, votes: np.ndarray) -> np.ndarray:
    """The group value of each line of severity votes (cells × members), whatever is decided."""
    factor, given = study.scale.severity, votes != GAP
    if factor is None or not study.members:
        return np.full(len(votes), np.nan)
    shares = normalise((given * np.array([member.weight for member in study.members])).T).T
    means = np.exp((shares * np.log(_values(factor))[votes]).sum(axis=1)).round(DECIMALS)
    return np.where(given.any(axis=1), means, np.nan)


def governing_effects(study: Study) -> np.ndarray:
    """For each row, the index of its governing effect; GAP if its severity is its own."""
    if not study.effects:
        return np.full(len(study.failure_modes), GAP)
    # GAP picks the NaN at the end. The rule is that of `governing_place`, for all rows at once.
    values, table = np.append(effect_values(study), nan), effect_table(study)
    governing = table[:, 0].copy()
    for rival in table.T[1:]:
        best, value = values[governing], values[rival]
        governing = np.where(~np.isnan(value) & (np.isnan(best) | (value > best + TOLERANCE)), rival, governing)
    return governing


def governed(study: Study) -> Study:
    """The study with each row's severity taken anew from its effects, as is due after their ratings have changed."""
    column = study.scale.severity_index
    if column is None or not study.effects:
        return study
    governing = governing_effects(study)
    rows = np.flatnonzero(governing != GAP)
    ratings, agreed = study.ratings.copy(), study.agreed.copy()
    ratings[rows, :, column] = study.effect_ratings[governing[rows]]
    agreed[rows, column] = study.effect_agreed[governing[rows]]
    return replace(study, ratings=ratings, agreed=agreed)


def behind_decisions(study: Study) -> Study:
    """The study as its votes alone would have it. A decision with no vote behind it stays."""
    agreed = np.where((study.ratings != GAP).any(axis=1), GAP, study.agreed).astype(np.int8)
    effect_agreed = np.where((study.effect_ratings != GAP).any(axis=1), GAP, study.effect_agreed).astype(np.int8)
    return governed(replace(study, agreed=agreed, effect_agreed=effect_agreed))


def effect_dissent(study: Study, values: np.ndarray | None = None) -> np.ndarray:
    """For each effect: whether a vote is a high severity while the team's undecided value is not."""
    if not study.effects:
        return np.zeros(0, dtype=bool)
    values = effect_values(study) if values is None else values
    return _dissent(study, study.effect_ratings, study.effect_agreed, values)


def severity_dissent(study: Study) -> np.ndarray:
    """The same for each row. An effect that does not govern the row counts too, unless the row's severity is high."""
    column = study.scale.severity_index
    if column is None:
        return np.zeros(len(study.failure_modes), dtype=bool)
    values = group_values(study)[:, column]
    flags = _dissent(study, study.ratings[:, :, column], study.agreed[:, column], values)
    of_effects = effect_dissent(study)
    if of_effects.any():
        served = _rows_with_any(study, of_effects)
        flags |= served & ~_are_high(study.scale, values)
    return flags


def dissenting_ids(study: Study) -> set[str]:
    return {study.failure_modes[row].id for row in np.flatnonzero(severity_dissent(study))}


def ids_with_unrated_effects(study: Study, values: np.ndarray | None = None) -> list[str]:
    """The rows that have a severity, and also an effect without one, which may turn out to be worse."""
    is_unrated = np.isnan(effect_values(study) if values is None else values)
    if not is_unrated.any():
        return []
    is_mixed = _rows_with_any(study, is_unrated) & _rows_with_any(study, ~is_unrated)
    return [study.failure_modes[row].id for row in np.flatnonzero(is_mixed)]


def _rows_with_any(study: Study, of_effects: np.ndarray) -> np.ndarray:
    return np.append(of_effects, False)[effect_table(study)].any(axis=1)


def _dissent(study: Study, votes: np.ndarray, agreed: np.ndarray, values: np.ndarray) -> np.ndarray:
    factor = study.scale.severity
    if factor is None:
        return np.zeros(len(votes), dtype=bool)
    has_high_vote = (_are_high(study.scale, _values(factor))[votes] & (votes != GAP)).any(axis=1)
    return has_high_vote & (agreed == GAP) & ~_are_high(study.scale, values)


def _are_high(scale: Scale, values: np.ndarray) -> np.ndarray:
    return values > scale.high_severity_floor


def _values(factor: Factor) -> np.ndarray:
    return np.array([term.value for term in factor.terms], dtype=float)
