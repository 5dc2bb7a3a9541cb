"""Which disagreements are worth the meeting's time: those that move the ranking."""

from typing import Any, TypedDict

import numpy as np

from apps.engine.discussion.agreement import rating_ranges
from apps.engine.methods import Method, get_method
from apps.engine.methods.base import Options
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_if_replaced
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel

RATINGS_AT_ONCE = 1_000_000


class Topic(TypedDict):
    id: str
    factor: str
    lowest: str  # a term's code
    highest: str
    rank_if_lowest: int  # if the team agreed on that term, and nothing else changed
    rank_if_highest: int
    movement: int  # the places between those two ranks


def discuss_first(study: Study, method_key: str, options: Any = None) -> list[Topic]:
    """The ranked rows' cells on which members differ and nothing is agreed.

    The largest movement comes first; among equals, the cell that could reach the higher rank.
    """
    method, options = get_method(method_key), check_options(study, method_key, options)
    panel = method.panel(study)
    lowest, highest = (terms[panel.rows] for terms in rating_ranges(study))
    rows, factors = np.nonzero((lowest < highest) & (study.agreed[panel.rows] == GAP))
    if not len(rows):
        return []
    terms = np.array([lowest[rows, factors], highest[rows, factors]])
    ranks = _ranks_if_agreed(method, options, panel, np.tile(rows, 2), np.tile(factors, 2), terms.ravel()).reshape(
        2, -1
    )
    movements = np.abs(ranks[0] - ranks[1])
    table = np.vstack([panel.rows[rows], factors, terms, ranks, movements]).T
    return [
        {
            "id": study.failure_modes[row].id,
            "factor": study.scale.codes[factor],
            "lowest": study.scale.factors[factor].terms[low].code,
            "highest": study.scale.factors[factor].terms[high].code,
            "rank_if_lowest": rank_if_lowest,
            "rank_if_highest": rank_if_highest,
            "movement": movement,
        }
        for row, factor, low, high, rank_if_lowest, rank_if_highest, movement in table[
            np.lexsort((ranks.min(axis=0), -movements))
        ].tolist()
    ]


def _ranks_if_agreed(
    method: Method, options: Options, panel: Panel, rows: np.ndarray, factors: np.ndarray, terms: np.ndarray
) -> np.ndarray:
    """Score the variants as the rows of one tall study, in slices that keep memory bounded."""
    scores = method.score(panel, options)
    at_once = RATINGS_AT_ONCE // panel.terms[:, 0].size
    ranks = np.empty(len(rows), dtype=int)
    for start in range(0, len(rows), at_once):
        part = slice(start, start + at_once)
        stacked = panel.study.with_rows(panel.rows[rows[part]])
        stacked.agreed[np.arange(len(stacked.agreed)), factors[part]] = terms[part]
        variants = method.panel(stacked)
        if method.variant_ranks:
            ranks[part] = method.variant_ranks(panel, options, rows[part], variants)
        else:
            ranks[part] = ranks_if_replaced(scores, rows[part], method.score(variants, options))
    return ranks
