"""The ranking as a table that is searched and sorted over all its rows, before it is paged."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.fields import fold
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
    """`sort` is a column's name, with "-" before it for falling order."""

    def __init__(self, ranking: list[Row], study: Study, search: str = "", sort: str = "") -> None:
        self.search = search
        self._columns = {column.name: column for column in _columns(study)}
        self.sort = sort if sort.removeprefix("-") in self._columns else "rank"
        sharing = Counter(row["rank"] for row in ranking)
        self.has_ties = len(sharing) < len(ranking)
        sources = {failure_mode.id: failure_mode for failure_mode in study.failure_modes}
        rows = [row | {"tied": sharing[row["rank"]] > 1, "source": sources[row["id"]]} for row in ranking]
        words = search.casefold().split()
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
    text = " ".join([source.id, source.name, source.item, source.effect, source.cause]).casefold()
    return all(word in text for word in words)


def _natural(text: str) -> str:
    """So that "Seal 9" comes before "Seal 10"."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), fold(text))
