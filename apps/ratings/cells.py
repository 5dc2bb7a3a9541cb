"""A cell is what gets rated: one factor of a row, or the severity of an effect that rows share."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import orjson
from django.db.models import Q, TextField
from django.db.models.functions import Cast

from apps.analysis.models import FailureModeQuerySet
from apps.analysis.rows import KEYS_PER_QUERY
from apps.projects.models import Project


class Cell(NamedTuple):
    row: int | None  # a primary key
    effect: int | None
    factor: str

    @property
    def columns(self) -> dict[str, int | str | None]:
        """As a vote or a decision stores it."""
        return {"failure_mode_id": self.row, "effect_id": self.effect, "factor": self.factor}


def about(cells: Collection[Cell] | None) -> Q:
    """Narrows votes or decisions to the rows and effects of these cells, if they are few. None means all."""
    if cells is None:
        return Q()
    rows = {cell.row for cell in cells if cell.row}
    effects = {cell.effect for cell in cells if cell.effect}
    if len(rows) + len(effects) > KEYS_PER_QUERY:
        return Q()
    if rows and effects:
        return Q(failure_mode__in=rows) | Q(effect__in=effects)
    return Q(effect__in=effects) if effects else Q(failure_mode__in=rows)


class CellIndex:
    """The cells of some rows, by the ids that people use."""

    def __init__(
        self,
        project: Project,
        rows: FailureModeQuerySet | None = None,
        factors_of: Callable[[str], Sequence[str]] | None = None,
    ) -> None:
        scale = project.scale
        self.severity = scale.severity.code if scale.severity else None
        self.effect_pks: dict[str, int] = dict(project.effects.active().values_list("key", "pk"))
        self.row_pks: dict[str, int] = {}
        # By the row's key and the factor. Only a shared severity can have more than one.
        self.of_row: dict[tuple[str, str], list[Cell]] = {}
        stored = project.failure_modes.active() if rows is None else rows
        for pk, key, effect_ids in stored.values_list("pk", "key", Cast("effect_ids", TextField())):
            self.row_pks[key] = pk
            for factor in factors_of(key) if factors_of else scale.codes:
                self.of_row[key, factor] = self._cells(pk, effect_ids, factor)

    def _cells(self, row: int, effect_ids_json: str, factor: str) -> list[Cell]:
        if factor == self.severity and (effect_ids := orjson.loads(effect_ids_json)):
            return [Cell(None, self.effect_pks[key], factor) for key in effect_ids]
        return [Cell(row, None, factor)]

    @cached_property
    def rows_served(self) -> dict[Cell, list[str]]:
        """Every cell once, in the worksheet's order, with the keys of its rows."""
        served = defaultdict(list)
        for (key, _factor), cells in self.of_row.items():
            for cell in cells:
                served[cell].append(key)
        return dict(served)

    @cached_property
    def signature(self) -> str:
        """Changes when a cell comes or goes, but not with their order."""
        cells = sorted(map(str, self.rows_served))
        return f"{zlib.crc32(' '.join(cells).encode()):08x}"

    @cached_property
    def effect_keys(self) -> dict[int, str]:
        return {pk: key for key, pk in self.effect_pks.items()}

    def own_cell(self, key: str, factor: str) -> Cell | None:
        return Cell(self.row_pks[key], None, factor) if key in self.row_pks else None

    def of_effect(self, key: str) -> Cell | None:
        if key not in self.effect_pks or self.severity is None:
            return None
        return Cell(None, self.effect_pks[key], self.severity)

    def key_of(self, cell: Cell) -> str:
        """The id of the cell's effect or row."""
        return self.effect_keys[cell.effect] if cell.effect else self.rows_served[cell][0]
