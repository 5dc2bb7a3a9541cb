"""Which formulas read a cell, directly or through others. In doubt, a formula is taken to read every cell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from apps.spreadsheets.formats.sheet import Merge, column_letter
from apps.spreadsheets.original.editor.references import mentions, parse_reference
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.editor.worksheet import Worksheet
from apps.spreadsheets.sources import Cell

FIND_THEIR_OWN_CELLS = {"indirect", "offset", "_xlfn.anchorarray"}
# An area of up to this many cells is indexed cell by cell.
SMALL_AREA = 32


class Dependencies:
    def __init__(self, workbook: Workbook) -> None:
        self.functions: dict[Cell, set[str]] = {}
        """Each formula's cell, with the functions that it calls."""
        self._sheets = {name.lower(): name for name in workbook.parts}
        self._names = _definitions(workbook)
        self._by_cell: dict[Cell, list[Cell]] = defaultdict(list)
        self._by_area: dict[str, dict[Merge, list[Cell]]] = defaultdict(lambda: defaultdict(list))
        self._read_anything: list[Cell] = []
        for sheet in workbook.live_sheets():
            for position, text in sheet.formulas():
                reader = Cell(sheet.name, *position)
                self.functions[reader] = set()
                self._add(reader, text, set())
            for position, area in sheet.arrays().items():
                self._by_cell[Cell(sheet.name, *position)] += cells_within(sheet, area)
        self._areas = {name: np.array(list(areas)) for name, areas in self._by_area.items()}
        self._area_readers = {name: list(areas.values()) for name, areas in self._by_area.items()}

    def readers(self, changed: Iterable[Cell]) -> set[Cell]:
        """The formulas, and the cells that array formulas fill, whose results follow from these cells."""
        waiting = list(changed)
        found = set(self._read_anything) if waiting else set()
        waiting += found
        unseen = {name: np.ones(len(areas), dtype=bool) for name, areas in self._areas.items()}
        while waiting:
            for reader in self._direct_readers(waiting.pop(), unseen):
                if reader not in found:
                    found.add(reader)
                    waiting.append(reader)
        return found

    def _direct_readers(self, cell: Cell, unseen: dict[str, np.ndarray]) -> Iterator[Cell]:
        yield from self._by_cell.get(cell, ())
        if cell.sheet not in self._areas:
            return
        top, left, bottom, right = self._areas[cell.sheet].T
        holds = (top <= cell.row) & (cell.row <= bottom) & (left <= cell.column) & (cell.column <= right)
        for index in np.flatnonzero(holds & unseen[cell.sheet]):
            unseen[cell.sheet][index] = False
            yield from self._area_readers[cell.sheet][index]

    def _add(self, reader: Cell, formula: str, followed: set[str]) -> None:
        found = mentions(formula)
        self.functions[reader] |= found.functions
        is_name = bool(followed)
        # A name's relative reference means another cell wherever the name is used.
        moves = is_name and any(not one.first.row_is_fixed and one.first.row is not None for one in found.references)
        if not formula or moves or found.has_computed_range or found.functions & FIND_THEIR_OWN_CELLS:
            self._read_anything.append(reader)
        for reference in found.references:
            if sheet := self._sheets.get(reference.sheet(reader.sheet)):
                self._add_area(reader, sheet, reference.area)
        names = ((found.names | found.functions) & self._names.keys()) - followed
        followed |= names
        for name in names:
            for definition in self._names[name]:
                self._add(reader, definition, followed)

    def _add_area(self, reader: Cell, sheet: str, area: Merge) -> None:
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) > SMALL_AREA:
            self._by_area[sheet][area].append(reader)
            return
        for cell in _cells_of(sheet, area):
            self._by_cell[cell].append(reader)


def cells_within(sheet: Worksheet, area: Merge) -> list[Cell]:
    """Only those that the sheet has, since an area may be as large as the sheet."""
    rows = [row for row in sheet.cells if area.top <= row <= area.bottom]
    cells = [Cell(sheet.name, row, column) for row in rows for column in sheet.cells[row]]
    return [cell for cell in cells if area.left <= cell.column <= area.right]


def _cells_of(sheet: str, area: Merge) -> list[Cell]:
    positions = product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
    return [Cell(sheet, *position) for position in positions]


def _definitions(workbook: Workbook) -> dict[str, list[str]]:
    """What each defined name and each table stands for. Sheets may define one name differently."""
    definitions = defaultdict(list)
    for name in workbook.defined_names():
        definitions[name.get("name", "").lower()].append(name.text or "")
    for sheet, part in workbook.parts.items():
        for table in map(workbook.package.root, workbook.package.linked(part, "table")):
            top, left, bottom, right = parse_reference(table.get("ref", "A1")).area
            corners = f"${column_letter(left)}${top + 1}:${column_letter(right)}${bottom + 1}"
            quoted = sheet.replace("'", "''")
            definitions[table.get("displayName", "").lower()].append(f"'{quoted}'!{corners}")
    return dict(definitions)
