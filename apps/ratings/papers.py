"""A ballot's votes, packed by the database. Hundreds of thousands are quick to fetch and to compare that way."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from datetime import datetime
from itertools import compress
from typing import Any, NamedTuple

import orjson
from django.db.models import Aggregate, QuerySet, TextField

from apps.ratings.cells import Cell
from apps.ratings.models import Rating

FIELDS = ("failure_mode", "effect", "factor", "term", "cast_at")


class Vote(NamedTuple):
    voice: str
    term: str  # empty for "cannot judge", which takes back the voice's earlier vote
    cast_at: int
    revealed_at: datetime | None  # None in an open round that is not blind


class Paper(NamedTuple):
    round_number: int
    voice: str
    revealed_at: datetime | None
    # For each of FIELDS, a JSON list with an entry for each vote.
    columns: tuple[str, ...]

    def unpacked(self) -> list[list[Any]]:
        return [orjson.loads(column) for column in self.columns]


class JsonList(Aggregate):
    function = "JSON_GROUP_ARRAY"
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="JSON_AGG(%(expressions)s)::text", **context)


def packed_by_ballot(ratings: QuerySet[Rating]) -> dict[int, tuple[str, ...]]:
    packed = ratings.values_list("ballot").annotate(**{f"all_{field}": JsonList(field) for field in FIELDS})
    return {ballot: tuple(columns) for ballot, *columns in packed}


def votes_on(papers: Sequence[Paper], cells: Container[Cell] | None = None) -> dict[Cell, list[Vote]]:
    """Each cell's votes, in the order of the papers."""
    votes = defaultdict(list)
    for paper in papers:
        columns = paper.unpacked()
        entries: Iterator[Any] = zip(*columns, strict=True)
        if cells is not None:
            entries = compress(entries, map(cells.__contains__, zip(*columns[:3], strict=True)))
        for row, effect, factor, term, cast_at in entries:
            votes[row, effect, factor].append(Vote(paper.voice, term, cast_at, paper.revealed_at))
    return {Cell(*cell): given for cell, given in votes.items()}


def cells_that_differ(earlier: Sequence[Paper], later: Sequence[Paper]) -> set[Cell]:
    gone = _entries([paper for paper in earlier if paper not in later])
    come = _entries([paper for paper in later if paper not in earlier])
    return {Cell(*vote[:3]) for _whose, vote in gone ^ come}


def _entries(papers: Sequence[Paper]) -> set[tuple[Any, Any]]:
    entries = set()
    for paper in papers:
        whose = (paper.round_number, paper.voice, paper.revealed_at)
        entries |= {(whose, vote) for vote in zip(*paper.unpacked(), strict=True)}
    return entries
