"""What each row wants its cells to show. Rows may share a cell, by a merge or by a blank that means "as above"."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal

from apps.spreadsheets.formats.sheet import Merge
from apps.spreadsheets.original.editor.workbook import Value, Workbook
from apps.spreadsheets.sources import Cell, Place

Formulas = Literal["guarded", "free", "kept"]
"""A "guarded" formula must go on giving the row's value. A "free" one gives way only to a value that was changed in
the project. A "kept" one, such as an RPN, always stays."""


@dataclass(frozen=True)
class Wish:
    value: Value | None = None  # None keeps what the shared cell holds
    is_marked: bool = False
    is_gone: bool = False  # its row was deleted


class Wishes:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.by_holder: dict[Cell, dict[Cell, Wish]] = defaultdict(dict)
        self.holders: dict[Cell, Cell] = {}
        self.formulas: dict[Cell, Formulas] = {}
        self._merges: dict[tuple[str, int], dict[int, Merge]] = {}

    def register(self, place: Place, formulas: Formulas, *, is_gone: bool = False) -> None:
        """A cell that a living row sees is not emptied for a deleted one."""
        cell = place.cell
        if cell not in self.holders:
            merge = self.merge_at(cell)
            is_covered = merge is not None and place.holder == cell
            self.holders[cell] = Cell(cell.sheet, merge.top, merge.left) if merge and is_covered else place.holder
            self.formulas[cell] = formulas
        elif is_gone:
            return
        self.set(cell, Wish(is_gone=is_gone))

    def get(self, cell: Cell) -> Wish:
        return self.by_holder[self.holders[cell]][cell]

    def set(self, cell: Cell, wish: Wish) -> None:
        self.by_holder[self.holders[cell]][cell] = wish

    def write(self, place: Place, value: Value) -> None:
        self.set(place.cell, replace(self.get(place.cell), value=value))

    def mark(self, place: Place) -> None:
        self.set(place.cell, replace(self.get(place.cell), is_marked=True))

    def value(self, place: Place) -> Value:
        """What the cell is going to hold, as far as has been wished."""
        value = self.get(place.cell).value
        return self.workbook.value(self.holders[place.cell]) if value is None else value

    def text(self, place: Place) -> str:
        """The same as it is shown: 1.10 may be the number 1.1."""
        value = self.value(place)
        is_as_read = self.get(place.cell).value is None and not isinstance(value, str)
        return place.text if is_as_read and place.text else value_text(value)

    def merge_at(self, cell: Cell) -> Merge | None:
        key = (cell.sheet, cell.column)
        if key not in self._merges:
            sheet = self.workbook.sheet(cell.sheet)
            last = max(sheet.rows, default=0)
            crossing = [merge for merge in sheet.merges if merge.left <= cell.column <= merge.right]
            self._merges[key] = {row: one for one in crossing for row in range(one.top, min(one.bottom, last) + 1)}
        return self._merges[key].get(cell.row)

    def extend_merge(self, sheet: str, merge: Merge, bottom: int) -> None:
        worksheet, longer = self.workbook.sheet(sheet), merge._replace(bottom=bottom)
        if own := self.merge_at(Cell(sheet, bottom, merge.left)):
            worksheet.replace_merge(own, [])
        worksheet.replace_merge(merge, [longer])
        for column in range(merge.left, merge.right + 1):
            if (sheet, column) in self._merges:
                self._merges[sheet, column] |= dict.fromkeys(range(merge.top, bottom + 1), longer)


def value_text(value: Value) -> str:
    return f"{value:.15g}" if isinstance(value, float | int) else str(value)
