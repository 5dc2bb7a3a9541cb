"""The rows as the form prints them: in its order, with whole ratings, and with the figures that follow from those."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from apps.engine.fields import tidy
from apps.engine.methods import get_method
from apps.engine.methods.shared import nearest
from apps.engine.scales import Factor, Scale
from apps.engine.study import GAP, FailureMode, Study, group_values
from apps.engine.study.columns import EFFECT_COLUMNS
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
    values = group_values(study)
    terms = np.stack([_nearest_terms(factor, values[:, at]) for at, factor in enumerate(study.scale.factors)], axis=1)
    marks = np.where(study.agreed == GAP, UNDECIDED, "").astype("<U2")
    if (severity := study.scale.severity_index) is not None:
        disputed = severity_dissent(study)
        marks[disputed, severity] = np.char.add(marks[disputed, severity], DISPUTED)
    after = _after(study, terms, marks)
    incomplete = set(ids_with_unrated_effects(study))
    entries = []
    for row, now, later in zip(study.failure_modes, _figures(study, terms, marks), after, strict=True):
        scopes = _scopes(row, None if severity is None else now.ratings[severity])
        entries.append(Entry(row, now, later, row.id in incomplete, scopes))
    return _gathered(entries, ("item", "function", "cluster") if gather_items else ("cluster",))


def effect_severities(study: Study) -> list[str]:
    """Each effect's whole severity with its marks, as text; empty for none."""
    severity = study.scale.severity
    if severity is None:
        return [""] * len(study.effects)
    terms = _nearest_terms(severity, effect_values(study)).tolist()
    texts = []
    for term, agreed, is_disputed in zip(terms, study.effect_agreed, effect_dissent(study), strict=True):
        mark = (UNDECIDED if agreed == GAP else "") + (DISPUTED if is_disputed else "")
        texts.append("" if term == GAP else f"{tidy(severity.terms[term].value)}{mark}")
    return texts


def count_undecided(study: Study) -> int:
    """The cells of the form that have votes and no decision. An effect counts once, however many rows it serves."""
    undecided = (study.ratings != GAP).any(axis=1) & (study.agreed == GAP)
    served = [index for index, row in enumerate(study.failure_modes) if row.effect_ids]
    if study.scale.severity_index is None or not served:
        return int(undecided.sum())
    undecided[served, study.scale.severity_index] = False
    effects = list({effect for row in study.failure_modes for effect in study.effects_of(row)})
    of_effects = (study.effect_ratings[effects] != GAP).any(axis=1) & (study.effect_agreed[effects] == GAP)
    return int(undecided.sum() + of_effects.sum())


def _nearest_terms(factor: Factor, values: np.ndarray) -> np.ndarray:
    """Halves go upwards."""
    return np.where(np.isnan(values), GAP, nearest(np.array([term.value for term in factor.terms]), values))


def _after(study: Study, terms: np.ndarray, marks: np.ndarray) -> list[Figures]:
    """A factor that was not rated again keeps its rating, so that the RPN and AP stand beside all that gives them."""
    terms, marks = terms.copy(), marks.copy()
    for index, row in enumerate(study.failure_modes):
        if not row.after:
            terms[index] = GAP
        for code, term in row.after.items():
            at = study.scale.index(code)
            terms[index, at] = study.scale.factors[at].index(term)
            marks[index, at] = ""
    return _figures(study, terms, marks)


def _figures(study: Study, terms: np.ndarray, marks: np.ndarray) -> list[Figures]:
    priorities = _priorities(study, terms)
    figures = []
    for index, (row_terms, row_marks) in enumerate(zip(terms.tolist(), marks.tolist(), strict=True)):
        cells = list(zip(study.scale.factors, row_terms, row_marks, strict=True))
        ratings = [None if term == GAP else Figure(factor.terms[term].value, mark) for factor, term, mark in cells]
        if GAP in row_terms:
            figures.append(Figures(ratings, None, None))
            continue
        mark = UNDECIDED if any(row_marks) else ""
        rpn = round(math.prod(factor.terms[term].value for factor, term, _mark in cells), 9)
        priority = Figure(priorities[index], mark) if priorities else None
        figures.append(Figures(ratings, Figure(rpn, mark), priority))
    return figures


def _priorities(study: Study, terms: np.ndarray) -> dict[int, str]:
    """By row: what the method itself gives once these terms are decided."""
    if not has_priority(study.scale):
        return {}
    method = get_method("ap")
    panel = method.panel(replace(study.with_members([]), agreed=terms.astype(np.int8)))
    assessment = method.assessment(panel, {})
    return {row: assessment.label(place) for place, row in enumerate(panel.rows.tolist())}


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
        "cluster": row.mode or (row.id,),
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
