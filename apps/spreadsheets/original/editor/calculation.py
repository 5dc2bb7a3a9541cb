"""Brings the stored results of formulas up to date, for readers that do not calculate.

A result is written only if it can be trusted. Otherwise the cell is left without one, so that no old number is shown.
"""

import json
import math
import subprocess
from functools import cached_property
from typing import NamedTuple

from apps.spreadsheets import limits
from apps.spreadsheets.child_processes import output_of
from apps.spreadsheets.formats.xlsx import WORKBOOK
from apps.spreadsheets.original.editor import cells
from apps.spreadsheets.original.editor.dependencies import Dependencies
from apps.spreadsheets.original.editor.package import CONTENT_TYPES, Element, Package
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.editor.worksheet import position_of
from apps.spreadsheets.sources import Cell

PROCESS = "apps.spreadsheets.original.editor.calculation_process"
PLAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
MAX_MEMORY_BYTES = 1000 * limits.MEGABYTE
# Their results differ from one calculation to the next.
VOLATILE = {"today", "now", "rand", "randbetween"}
# What programs that cannot calculate store in place of a result.
NO_RESULTS = (None, ("n", "0"), ("str", ""))


class Calculated(NamedTuple):
    workbook: Workbook
    unknown_functions: set[str]

    def result(self, cell: Cell) -> cells.Result | None:
        element = self.workbook.find(cell)
        return None if element is None else cells.result_of(element)


class Calculator:
    """Make it before the first edit: it notes what each formula gave then."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.uncalculated: set[Cell] = set()
        self._has_failed = False
        self._stored: dict[Element, tuple[Cell, cells.Result | None]] = {}
        for sheet in workbook.live_sheets():
            for formula in sheet.data.iter("{*}f"):
                element = formula.getparent()
                self._stored[element] = (Cell(sheet.name, *position_of(element)), cells.result_of(element))

    def refresh(self) -> set[Cell]:
        """Returns the cells that follow from the edits so far."""
        edited = {
            Cell(sheet.name, *position_of(cell)) for sheet in self.workbook.live_sheets() for cell in sheet.changed
        }
        if not edited:
            return set()
        dependencies = Dependencies(self.workbook)
        stale = dependencies.readers(edited) | (edited & dependencies.functions.keys())
        self.uncalculated = set()
        if not stale:
            return stale
        self.workbook.calculate_on_opening()
        calculated = None if self._has_failed else _calculate(self.workbook.package.to_bytes())
        self._has_failed = calculated is None
        doubtful = self._doubtful(dependencies, calculated) if calculated else stale
        for cell in stale:
            result = calculated.result(cell) if calculated and cell not in doubtful else None
            if result is None:
                self.uncalculated.add(cell)
            self._store(cell, result)
        return stale

    def _store(self, cell: Cell, result: cells.Result | None) -> None:
        element = self.workbook.find(cell)
        if element is not None and not _agree(cells.result_of(element), result):
            cells.set_result(element, result)
            self.workbook.sheet(cell.sheet).touch()

    def _doubtful(self, dependencies: Dependencies, calculated: Calculated) -> set[Cell]:
        doubtful = set()
        for cell, functions in dependencies.functions.items():
            if functions & calculated.unknown_functions:
                doubtful.add(cell)
        volatile = {cell for cell, functions in dependencies.functions.items() if functions & VOLATILE}
        comparable = dependencies.functions.keys() - volatile - dependencies.readers(volatile)
        doubtful |= {cell for cell in comparable if self._was_misread(cell)}
        return doubtful | dependencies.readers(doubtful)

    def _was_misread(self, cell: Cell) -> bool:
        """Whether our calculation of the untouched file gives something else than the team's own program did."""
        origin, stored = self._stored.get(self.workbook.find(cell), (cell, None))
        if stored in NO_RESULTS:
            return False
        return self._untouched is None or not _agree(stored, self._untouched.result(origin))

    @cached_property
    def _untouched(self) -> Calculated | None:
        return _calculate(self.workbook.package.original)


def _agree(one: cells.Result | None, other: cells.Result | None) -> bool:
    if one and other and one[0] == other[0] == "n":
        return math.isclose(float(one[1]), float(other[1]), rel_tol=1e-9, abs_tol=1e-12)
    return one == other


def _without_macros(data: bytes) -> bytes:
    """The calculating library takes only a plain workbook."""
    package = Package(data)
    package.remove(WORKBOOK, "vbaProject")
    for declaration in package.root(CONTENT_TYPES):
        if declaration.get("ContentType", "").endswith(".main+xml") and declaration.get("ContentType") != PLAIN:
            declaration.set("ContentType", PLAIN)
            package.touch(CONTENT_TYPES)
    return package.to_bytes()


def _calculate(data: bytes) -> Calculated | None:
    try:
        # Each thread reserves address space, which is what the memory limit counts.
        output = output_of(
            PROCESS,
            str(MAX_MEMORY_BYTES),
            given=_without_macros(data),
            seconds=limits.MAX_WORKBOOK_SECONDS,
            RAYON_NUM_THREADS="1",
        )
    except subprocess.SubprocessError:
        return None
    unknown, _newline, calculated = output.partition(b"\n")
    return Calculated(Workbook(calculated), {name.lower() for name in json.loads(unknown)})
