"""Gives a new line its places. It starts as a copy of what it shares with its kin, and is then written like any row."""

from dataclasses import replace
from functools import partial

from apps.engine.study.columns import COLUMNS
from apps.engine.study.items import path_of
from apps.spreadsheets.original.editor import cells
from apps.spreadsheets.original.editor.references import Reference, rewrite
from apps.spreadsheets.original.places import columns_of, formulas_in
from apps.spreadsheets.original.placing import Row
from apps.spreadsheets.original.ratings import DERIVED
from apps.spreadsheets.original.values import FIELD, RowValues, same
from apps.spreadsheets.original.wishes import Wish, Wishes
from apps.spreadsheets.sources import Cell, Place, RowSource, SheetSource

EFFECT_KEYS = [key for key, column in COLUMNS.items() if column.level == "effect"]


class LineMaker:
    def __init__(self, wishes: Wishes, name: str, sheet: SheetSource, severity: str) -> None:
        """Make it once the file's own rows are registered."""
        self.wishes = wishes
        self.name = name
        self.worksheet = wishes.workbook.sheet(name)
        self.columns = columns_of(sheet)
        self.severity = severity
        self.width = max(column for columns in self.columns.values() for column in columns) + 1
        self._carried: dict[Cell, Cell] = {}
        """For a cell within the reach of a text that blanks carry down, that text's cell."""
        for holder, views in wishes.by_holder.items():
            if holder.sheet == name and len(views) > 1:
                for row in range(holder.row + 1, max(views).row):
                    self._carried[Cell(name, row, max(views).column)] = holder

    def make_row(self, row: Row, line: int, model: int) -> RowSource:
        """Sets the row's `source`, and its `old` values: those that the line has taken from its kin."""
        source = row.source = RowSource(self.name, line, line)
        shared = self._shared_keys(row)
        row.old = RowValues(row.new.id, {key: text for key in shared if (text := row.new.get(key))})
        taken = {column for key in shared for column in self.columns.get(key, ())}
        for key, columns in self.columns.items():
            places = [self._place(key, Cell(self.name, line, column), row, column in taken) for column in columns]
            if key.startswith(FIELD):
                source.fields[key.removeprefix(FIELD)] = places
            else:
                source.places[key] = places
        self._copy_formulas(row, line, model)
        for place in source.places.get("id", [])[:1]:
            if self.worksheet.formula(line, place.cell.column) is None:
                self.wishes.write(place, row.new.id)
        return source

    def continue_merges(self, line: int, action_columns: set[int]) -> None:
        """For a further line of the row above, so that the form's blocks stay whole."""
        for column in set(range(self.width)) - action_columns:
            merge = self.wishes.merge_at(Cell(self.name, line - 1, column))
            if merge and merge.top < merge.bottom == line - 1:
                self.wishes.extend_merge(self.name, merge, line)

    def _shared_keys(self, row: Row) -> list[str]:
        """Keys that have one cell, as a step's number and name may, are shared together or not at all."""
        if row.kin is None:
            return []
        new, kin = row.new, row.kin.new
        shared: list[str] = []
        for level in ("item", "function", "mode"):
            keys = [key for key, column in COLUMNS.items() if column.level == level]
            if not all(same(new.get(key), kin.get(key)) for key in keys):
                return shared
            shared += keys
        effect_keys = [*EFFECT_KEYS, self.severity]
        if all(same(new.get(key), kin.get(key)) for key in effect_keys) and new.effects == kin.effects:
            shared += effect_keys
        return shared

    def _place(self, key: str, cell: Cell, row: Row, is_shared: bool) -> Place:
        if cell in self.wishes.holders:
            return Place(cell, self.wishes.holders[cell], "")
        model = self._kin_place(row, key, cell.column)
        # A higher level of the item is shared even by rows of different items.
        is_shared = is_shared or (key == "item" and model is not None and self._is_upper_level(model, row))
        holder = self._holder(cell, model if is_shared else None)
        place = Place(cell, holder, "")
        self.wishes.register(place, formulas_in(key))
        if model and is_shared and self.wishes.holders[model.cell] == holder:
            self.wishes.set(cell, self.wishes.get(model.cell))
        elif model and is_shared and not self._is_in_list(row, key):
            self.wishes.set(cell, replace(self.wishes.get(model.cell), value=self.wishes.value(model)))
        elif not is_shared and holder != cell:
            self.wishes.set(cell, Wish(""))
        return place

    def _holder(self, cell: Cell, model: Place | None) -> Cell:
        above = self.wishes.merge_at(cell._replace(row=cell.row - 1))
        if model and above and above.top < above.bottom == cell.row - 1 and above == self.wishes.merge_at(model.cell):
            self.wishes.extend_merge(self.name, above, cell.row)
        if merge := self.wishes.merge_at(cell):
            return Cell(self.name, merge.top, merge.left)
        return self._carried.get(cell, cell)

    def _kin_place(self, row: Row, key: str, column: int) -> Place | None:
        places = row.kin.source.places.get(key, []) if row.kin and row.kin.source else []
        return next((place for place in places if (place.cell.sheet, place.cell.column) == (self.name, column)), None)

    def _is_upper_level(self, model: Place, row: Row) -> bool:
        level = self.columns["item"].index(model.cell.column)
        names = path_of(row.new.get("item"))[:-1]
        return level < len(names) and same(self.wishes.text(model), names[level])

    def _is_in_list(self, row: Row, key: str) -> bool:
        """Where a failure mode lists its effects line by line, a further cause's line has none of its own."""
        effects = row.kin.source.effects if row.kin and row.kin.source else []
        return key in (*EFFECT_KEYS, self.severity) and len({effect.name.holder for effect in effects}) > 1

    def _copy_formulas(self, row: Row, line: int, model: int) -> None:
        """Those of the model's line, but not where the row has a value of its own to show."""
        keys = {column: key for key, columns in self.columns.items() for column in columns}
        for column in range(self.width):
            formula, key = self.worksheet.formula(model, column), keys.get(column, "")
            cell = Cell(self.name, line, column)
            is_calculated = key in ("", "id", *DERIVED) or (key.startswith(FIELD) and not row.new.get(key))
            if formula and is_calculated and self.wishes.holders.get(cell, cell) == cell:
                copied = rewrite(formula, partial(self._copied, model=model, line=line))
                cells.set_formula(self.worksheet.emptied(line, column), copied)

    def _copied(self, reference: Reference, model: int, line: int) -> Reference:
        """A reference to the model's own severity, say, becomes one to this line's, wherever each is held."""
        top, column, _bottom, _right = reference.area
        own = Cell(self.name, line, column)
        is_here = reference.last is None and reference.sheet(self.name) == self.name.lower()
        if is_here and own in self.wishes.holders:
            holder = self.wishes.holders.get(Cell(self.name, model, column))
            if holder == Cell(self.name, top, column):
                return reference.with_rows(self.wishes.holders[own].row, self.wishes.holders[own].row)
        return reference.copied(line - model)
