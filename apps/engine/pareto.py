"""Where the risk comes from: a result's rows gathered into groups, the largest first. Each row is in one group."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from math import fsum
from typing import Literal, TypedDict, get_args

from apps.engine.fields import fold, read_choice
from apps.engine.methods import get_method
from apps.engine.results import RankedRow, Result
from apps.engine.row_names import distinct_titles
from apps.engine.study.items import item_text, path_of
from apps.engine.study.model import GAP, FailureMode, Study
from apps.engine.study.severity import governing_effects
from apps.engine.study.titles import row_titles

Grouping = Literal["row", "item", "mode", "effect", "cause"]
Footing = Literal["rpn", "score"]
GROUPINGS: tuple[str, ...] = get_args(Grouping)
FOOTINGS: tuple[str, ...] = get_args(Footing)

# What tells a group from the others, and its name.
Group = tuple[Hashable, str]


class Bar(TypedDict):
    name: str  # empty for the rows that have no such text
    score: float
    share: float
    cumulative_share: float
    failure_modes: list[str]  # the ids of its rows, the highest risk first


@dataclass(frozen=True)
class Measure:
    """What a row adds to its bar."""

    power: int = 1
    # Classes cannot be added up, so under a method that has them a bar counts the rows of the worst that occurs.
    counted: str = ""

    @classmethod
    def of(cls, result: Result, footing: str | None = None) -> "Measure":
        method = get_method(result["method"])
        on_rpn_footing = read_choice(footing, "footing", FOOTINGS, "rpn") == "rpn"
        if not result["ranking"]:
            return cls()
        first = result["ranking"][0]
        if method.classes:
            return cls(counted=first["label"])
        return cls(power=len(first["values"]) if method.is_geometric_mean and on_rpn_footing else 1)

    def amount(self, score: float, label: str) -> float:
        return float(label == self.counted) if self.counted else score**self.power

    def amounts(self, ranking: list[RankedRow]) -> dict[str, float]:
        return {row["id"]: self.amount(row["score"], row["label"]) for row in ranking}


def pareto(amounts: Mapping[str, float], study: Study, by: str = "row", level: int | None = None) -> list[Bar]:
    """`amounts` are by row id, in the order of the ranking. Texts that differ only in case or spacing are one.

    With a `level`, the items below that level of the tree count towards the one above them.
    """
    return gather(amounts, _groups(study, read_choice(by, "by", GROUPINGS, "row"), level))


def gather(amounts: Mapping[str, float], group_of: Mapping[str, Group]) -> list[Bar]:
    groups: dict[Hashable, Bar] = {}
    for id in amounts:
        key, name = group_of[id]
        if key not in groups:
            groups[key] = Bar(name=name, score=0, share=0, cumulative_share=0, failure_modes=[])
        groups[key]["failure_modes"].append(id)
    for bar in groups.values():
        bar["score"] = fsum(amounts[id] for id in bar["failure_modes"])
    # Rounded, so that bars which differ only by rounding error keep the ranking's order.
    bars = sorted(groups.values(), key=lambda bar: -float(f"{bar['score']:.12g}"))
    _add_shares(bars)
    return bars


def _add_shares(bars: list[Bar]) -> None:
    total = sum(bar["score"] for bar in bars) or 1
    so_far = 0.0
    for bar in bars:
        so_far += bar["score"]
        bar["share"] = bar["score"] / total
        bar["cumulative_share"] = min(so_far / total, 1)


def has_named_bars(amounts: Mapping[str, float], study: Study, by: str, level: int | None = None) -> bool:
    """Whether at least two bars would have a name and some risk."""
    keys = set()
    for id, (key, name) in _grouped(study, by, level):
        if name and amounts.get(id):
            keys.add(key)
        if len(keys) > 1:
            return True
    return False


# A page does so again at each search.
@lru_cache(maxsize=16)
def _groups(study: Study, by: str, level: int | None) -> dict[str, Group]:
    return dict(_grouped(study, by, level))


def _grouped(study: Study, by: str, level: int | None) -> Iterator[tuple[str, Group]]:
    rows, folded = study.failure_modes, cache(fold)
    if by == "row":
        titles = distinct_titles(study)
        return ((row.id, (row.id, titles.get(row.id, row.name))) for row in rows)
    if by == "mode":
        titles = row_titles(study)
        return ((row.id, ((folded(_item(row)), folded(row.name)), titles.get(row.id, row.name))) for row in rows)
    if by == "effect":
        texts: Iterable[tuple[str, str]] = _governing_names(study).items()
    else:
        texts = ((row.id, _item(row, level) if by == "item" else row.cause) for row in rows)
    return ((id, (folded(text), text)) for id, text in texts)


def _governing_names(study: Study) -> dict[str, str]:
    """A row with several effects counts under the one that gives it its severity, and so only once."""
    governing = zip(study.failure_modes, governing_effects(study).tolist(), strict=True)
    return {row.id: row.effect if index == GAP else study.effects[index].name for row, index in governing}


def _item(row: FailureMode, level: int | None = None) -> str:
    return item_text(path_of(row.item)[:level])
