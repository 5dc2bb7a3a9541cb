"""Comparing rankings: of several methods, or of several runs of one."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from apps.engine.comparison.statistics import kendall_tau, spearman_rho
from apps.engine.comparison.summary import summarise
from apps.engine.ranks import fractional_ranks, ranks_of, top_size
from apps.engine.results import Comparison, ConsensusRow, Ties
from apps.engine.sentences import codes_of
from apps.engine.study.titles import Titles

Ranks = dict[str, dict[str, int]]
UNRANKED = 0


def compare(
    results: Mapping[str, Mapping[str, Any]], top: int | None = None, titles: Titles | None = None
) -> Comparison:
    """Compare result documents, each under a label: a method's key, or any other text.

    The summary calls rows by their `titles`, where they have any.
    """
    ranks = {label: {row["id"]: row["rank"] for row in result["ranking"]} for label, result in results.items()}
    names = {row["id"]: row["name"] for result in results.values() for row in result["ranking"]}
    common = [id for id in names if all(id in ranked for ranked in ranks.values())]
    k = top_size(top, len(names))
    top_ids = {label: [id for id, rank in ranked.items() if rank <= k] for label, ranked in ranks.items()}
    consensus = _consensus(ranks, common, names, k)
    shared = set(common)
    columns = {label: np.array([ranked.get(id, UNRANKED) for id in names]) for label, ranked in ranks.items()}
    comparison: Comparison = {
        "methods": list(results),
        "ranks": ranks,
        "kendall_tau": _each_pair(columns, lambda a, b: kendall_tau(*_side_by_side(a, b))),
        "spearman_rho": _each_pair(columns, lambda a, b: spearman_rho(*_side_by_side(a, b))),
        "consensus": consensus,
        "partial": [{"id": id, "name": name} for id, name in names.items() if id not in shared],
        "top": k,
        "top_ids": top_ids,
        "in_every_top": [row["id"] for row in consensus if row["in_top"] == len(results)],
        "top_overlap": _each_pair(top_ids, _overlap),
        "ties": {label: _ties(ranked) for label, ranked in ranks.items()},
        "summary": [],
        "summary_codes": [],
    }
    comparison["summary"] = summarise(comparison, titles)
    comparison["summary_codes"] = codes_of(comparison["summary"])
    return comparison


def _consensus(ranks: Ranks, ids: list[str], names: dict[str, str], k: int) -> list[ConsensusRow]:
    if not ids:
        return []
    table = np.array([[ranked[id] for id in ids] for ranked in ranks.values()])
    means = np.mean([fractional_ranks(row) for row in table], axis=0)
    rows = [
        ConsensusRow(
            id=id,
            name=names[id],
            mean_rank=mean,
            rank=rank,
            best=min(places),
            worst=max(places),
            in_top=sum(place <= k for place in places),
        )
        for id, mean, rank, places in zip(ids, means.tolist(), ranks_of(-means).tolist(), table.T.tolist(), strict=True)
    ]
    return sorted(rows, key=lambda row: (row["rank"], row["best"]))


def _each_pair(items: dict[str, Any], measure: Callable[[Any, Any], float | None]) -> dict[str, Any]:
    table: dict[str, dict[str, float | None]] = {label: dict.fromkeys(items) for label in items}
    for first, second in combinations_with_replacement(items, 2):
        table[first][second] = table[second][first] = measure(items[first], items[second])
    return table


def _side_by_side(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    both = (first != UNRANKED) & (second != UNRANKED)
    return first[both], second[both]


def _overlap(first: list[str], second: list[str]) -> float | None:
    return len(set(first) & set(second)) / max(len(first), len(second)) if first and second else None


def _ties(ranked: dict[str, int]) -> Ties:
    sizes = Counter(ranked.values()).values()
    groups = [size for size in sizes if size > 1]
    return {"tied": sum(groups), "groups": len(groups), "largest": max(groups, default=0), "distinct": len(sizes)}
