"""Which disagreements are worth the meeting's time: those that move the ranking."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypedDict

import numpy as np

from apps.engine.discussion.cells import Concern, VotedCell, voted_cells
from apps.engine.methods import Method, get_method
from apps.engine.methods.base import Options
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_if_replaced, ranks_of
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel
from apps.engine.study.severity import effect_values

RATINGS_AT_ONCE = 1_000_000


class Topic(TypedDict):
    id: str  # for a shared severity, that of its highest-ranked row
    effect: str | None
    factor: str
    reason: Concern
    lowest: str  # a term's code
    highest: str
    rank_if_lowest: int | None  # if the team agreed on that term, and nothing else changed; None for an unrated row
    rank_if_highest: int | None
    movement: int  # the places between those two ranks


class Variant(NamedTuple):
    row: int
    cell: VotedCell
    term: int


def discuss_first(study: Study, method_key: str, options: Any = None) -> list[Topic]:
    """Where a high severity is at stake, and then the ranked rows' cells on which members differ with nothing agreed.

    The largest movement comes first; among equals, the cell that could reach the higher rank.
    """
    method, options = get_method(method_key), check_options(study, method_key, options)
    panel = method.panel(study)
    scores = method.score(panel, options)
    # Each ranked row's place in the ranking, from 0.
    places = {row: place for place, row in enumerate(panel.rows[np.argsort(-scores, kind="stable")].tolist())}
    cells = [cell for cell in voted_cells(study) if _is_worth_discussing(cell, places)]
    variants = [
        Variant(row, cell, term) for cell in cells for term in _ends(cell) for row in cell.rows if row in places
    ]
    ranks = iter(_ranks_if_agreed(method, options, panel, scores, variants))
    topics = [_topic(study, cell, places, ranks) for cell in cells]
    return sorted(topics, key=_urgency)


def _is_worth_discussing(cell: VotedCell, places: dict[int, int]) -> bool:
    is_unsettled = cell.decided is None and cell.lowest < cell.highest
    return bool(cell.concern) or (is_unsettled and any(row in places for row in cell.rows))


def _ends(cell: VotedCell) -> tuple[int, int]:
    """A challenged decision is one of the views."""
    decided = cell.factor.terms.index(cell.decided) if cell.decided else cell.highest
    return cell.lowest, max(cell.highest, decided)


def _topic(study: Study, cell: VotedCell, places: dict[int, int], ranks: Iterator[int]) -> Topic:
    ranked = [row for row in cell.rows if row in places]
    if_lowest = _best_rank([(next(ranks), places[row]) for row in ranked])
    if_highest = _best_rank([(next(ranks), places[row]) for row in ranked])
    lowest, highest = _ends(cell)
    return {
        "id": study.failure_modes[min(ranked, key=places.__getitem__, default=cell.rows[0])].id,
        "effect": cell.effect.id if cell.effect else None,
        "factor": cell.factor.code,
        "reason": cell.concern,
        "lowest": cell.factor.terms[lowest].code,
        "highest": cell.factor.terms[highest].code,
        "rank_if_lowest": if_lowest,
        "rank_if_highest": if_highest,
        "movement": abs(if_lowest - if_highest) if if_lowest and if_highest else 0,
    }


def _best_rank(rows: list[tuple[int, int]]) -> int | None:
    """The best rank among rows that move together, given for each its rank if it moved alone, and its present place."""
    if len(rows) < 2:
        return rows[0][0] if rows else None
    rank, own_place = min(rows)
    # The others were counted where they stand now, but none of them ends above the best.
    others = (place - (place > own_place) for _rank, place in rows if place != own_place)
    return rank - sum(place < rank - 1 for place in others)


def _urgency(topic: Topic) -> tuple[bool, int, float]:
    best = min(topic["rank_if_lowest"] or np.inf, topic["rank_if_highest"] or np.inf)
    return not topic["reason"], -topic["movement"], best


def _ranks_if_agreed(
    method: Method, options: Options, panel: Panel, scores: np.ndarray, variants: list[Variant]
) -> list[int]:
    """Score the variants as the rows of one tall study, in slices that keep memory bounded."""
    study, present = panel.study, ranks_of(scores)
    at_once = RATINGS_AT_ONCE // ((len(study.members) + 1) * len(study.scale.factors))
    ranks = []
    for start in range(0, len(variants), at_once):
        part = variants[start : start + at_once]
        rows = np.searchsorted(panel.rows, [variant.row for variant in part])
        stacked = method.panel(_stacked(study, part))
        # A method that leaves members out can lose a variant, which then keeps its rank.
        found, kept = present[rows], rows[stacked.rows]
        if method.variant_ranks:
            found[stacked.rows] = method.variant_ranks(panel, options, kept, stacked)
        else:
            found[stacked.rows] = ranks_if_replaced(scores, kept, method.score(stacked, options))
        ranks += found.tolist()
    return ranks


def _stacked(study: Study, variants: list[Variant]) -> Study:
    stacked = study.with_rows([variant.row for variant in variants])
    codes = study.scale.codes
    columns = [codes.index(variant.cell.factor.code) for variant in variants]
    stacked.agreed[np.arange(len(variants)), columns] = [variant.term for variant in variants]
    values = effect_values(study).tolist()
    for index, (row, cell, term) in enumerate(variants):
        if not cell.effect:
            continue
        # Another of the row's effects governs it if that is worse.
        effects = study.effects_of(study.failure_modes[row])
        others = [effect for effect in effects if study.effects[effect] is not cell.effect]
        worse = [effect for effect in others if values[effect] > cell.factor.terms[term].value]
        if worse:
            governing = max(worse, key=values.__getitem__)
            stacked.agreed[index, columns[index]] = study.effect_agreed[governing]
            stacked.ratings[index, :, columns[index]] = study.effect_ratings[governing]
    return stacked
