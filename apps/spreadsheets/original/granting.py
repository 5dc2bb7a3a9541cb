"""Writes the wishes into the workbook. A shared cell is split where its rows now differ."""

from dataclasses import dataclass, replace
from itertools import groupby

from apps.spreadsheets.formats.sheet import Merge
from apps.spreadsheets.original.editor import cells
from apps.spreadsheets.original.editor.calculation import Calculator
from apps.spreadsheets.original.editor.references import Reference, rewrite
from apps.spreadsheets.original.editor.workbook import Value
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.values import same
from apps.spreadsheets.original.wishes import Wish, Wishes, value_text
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.sources import Cell

# Replacing one formula can upset the next. After so many passes, every one that is still in play is replaced.
PASSES = 3
NOTHING = "–"


@dataclass
class Run:
    """Neighbouring rows that want the same of one shared cell."""

    start: Cell
    cells: list[Cell]
    wish: Wish


@dataclass
class Guard:
    """A formula that stays only if it gives this value."""

    value: Value
    is_changed: bool


class Granter:
    def __init__(self, wishes: Wishes, calculator: Calculator, notes: Notes) -> None:
        self.wishes = wishes
        self.workbook = wishes.workbook
        self.calculator = calculator
        self.notes = notes
        self.guards: dict[Cell, Guard] = {}
        self._broken_lines: set[tuple[str, int]] = set()
        self._living_lines = {(cell.sheet, cell.row) for cell in wishes.holders if not wishes.get(cell).is_gone}

    def grant(self) -> None:
        for holder in sorted(self.wishes.by_holder, key=lambda cell: (cell.sheet, cell.column, cell.row)):
            self._grant_one(holder, self.wishes.by_holder[holder])
        self._calculate()

    def _grant_one(self, holder: Cell, wishes: dict[Cell, Wish]) -> None:
        merge = self.wishes.merge_at(holder)
        if merge:
            # A cell that a merge covers from the side has nowhere to show a value.
            wishes = {cell: wish for cell, wish in wishes.items() if not merge.left < cell.column <= merge.right}
        if (holder.sheet, holder.row) in self._living_lines and not all(wish.is_gone for wish in wishes.values()):
            # The line of a deleted cause may go on listing an effect, and then keeps its failure mode too.
            wishes = {cell: wish for cell, wish in wishes.items() if cell != holder or not wish.is_gone}
        runs = self._runs(holder, wishes, merge)
        moved = [run for run in runs if run.start != holder]
        for run in moved:
            self._copy(holder, run.start)
            self._point_formulas(holder, run)
        if merge and moved:
            self._split_merge(holder.sheet, merge, runs)
        if len({run.wish.value for run in runs}) > 1:
            self.notes.add("cells_split", holder)
        for cell, wish in wishes.items():
            if wish.is_gone and self._can_empty(cell):
                self.workbook.write(cell, "")
        for run in runs:
            self._write(run)

    def _runs(self, holder: Cell, wishes: dict[Cell, Wish], merge: Merge | None) -> list[Run]:
        runs: list[Run] = []
        living = sorted(cell for cell, wish in wishes.items() if not wish.is_gone)
        for wish, group in groupby(living, key=wishes.__getitem__):
            for index, cell in enumerate(group):
                is_merged = merge is not None and cell.row <= merge.bottom
                # To a reader, a new text ends what the blanks to its right carried down.
                if index == 0 or (not is_merged and (cell.sheet, cell.row) in self._broken_lines):
                    runs.append(Run(cell, [], wish))
                runs[-1].cells.append(cell)
        if runs and not wishes.get(holder, Wish()).is_gone:
            runs[0].start = holder
        self._broken_lines |= {(run.start.sheet, run.start.row) for run in runs if run.start != holder}
        return runs

    def _can_empty(self, cell: Cell) -> bool:
        element = self.workbook.find(cell)
        return element is not None and cells.is_filled(element)

    def _copy(self, holder: Cell, target: Cell) -> None:
        source = self.workbook.find(holder)
        element = self.workbook.sheet(target.sheet).emptied(target.row, target.column)
        if source is not None:
            self.workbook.sheet(holder.sheet).unshare(holder.row, holder.column)
            cells.copy_content(source, element)
            element.set("s", source.get("s", "0"))

    def _point_formulas(self, holder: Cell, run: Run) -> None:
        """A row's RPN that read the shared severity must read the row's own from now on."""
        sheet = self.workbook.sheet(run.start.sheet)
        shared = Merge(holder.row, holder.column, holder.row, holder.column)

        def pointed(reference: Reference) -> Reference:
            if reference.area != shared or reference.sheet(sheet.name) != holder.sheet.lower():
                return reference
            return replace(reference, first=replace(reference.first, row=run.start.row, column=run.start.column))

        for row in {cell.row for cell in run.cells}:
            for column in list(sheet.cells.get(row, ())):
                text = sheet.formula(row, column)
                if text and rewrite(text, pointed) != text:
                    sheet.reword(row, column, rewrite(text, pointed))
                    sheet.changed.add(sheet.cell(row, column))

    def _split_merge(self, sheet: str, merge: Merge, runs: list[Run]) -> None:
        tops = sorted({merge.top, *(run.start.row for run in runs if run.start.row <= merge.bottom)})
        bottoms = [*(top - 1 for top in tops[1:]), merge.bottom]
        parts = [merge._replace(top=top, bottom=bottom) for top, bottom in zip(tops, bottoms, strict=True)]
        self.workbook.sheet(sheet).replace_merge(merge, parts)

    def _write(self, run: Run) -> None:
        cell, value = run.start, run.wish.value
        formulas = self.wishes.formulas[run.cells[0]]
        # Below the text that it shared, a blank would be read as "as above".
        if value == "" and self.wishes.holders[run.cells[0]].row < cell.row:
            value = NOTHING
        if self.workbook.formula(cell) is None:
            if value is not None and not self._shows(cell, value):
                self.workbook.write(cell, value)
        elif value is not None and formulas != "kept":
            self.guards[cell] = Guard(value, is_changed=True)
        elif formulas == "guarded" and cells.result_of(self.workbook.find(cell)):
            self.guards[cell] = Guard(self.workbook.value(cell), is_changed=False)
        if run.wish.is_marked:
            self.workbook.mark(cell)
            self.notes.add("undecided", cell)

    def _shows(self, cell: Cell, value: Value) -> bool:
        text = self.workbook.text(cell)
        if isinstance(value, float):
            return number(text) == round(value, 9)
        return same(text, value_text(value))

    def _calculate(self) -> None:
        stale = self.calculator.refresh()
        for turn in range(PASSES + 1):
            failed = [cell for cell in self.guards if self._has_failed(cell, stale)]
            if not failed:
                break
            if turn == PASSES:
                failed = [cell for cell in self.guards if cell in stale or cell in failed]
            for cell in failed:
                self.notes.add("formula_replaced", cell, f"={self.workbook.formula(cell)}")
                self.workbook.write(cell, self.guards.pop(cell).value)
            stale = self.calculator.refresh()
        for cell in sorted(self.calculator.uncalculated):
            self.notes.add("not_calculated", cell)

    def _has_failed(self, cell: Cell, stale: set[Cell]) -> bool:
        guard = self.guards[cell]
        if cell in self.calculator.uncalculated:
            return True
        return (guard.is_changed or cell in stale) and not self._shows(cell, guard.value)
