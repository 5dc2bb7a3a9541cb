"""The ranking as a table that is searched and sorted over all its rows, before it is paged."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.fields import fold
from apps.engine.figures import rating_decimals, rating_figure
from apps.engine.language import Figure
from apps.engine.results import RankedRow
from apps.engine.scales import Scale
from apps.engine.searching import mentions, search_words
from apps.engine.study import Study

Row = dict[str, Any]


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    meaning: str
    key: Callable[[Row], Any]
    # Whether the first click on its heading puts the highest first.
    falling: bool = False


class RankingTable:
    """`sort` is a column's name, with "-" before it for falling order. `only` are the ids of the rows to list."""

    def __init__(
        self,
        ranking: Sequence[Mapping[str, Any]],
        study: Study,
        search: str = "",
        sort: str = "",
        only: Collection[str] | None = None,
    ) -> None:
        self.search = search
        self._columns = {column.name: column for column in _columns(study)}
        self.sort = sort if sort.removeprefix("-") in self._columns else "rank"
        sharing = Counter(row["rank"] for row in ranking)
        self.has_ties = len(sharing) < len(ranking)
        sources = {failure_mode.id: failure_mode for failure_mode in study.failure_modes}
        listed = [row for row in ranking if only is None or row["id"] in only]
        rows = [{**row, "tied": sharing[row["rank"]] > 1, "source": sources[row["id"]]} for row in listed]
        words = search_words(search)
        found = [row for row in rows if _mentions(row, words)] if words else rows
        self.rows = sorted(found, key=self._columns[self.sort.removeprefix("-")].key, reverse=self.sort.startswith("-"))

    def headings(self) -> list[dict[str, str]]:
        return [self._heading(column) for column in self._columns.values()]

    def _heading(self, column: Column) -> dict[str, str]:
        order = {column.name: "ascending", f"-{column.name}": "descending"}.get(self.sort, "")
        falling = order == "ascending" if order else column.falling
        return {
            "name": column.name,
            "label": column.label,
            "meaning": column.meaning,
            "order": order,
            "next_sort": f"-{column.name}" if falling else column.name,
        }


@dataclass(frozen=True)
class RatingCell:
    text: str
    # The team's value, where the term that was looked up would contradict the mark of a high severity.
    rounded_from: str = ""


def rating_cells(rows: Sequence[RankedRow], scale: Scale) -> dict[str, list[RatingCell]]:
    """By row id, the value of each factor as the method took it: the term that it looked up, if it does that."""
    decimals = {code: 0 if are_whole(_taken(row, code) for row in rows) else 1 for code in scale.codes}
    return {row["id"]: [_rating_cell(row, code, decimals[code], scale) for code in scale.codes] for row in rows}


def are_whole(numbers: Iterable[float]) -> bool:
    return all(abs(number - round(number)) < 1e-9 for number in numbers)


def _taken(row: RankedRow, code: str) -> float:
    return row["details"].get("rounded", {}).get(code) or row["values"][code] or 0


def _rating_cell(row: RankedRow, code: str, decimals: int, scale: Scale) -> RatingCell:
    value = _taken(row, code)
    text = Figure(f"{value:.{rating_decimals(value, decimals, scale)}f}")
    is_severity = scale.severity is not None and code == scale.severity.code
    if is_severity and scale.is_high_severity(value) != row["high_severity"]:
        return RatingCell(text, rating_figure(row["values"][code] or 0, scale))
    return RatingCell(text)


def _columns(study: Study) -> list[Column]:
    def value_of(code: str) -> Callable[[Row], float]:
        return lambda row: row["values"][code]

    return [
        Column("rank", _("Rank"), "", lambda row: row["rank"]),
        Column("name", _("Failure mode"), "", lambda row: _natural(row["name"])),
        *(
            Column(f"factor{index}", factor.code, factor.name, value_of(factor.code), falling=True)
            for index, factor in enumerate(study.scale.factors)
        ),
        Column("score", _("Score"), "", lambda row: row["score"], falling=True),
    ]


def _mentions(row: Row, words: list[str]) -> bool:
    source = row["source"]
    return mentions([source.id, source.name, source.item, source.effect, source.cause], words)


def _natural(text: str) -> str:
    """So that "Seal 9" comes before "Seal 10"."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), fold(text))
