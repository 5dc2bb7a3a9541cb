"""The rows as the form prints them: in its order, with whole ratings, and with the figures that follow from those."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from apps.engine.fields import tidy
from apps.engine.methods import get_method
from apps.engine.row_scores import row_priorities, row_rpns
from apps.engine.scales import Factor, Scale
from apps.engine.study import GAP, FailureMode, Study, group_values
from apps.engine.study.columns import EFFECT_COLUMNS
from apps.engine.study.first_ratings import as_first
from apps.engine.study.severity import effect_dissent, effect_values, ids_with_unrated_effects, severity_dissent

UNDECIDED, DISPUTED = "*", "!"


class Figure(NamedTuple):
    """A rating, or what follows from ratings."""

    value: float | str
    mark: str = ""


@dataclass(frozen=True)
class Figures:
    ratings: list[Figure | None]
    rpn: Figure | None
    priority: Figure | None


@dataclass(frozen=True)
class Entry:
    row: FailureMode
    before: Figures
    after: Figures
    lacks_a_severity: bool  # of one of several effects
    # By level: rows may share a cell of that level only if they agree in this.
    scopes: dict[str, object]


def has_priority(scale: Scale) -> bool:
    return not get_method("ap").unavailable(scale)


def entries_of(study: Study, gather_items: bool) -> list[Entry]:
    """The causes of a failure mode come together. With `gather_items`, so do the rows of an item and of a function."""
    current, first = _marked_terms(study), as_first(study)
    # A re-rating that was adopted stays on the right of the form, and the rating that it replaced on the left.
    terms, marks = current if first is study else _marked_terms(first)
    after, severity = _after(study, *current), study.scale.severity_index
    incomplete = set(ids_with_unrated_effects(study))
    entries = []
    for row, now, later in zip(study.failure_modes, _figures(study, terms, marks), after, strict=True):
        scopes = _scopes(row, None if severity is None else now.ratings[severity])
        entries.append(Entry(row, now, later, row.id in incomplete, scopes))
    return _gathered(entries, ("item", "function", "cluster") if gather_items else ("cluster",))


def _marked_terms(study: Study) -> tuple[np.ndarray, np.ndarray]:
    values = group_values(study)
    terms = np.stack([_nearest_terms(factor, values[:, at]) for at, factor in enumerate(study.scale.factors)], axis=1)
    marks = np.where(study.agreed == GAP, UNDECIDED, "").astype("<U2")
    if (severity := study.scale.severity_index) is not None:
        disputed = high_vote_rows(study)
        marks[disputed, severity] = np.char.add(marks[disputed, severity], DISPUTED)
    return terms, marks


def high_vote_rows(study: Study) -> np.ndarray:
    """For each row: whether a vote is a high severity, while the undecided one on the form is not."""
    flags = severity_dissent(study)
    if (severity := study.scale.severity_index) is not None:
        flags |= _rounded_out_of_high(study.scale, group_values(study)[:, severity])
    return flags


def effect_severities(study: Study) -> list[str]:
    """Each effect's whole severity with its marks, as text; empty for none."""
    severity = study.scale.severity
    if severity is None:
        return [""] * len(study.effects)
    values = effect_values(study)
    terms = _nearest_terms(severity, values).tolist()
    disputed = effect_dissent(study) | _rounded_out_of_high(study.scale, values)
    texts = []
    for term, agreed, is_disputed in zip(terms, study.effect_agreed, disputed, strict=True):
        mark = (UNDECIDED if agreed == GAP else "") + (DISPUTED if is_disputed else "")
        texts.append("" if term == GAP else f"{tidy(severity.terms[term].value)}{mark}")
    return texts


def _nearest_terms(factor: Factor, values: np.ndarray) -> np.ndarray:
    """The terms that accepting the team's values would decide."""
    distinct, places = np.unique(values, return_inverse=True)
    terms = [GAP if math.isnan(value) else factor.terms.index(factor.nearest(value)) for value in distinct.tolist()]
    return np.array(terms, dtype=np.int8)[places]


def _rounded_out_of_high(scale: Scale, values: np.ndarray) -> np.ndarray:
    """Such as 8.3, which is a high severity and is printed as 8, which is none."""
    if scale.severity is None:
        return np.zeros(len(values), dtype=bool)
    printed = np.array([term.value for term in scale.severity.terms])[_nearest_terms(scale.severity, values)]
    return (values > scale.high_severity_floor) & (printed <= scale.high_severity_floor)


def _after(study: Study, terms: np.ndarray, marks: np.ndarray) -> list[Figures]:
    """A factor that was not rated again keeps its rating, so that the RPN and AP stand beside all that gives them."""
    terms, marks = terms.copy(), marks.copy()
    for index, row in enumerate(study.failure_modes):
        if not (row.after or row.first):
            terms[index] = GAP
        for code, term in row.after.items():
            at = study.scale.index(code)
            terms[index, at] = study.scale.factors[at].index(term)
            marks[index, at] = ""
    return _figures(study, terms, marks)


def _figures(study: Study, terms: np.ndarray, marks: np.ndarray) -> list[Figures]:
    # What the methods give once these terms are decided.
    decided = replace(study.with_members([]), agreed=terms)
    rpns, priorities = row_rpns(decided), row_priorities(decided)
    figures = []
    for index, (row_terms, row_marks) in enumerate(zip(terms.tolist(), marks.tolist(), strict=True)):
        cells = list(zip(study.scale.factors, row_terms, row_marks, strict=True))
        ratings = [None if term == GAP else Figure(factor.terms[term].value, mark) for factor, term, mark in cells]
        if (rpn := rpns[index]) is None:
            figures.append(Figures(ratings, None, None))
            continue
        mark = UNDECIDED if any(row_marks) else ""
        priority = Figure(priorities[index], mark) if priorities[index] else None
        figures.append(Figures(ratings, Figure(round(rpn, 9), mark), priority))
    return figures


def _scopes(row: FailureMode, severity: Figure | None) -> dict[str, object]:
    item = (row.step, row.item)
    function = (item, row.function)
    mode = (function, row.requirement, row.mode, row.name)
    effects = (row.effect_ids, row.effect, *(column.of(row) for column in EFFECT_COLUMNS))
    return {
        "page": None,
        "item": item,
        "function": function,
        "mode": mode,
        "cluster": row.mode_key,
        # Rows that name no effect have no severity in common either.
        "effect": (mode, effects, severity) if row.effect else row.id,
        "cause": row.id,
    }


def _gathered(entries: list[Entry], levels: tuple[str, ...]) -> list[Entry]:
    """Each group stands where its first row does."""
    firsts: dict[tuple[object, ...], int] = {}
    places = []
    for index, entry in enumerate(entries):
        path = tuple(entry.scopes[level] for level in levels)
        places.append([firsts.setdefault(path[:depth], index) for depth in range(1, len(levels) + 1)])
    return [entries[index] for index in sorted(range(len(entries)), key=places.__getitem__)]
