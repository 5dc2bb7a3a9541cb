"""How far the members' own ratings agree. Agreed ratings and member weights play no part here."""

from typing import TypedDict

import numpy as np

from apps.engine.discussion.cells import vote_ranges, voted_cells
from apps.engine.scales import Factor
from apps.engine.study.model import GAP, Study


class Cell(TypedDict):
    lowest: str | None  # a term's code; None if nobody rated the cell
    highest: str | None
    count: int
    spread: float  # from 0, all alike, to 1, from one end of the scale to the other


def rating_ranges(study: Study) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and the highest term index given in each cell, each rows × factors, GAP where there is none."""
    return vote_ranges(study.ratings)


def disputed_cells(study: Study) -> int:
    return sum(cell.is_disputed for cell in voted_cells(study))


def disagreement(study: Study) -> dict[str, dict[str, Cell]]:
    """`{failure mode id: {factor: Cell}}`, for every cell."""
    cells = np.stack([*rating_ranges(study), (study.ratings != GAP).sum(axis=1)], axis=-1).tolist()
    return {
        failure_mode.id: {
            factor.code: _cell(factor, *cell) for factor, cell in zip(study.scale.factors, row, strict=True)
        }
        for failure_mode, row in zip(study.failure_modes, cells, strict=True)
    }


def _cell(factor: Factor, lowest: int, highest: int, count: int) -> Cell:
    return {
        "lowest": factor.terms[lowest].code if count else None,
        "highest": factor.terms[highest].code if count else None,
        "count": count,
        "spread": (highest - lowest) / (len(factor.terms) - 1),
    }


def kendalls_w(study: Study) -> dict[str, float | None]:
    """For each factor, how alike the members order the failure modes: from 0, not at all, to 1, exactly.

    On severity, each effect counts once, whether or not it governs a row.
    None unless two members rated two of the same failure modes, and one of them told those apart.
    """
    return {
        factor.code: _concordance(_votes(study, index).T, len(factor.terms))
        for index, factor in enumerate(study.scale.factors)
    }


def _votes(study: Study, column: int) -> np.ndarray:
    """Cells × members, for one factor."""
    of_rows = study.ratings[:, :, column]
    if column != study.scale.severity_index or not study.effects:
        return of_rows
    has_own_severity = np.array([not row.effect_ids for row in study.failure_modes], dtype=bool)
    used = {effect for row in study.failure_modes for effect in study.effects_of(row)}
    return np.concatenate([study.effect_ratings[sorted(used)], of_rows[has_own_severity]])


def _concordance(ratings: np.ndarray, terms: int) -> float | None:
    """W = (1 + (m − 1) r) / m, where r pools the rank correlations of every two of the m members.

    Without gaps this is exactly the tie-corrected W. With gaps, each two are compared on the rows that both rated.
    """
    products = squares = 0.0
    compared = np.zeros(len(ratings), dtype=bool)
    for member in range(len(ratings) - 1):
        tables = _cross_tables(ratings[member], ratings[member + 1 :], terms)
        own_counts, other_counts = tables.sum(axis=2), tables.sum(axis=1)
        own, other = _centred_ranks(own_counts), _centred_ranks(other_counts)
        products += 2 * np.einsum("mij,mi,mj->", tables, own, other)
        squares += (own_counts * own**2).sum() + (other_counts * other**2).sum()
        overlapping = own_counts.sum(axis=1) >= 2
        compared[member] |= overlapping.any()
        compared[member + 1 :] |= overlapping
    if not squares:
        return None
    members = compared.sum()
    return float(np.clip((1 + (members - 1) * products / squares) / members, 0, 1))


def _cross_tables(own: np.ndarray, others: np.ndarray, terms: int) -> np.ndarray:
    """Others × terms × terms: on how many rows one member gave the first term and the other the second."""
    cells = (np.arange(len(others))[:, None] * terms + own) * terms + others
    both = (own != GAP) & (others != GAP)
    return np.bincount(cells[both], minlength=len(others) * terms**2).reshape(-1, terms, terms)


def _centred_ranks(counts: np.ndarray) -> np.ndarray:
    """From how often each term was given, the rank that its rows share, less the mean rank."""
    return counts.cumsum(axis=1) - counts / 2 - counts.sum(axis=1, keepdims=True) / 2
