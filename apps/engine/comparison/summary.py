"""The sentences with which a comparison opens."""

from collections import Counter
from functools import partial
from itertools import combinations
from operator import itemgetter
from unicodedata import bidirectional

from apps.engine.fields import printable
from apps.engine.language import Figure
from apps.engine.methods import METHODS
from apps.engine.results import Comparison, ConsensusRow
from apps.engine.sentences import Wording, shortened
from apps.engine.study.titles import Titles

NAME_LENGTH = 50
NAMED_ROWS = 4

TOO_FEW = Wording("compare.too_few", "A comparison needs at least two results.")
NO_CONSENSUS = Wording(
    "compare.no_consensus", "No failure mode is ranked in all of these results, so there is no consensus."
)
IN_FIRST_PLACE = Wording("compare.in_first_place", "in first place")
IN_TOP = Wording("compare.in_top", "in the top %(top)s")
COMMON_TOP = {
    "method": Wording("compare.every_method", "Every method puts %(rows)s %(top)s."),
    "run": Wording("compare.every_run", "Every run puts %(rows)s %(top)s."),
}
NO_COMMON_TOP = {
    "method": Wording("compare.not_every_method", "No failure mode is %(top)s under every method."),
    "run": Wording("compare.not_every_run", "No failure mode is %(top)s under every run."),
}
LEADER = Wording("compare.leader", "By mean rank, %(rows)s comes first.", "By mean rank, %(rows)s share first place.")
WIDEST_GAP = Wording(
    "compare.widest_gap",
    "Near the top, they part most on %(row)s: rank %(best)s by %(high)s, but %(worst)s by %(low)s.",
)
SAME_ORDER = Wording("compare.same_order", "They give the same order.")
ONE_PAIR = Wording("compare.one_pair", "Between %(pair)s, τ is %(tau)s, where 1 is the same order and -1 the reverse.")
PAIRS = Wording(
    "compare.pairs",
    "%(closest)s agree most (τ = %(highest)s, where 1 is the same order); %(furthest)s least (τ = %(lowest)s).",
)
CROWD = Wording("compare.crowd", "%(rows)s under %(method)s")
CROWDED = Wording(
    "compare.crowded",
    "Ties put more than %(count)s failure mode %(top)s: %(crowds)s.",
    "Ties put more than %(count)s failure modes %(top)s: %(crowds)s.",
)
PARTIAL = Wording(
    "compare.partial",
    "The consensus leaves out %(count)s failure mode that only some results rank.",
    "The consensus leaves out %(count)s failure modes that only some results rank.",
)


def summarise(comparison: Comparison, titles: Titles | None = None) -> list[str]:
    if len(comparison["methods"]) < 2:
        return [TOO_FEW()]
    if not comparison["consensus"]:
        return [NO_CONSENSUS()]
    # Only these can be named.
    leaders = [row.copy() for row in comparison["consensus"] if row["in_top"] or row["rank"] == 1]
    for row in leaders:
        row["name"] = (titles or {}).get(row["id"], row["name"])
    comparison = comparison | {"consensus": leaders}
    parts = (_common_top, _leader, _widest_gap, _agreement, _crowded_tops, _coverage)
    return [sentence for part in parts if (sentence := part(comparison))]


def _common_top(comparison: Comparison) -> str:
    rows = [_row_name(row) for row in comparison["consensus"] if row["in_top"] == len(comparison["methods"])]
    if not rows:
        return NO_COMMON_TOP[_noun(comparison)](top=_top(comparison))
    return COMMON_TOP[_noun(comparison)](rows=shortened(rows, NAMED_ROWS), top=_top(comparison))


def _leader(comparison: Comparison) -> str:
    leaders = [_row_name(row) for row in comparison["consensus"] if row["rank"] == 1]
    return LEADER(rows=shortened(leaders, NAMED_ROWS), count=len(leaders))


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
    best = ranks[high][row["id"]]
    return WIDEST_GAP(row=_row_name(row), best=best, high=_label(high), worst=row["worst"], low=_label(low))


def _agreement(comparison: Comparison) -> str:
    taus = comparison["kendall_tau"]
    pairs = [(tau, [_label(a), _label(b)]) for a, b in combinations(taus, 2) if (tau := taus[a][b]) is not None]
    if not pairs:
        return ""
    (highest, closest), (lowest, furthest) = max(pairs), min(pairs)
    if lowest == 1:
        return SAME_ORDER() if len(pairs) == len(list(combinations(taus, 2))) else ""
    if len(pairs) == 1:
        return ONE_PAIR(pair=closest, tau=Figure(f"{highest:.2f}"))
    return PAIRS(closest=closest, highest=Figure(f"{highest:.2f}"), furthest=furthest, lowest=Figure(f"{lowest:.2f}"))


def _crowded_tops(comparison: Comparison) -> str:
    k = comparison["top"]
    crowds = [
        CROWD(rows=len(ids), method=_label(label)) for label, ids in comparison["top_ids"].items() if len(ids) > k
    ]
    return CROWDED(count=k, top=_top(comparison), crowds=crowds) if crowds else ""


def _coverage(comparison: Comparison) -> str:
    return PARTIAL(count=len(comparison["partial"])) if comparison["partial"] else ""


def _top(comparison: Comparison) -> str:
    return IN_FIRST_PLACE() if comparison["top"] == 1 else IN_TOP(top=comparison["top"])


def _noun(comparison: Comparison) -> str:
    return "method" if all(label in METHODS for label in comparison["methods"]) else "run"


def _label(label: str) -> str:
    return METHODS[label].name if label in METHODS else label


def _row_name(row: ConsensusRow) -> str:
    name = printable(" ".join(row["name"].split()), NAME_LENGTH)
    # Unless it is isolated, right-to-left text pulls the numbers that follow it out of order.
    is_right_to_left = any(bidirectional(letter) in ("R", "AL") for letter in name)
    return f"{row['id']} “\u2068{name}\u2069”" if is_right_to_left else f"{row['id']} “{name}”"
