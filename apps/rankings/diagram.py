"""What a Pareto chart shows: the bars that the reader's choices give, and the words for them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from math import fsum

from django.utils.translation import gettext as _

from apps.engine.improvement import before_and_after
from apps.engine.language import shown
from apps.engine.methods import Method, get_method
from apps.engine.pareto import FOOTINGS, GROUPINGS, Bar, Measure, has_named_bars, pareto
from apps.engine.results import Result
from apps.engine.study import Study
from apps.engine.study.items import path_of
from apps.rankings.scope import Scope

MOST_BARS = 20
# Fewer groups than this single nothing out.
FEWEST_GROUPS = 4


@dataclass(frozen=True)
class Diagram:
    method: Method
    measure: Measure
    bars: list[Bar]
    by: str = "row"
    level: int = 0  # of the tree, for bars by item
    levels: int = 0
    groupings: list[str] = field(default_factory=list)  # those that the rows have texts for
    counts: Mapping[str, int] = field(default_factory=Counter)  # rows by label
    of_votes: bool = False
    after: Mapping[str, float] | None = None  # each row's amount after the actions, if that is overlaid

    @classmethod
    def of(cls, result: Result, study: Study, query: Mapping[str, str], rerated: Study | None = None) -> "Diagram":
        """`query` may have `by`, `level`, `footing`, `after` and a scope. What it leaves open suits the worksheet."""
        measure = Measure.of(result, query.get("footing") if query.get("footing") in FOOTINGS else None)
        in_scope = Scope.read(query).ids(study)
        ranking = [row for row in result["ranking"] if row["id"] in in_scope]
        amounts = measure.amounts(ranking)
        levels = max((len(path_of(row.item)) for row in study.failure_modes if row.id in amounts), default=0)
        level = _level(amounts, study, levels, query.get("level", ""))
        bars_by = cache(lambda by: _with_risk(pareto(amounts, study, by, level)))
        by = query["by"] if query.get("by") in GROUPINGS else _most_telling(amounts, bars_by)
        return cls(
            method=get_method(result["method"]),
            measure=measure,
            bars=bars_by(by),
            by=by,
            level=level,
            levels=levels,
            groupings=[key for key in GROUPINGS if key in (by, "row") or has_named_bars(amounts, study, key, level)],
            counts=Counter(row["label"] for row in ranking),
            of_votes=result.get("basis") == "votes",
            after=_amounts_after(result, rerated, measure, amounts) if rerated and query.get("after") else None,
        )

    @property
    def counts_classes(self) -> bool:
        """A bar for each row would say nothing where the rows only have classes, so the chart counts those."""
        return bool(self.method.classes) and self.by == "row"

    @property
    def quantity(self) -> str:
        """What the bars measure."""
        if self.measure.counted:
            name = next(grade.name for grade in self.method.classes if grade.label == self.measure.counted)
            return _("Rows rated %s") % _(name)
        if self.measure.power > 1:
            return _("%(method)s score to the power %(power)d") % {
                "method": shown(self.method.name),
                "power": self.measure.power,
            }
        return _("%s score") % shown(self.method.name)

    @property
    def axis_title(self) -> str:
        title = shown(self.method.title) if self.counts_classes else grouping_names()[self.by]
        return _("%s (by the votes, not the decisions)") % title if self.of_votes else title

    def name_of(self, bar: Bar) -> str:
        blanks = {"item": _("(no item)"), "effect": _("(no effect)"), "cause": _("(no cause)")}
        return bar["name"] or blanks.get(self.by, "")

    def score_after(self, bar: Bar) -> float | None:
        return None if self.after is None else fsum(self.after[id] for id in bar["failure_modes"])

    def first(self, count: int = MOST_BARS) -> tuple[list[Bar], Bar | None]:
        """At most about so many bars, and one for the rest."""
        if len(self.bars) <= count + 1:
            return self.bars, None
        others = self.bars[count:]
        rest = Bar(
            name=_("%d others") % len(others),
            score=fsum(bar["score"] for bar in others),
            share=fsum(bar["share"] for bar in others),
            cumulative_share=1,
            failure_modes=[id for bar in others for id in bar["failure_modes"]],
        )
        return self.bars[:count], rest

    def opened(self, query: Mapping[str, str]) -> Bar | None:
        """`bar` names one by a row of it, and `beyond` the rest after so many bars."""
        if (beyond := query.get("beyond", "")) in map(str, range(1, MOST_BARS + 1)):
            return self.first(int(beyond))[1]
        return next((bar for bar in self.bars if query.get("bar") in bar["failure_modes"]), None)


def grouping_names() -> dict[str, str]:
    return {"row": _("Row"), "item": _("Item"), "mode": _("Failure mode"), "effect": _("Effect"), "cause": _("Cause")}


def _with_risk(bars: list[Bar]) -> list[Bar]:
    return [bar for bar in bars if bar["score"]]


def _level(amounts: Mapping[str, float], study: Study, levels: int, wanted: str) -> int:
    """By default the highest level that has enough items to compare."""
    choices = range(1, levels + 1)
    if wanted in map(str, choices):
        return int(wanted)
    return next((level for level in choices if len(pareto(amounts, study, "item", level)) >= FEWEST_GROUPS), levels)


def _most_telling(amounts: Mapping[str, float], bars_by: Callable[[str], list[Bar]]) -> str:
    """Single rows, unless they are too many for the chart and some text gathers them."""
    rows = sum(map(bool, amounts.values()))
    if rows <= MOST_BARS + 1:
        return "row"
    choices = ((by, bars_by(by)) for by in GROUPINGS if by != "row")
    telling = (by for by, bars in choices if FEWEST_GROUPS <= len(bars) <= rows * 2 / 3 and bars[0]["name"])
    return next(telling, "row")


def _amounts_after(result: Result, rerated: Study, measure: Measure, before: Mapping[str, float]) -> dict[str, float]:
    amounts = dict(before)
    for row in before_and_after(rerated, result["method"], result["options"])["rows"]:
        if row["id"] in amounts and row["after"]["score"] is not None:
            amounts[row["id"]] = measure.amount(row["after"]["score"], row["after"]["label"])
    return amounts
