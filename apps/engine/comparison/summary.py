"""The sentences with which a comparison opens."""

from collections import Counter
from functools import partial
from itertools import combinations
from operator import itemgetter
from typing import Any
from unicodedata import bidirectional

from apps.engine.fields import printable
from apps.engine.methods import METHODS
from apps.engine.phrases import counted, listing
from apps.engine.study.titles import Titles, titled

NAME_LENGTH = 50
NAMED_ROWS = 4

Comparison = dict[str, Any]


def summarise(comparison: Comparison, titles: Titles | None = None) -> list[str]:
    if len(comparison["methods"]) < 2:
        return ["A comparison needs at least two results."]
    if not comparison["consensus"]:
        return ["No failure mode is ranked in all of these results, so there is no consensus."]
    # Only these can be named.
    leaders = [row for row in comparison["consensus"] if row["in_top"] or row["rank"] == 1]
    comparison = comparison | {"consensus": titled(leaders, titles)}
    parts = (_common_top, _leader, _widest_gap, _agreement, _crowded_tops, _coverage)
    return [sentence for part in parts if (sentence := part(comparison))]


def _common_top(comparison: Comparison) -> str:
    top = _top(comparison)
    rows = [_row_name(row) for row in comparison["consensus"] if row["in_top"] == len(comparison["methods"])]
    if not rows:
        return f"No failure mode is {top} under every {_noun(comparison)}."
    return f"Every {_noun(comparison)} puts {listing(rows, NAMED_ROWS)} {top}."


def _leader(comparison: Comparison) -> str:
    leaders = [_row_name(row) for row in comparison["consensus"] if row["rank"] == 1]
    verb = "comes first" if len(leaders) == 1 else "share first place"
    return f"By mean rank, {listing(leaders, NAMED_ROWS)} {verb}."


def _widest_gap(comparison: Comparison) -> str:
    """Among the rows that some result puts in the top. A wide tie spans many places, so it is not a disagreement."""
    ranks, sizes = (
        comparison["ranks"],
        {label: Counter(ranked.values()) for label, ranked in comparison["ranks"].items()},
    )

    def last_place(label: str, id: str) -> int:
        return ranks[label][id] + sizes[label][ranks[label][id]] - 1

    gaps = []
    for row in filter(itemgetter("in_top"), comparison["consensus"]):
        high = min(ranks, key=partial(last_place, id=row["id"]))
        if ranks[high][row["id"]] <= comparison["top"]:
            gaps.append((row["worst"] - last_place(high, row["id"]), high, row))
    if not any(gap > 0 for gap, _, _ in gaps):
        return ""
    _, high, row = max(gaps, key=itemgetter(0))
    low = next(label for label in ranks if ranks[label][row["id"]] == row["worst"])
    return (
        f"Near the top, they part most on {_row_name(row)}: rank {ranks[high][row['id']]} by {_label(high)}, "
        f"but {row['worst']} by {_label(low)}."
    )


def _agreement(comparison: Comparison) -> str:
    taus = comparison["kendall_tau"]
    pairs = [(taus[a][b], f"{_label(a)} and {_label(b)}") for a, b in combinations(taus, 2) if taus[a][b] is not None]
    if not pairs:
        return ""
    (highest, closest), (lowest, furthest) = max(pairs), min(pairs)
    if lowest == 1:
        return "They give the same order." if len(pairs) == len(list(combinations(taus, 2))) else ""
    if len(pairs) == 1:
        return f"Between {closest}, τ is {highest:.2f}, where 1 is the same order and -1 the reverse."
    return f"{closest} agree most (τ = {highest:.2f}, where 1 is the same order); {furthest} least (τ = {lowest:.2f})."


def _crowded_tops(comparison: Comparison) -> str:
    k = comparison["top"]
    crowded = [f"{len(ids):,} under {_label(label)}" for label, ids in comparison["top_ids"].items() if len(ids) > k]
    return f"Ties put more than {counted(k, 'failure mode')} {_top(comparison)}: {listing(crowded)}." if crowded else ""


def _coverage(comparison: Comparison) -> str:
    count = len(comparison["partial"])
    return f"The consensus leaves out {counted(count, 'failure mode')} that only some results rank." if count else ""


def _top(comparison: Comparison) -> str:
    return "in first place" if comparison["top"] == 1 else f"in the top {comparison['top']}"


def _noun(comparison: Comparison) -> str:
    return "method" if all(label in METHODS for label in comparison["methods"]) else "run"


def _label(label: str) -> str:
    return METHODS[label].name if label in METHODS else label


def _row_name(row: dict[str, Any]) -> str:
    name = printable(" ".join(row["name"].split()), NAME_LENGTH)
    # Unless it is isolated, right-to-left text pulls the numbers that follow it out of order.
    is_right_to_left = any(bidirectional(letter) in ("R", "AL") for letter in name)
    return f"{row['id']} “\u2068{name}\u2069”" if is_right_to_left else f"{row['id']} “{name}”"
