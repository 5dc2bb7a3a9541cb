"""Which of a round's cells are whose.

An item has no id, only a path that can be renamed or moved. So an assignment holds on to the rows that the item had,
and finds the item again through them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypedDict

from apps.engine.study.items import Path, path_of
from apps.projects.models import Project
from apps.ratings.cells import Cell, CellIndex


class Assignment(TypedDict):
    item: str  # as it was called then
    members: list[int]  # primary keys
    depths: dict[str, int]  # by key, how many levels below the item each of its rows lay
    newest_row: int  # the project's, by primary key


class PlacedRow(NamedTuple):
    pk: int
    key: str
    path: Path


class Share(NamedTuple):
    """An assignment as it stands now."""

    assignment: Assignment
    item: Path
    members: frozenset[int]
    rows: frozenset[str]


class SomeCells(CellIndex):
    """Those cells of an index that pass a test, which is given the row's key and the cell."""

    def __init__(self, whole: CellIndex, is_kept: Callable[[str, Cell], bool]) -> None:
        self.severity = whole.severity
        self.effect_pks = whole.effect_pks
        self.of_row = {}
        for (key, factor), cells in whole.of_row.items():
            if kept := [cell for cell in cells if is_kept(key, cell)]:
                self.of_row[key, factor] = kept
        self.row_pks = {key: whole.row_pks[key] for key, _factor in self.of_row}


class Shares:
    """A row that is given to nobody is everybody's. So is one whose members have all left."""

    def __init__(self, project: Project, assignments: Sequence[Assignment], asked: CellIndex) -> None:
        self.asked = asked
        self.given: list[Share] = []
        self._cells: dict[frozenset[int], CellIndex] = {}
        if not assignments:
            return
        rows = placed_rows(project)
        voters = set(project.members.voting().values_list("pk", flat=True))
        under = _rows_under_each_item(rows)
        paths = {row.key: row.path for row in rows}
        for assignment in assignments:
            item = _item_now(assignment, paths, under)
            added = {row.key for row in under.get(item, ()) if row.pk > assignment["newest_row"]}
            members = frozenset(assignment["members"]) & voters
            keys = frozenset(assignment["depths"].keys() | added) & asked.row_pks.keys()
            if members:
                self.given.append(Share(assignment, item, members, frozenset(keys)))

    def cells_of(self, member: int) -> CellIndex:
        """An effect is asked of everybody who has one of its rows."""
        if not self.given:
            return self.asked
        own = frozenset(place for place, share in enumerate(self.given) if member in share.members)
        if own not in self._cells:
            withheld = self.given_rows().difference(*(self.given[place].rows for place in own))
            self._cells[own] = SomeCells(self.asked, lambda key, _cell: key not in withheld)
        return self._cells[own]

    def given_rows(self) -> set[str]:
        return {key for share in self.given for key in share.rows}


def placed_rows(project: Project) -> list[PlacedRow]:
    stored = project.failure_modes.active().values_list("pk", "key", "item")
    return [PlacedRow(pk, key, path_of(item)) for pk, key, item in stored]


def _rows_under_each_item(rows: Sequence[PlacedRow]) -> dict[Path, list[PlacedRow]]:
    under = defaultdict(list)
    for row in rows:
        for levels in range(1, len(row.path) + 1):
            under[row.path[:levels]].append(row)
    return dict(under)


def _item_now(assignment: Assignment, paths: dict[str, Path], under: dict[Path, list[PlacedRow]]) -> Path:
    """Where most of its rows are now, unless they have only joined the rows of another item."""
    depths, named = assignment["depths"], path_of(assignment["item"])
    homes = Counter(paths[key][: max(len(paths[key]) - depth, 0)] for key, depth in depths.items() if key in paths)
    if not homes or named in homes:
        return named
    [(home, own_rows)] = homes.most_common(1)
    others = sum(row.key not in depths and row.pk <= assignment["newest_row"] for row in under.get(home, ()))
    return home if home and own_rows > others else named
