"""Brings a team's own workbook up to date with a study."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.engine.study import Study, parse_study
from apps.engine.study.own_columns import header_label
from apps.engine.study.severity import dissenting_ids
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.sheet import FILE, damaged
from apps.spreadsheets.formats.signatures import ZIP
from apps.spreadsheets.formats.xlsx import WORKBOOK
from apps.spreadsheets.original.actions import TITLE_ROLES, ActionWriter
from apps.spreadsheets.original.checking import ReadBack, check_formula_results, read_again, read_back
from apps.spreadsheets.original.editor.calculation import Calculator
from apps.spreadsheets.original.editor.insertion import insert_rows
from apps.spreadsheets.original.editor.shift import Shift
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.granting import Granter
from apps.spreadsheets.original.marks import remove_old_marks
from apps.spreadsheets.original.mending import mend
from apps.spreadsheets.original.new_rows import LineMaker
from apps.spreadsheets.original.notes import Note, Notes
from apps.spreadsheets.original.places import every_place, formulas_in, move_cell, move_place, move_source, position
from apps.spreadsheets.original.placing import Row, SheetPlan, action_sheet, plan_sheets
from apps.spreadsheets.original.ratings import Notation
from apps.spreadsheets.original.rows import RowWriter
from apps.spreadsheets.original.texts import as_date
from apps.spreadsheets.original.values import (
    ACTION_DETAILS,
    AFTER,
    FIELD,
    RATING,
    RowValues,
    same,
    same_actions,
    severity_key,
    values_of,
)
from apps.spreadsheets.original.wishes import Wishes
from apps.spreadsheets.reading import Choices, Reading, read_file
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.sources import Cell, RowSource, Sources

HEADING = "Added in Riskroom"


@dataclass
class FilledFile:
    data: bytes
    notes: list[Note]
    reading: Reading | None
    """What a reader finds in the file now."""
    ids: dict[str, str]
    """The study's id for each of that reading's rows."""


def fill_in(data: bytes, study: Study, choices: Choices | None = None, ids: dict[str, str] | None = None) -> FilledFile:
    """`ids` has the study's id for each row's `position` in the file. By default the file's ids are the study's."""
    reading = read_file(data, choices=choices)
    if not can_be_filled(data, reading) or reading.sources is None:
        raise InputError(FILE, Translatable("Only a team's own xlsx or xlsm worksheet can be filled in."))
    try:
        filler = Filler(data, reading.sources, parse_study(reading.document), study, ids)
        filled = filler.fill()
    except InputError:
        raise
    except (ValueError, IndexError) as error:
        # Such as a range or an index that is no number, in a part that reading never looks at.
        raise damaged("workbook") from error

    def checked(content: bytes) -> ReadBack:
        again = reading if content == data else read_again(content, reading, choices or Choices())
        return read_back(content, again, filler.rows)

    found, notes = checked(filled), filler.notes
    if found.misread:
        more_notes = deepcopy(notes)
        mended = checked(mend(found, study.scale, more_notes))
        # Only if it mends something and spoils nothing.
        if mended.faults < found.faults:
            found, notes = mended, more_notes
    found.tell(notes, study.scale)
    return FilledFile(found.data, notes.to_list(), found.reading, found.ids)


def can_be_filled(data: bytes, reading: Reading) -> bool:
    return bool(reading.sources and reading.sources.rows) and data.startswith(ZIP) and WORKBOOK in Archive(data)


def _repeated_after(old: RowValues, new: RowValues, codes: Iterable[str]) -> dict[str, str]:
    """The file's ratings after the actions that only repeat a rating. Adopting forgets those, but they still hold."""
    ratings = {AFTER + code: new.get(RATING + code) for code in codes}
    return {key: term for key, term in ratings.items() if term and term == old.get(key)}


class Filler:
    def __init__(
        self, data: bytes, sources: Sources, imported: Study, study: Study, ids: dict[str, str] | None
    ) -> None:
        self.workbook = Workbook(data)
        self.sources = sources
        self.imported = imported
        self.study = study
        self.notes = Notes(names_sheets=len(self.workbook.parts) > 1)
        self.notation = Notation(sources, imported.scale, study.scale)
        self.old = values_of(imported)
        self.rows = [Row(new, RowValues(new.id)) for new in values_of(study).values()]
        self.gone: list[tuple[RowSource, RowValues]] = []
        # A column that the project has renamed or dropped is the file's own affair again.
        dropped = {FIELD + one.name for one in imported.columns} - {FIELD + one.name for one in study.columns}
        adopted = {row.id for row in study.failure_modes if row.first}
        unplaced = {row.new.id: row for row in self.rows}
        for own_id, source in sources.rows.items():
            if row := unplaced.pop(own_id if ids is None else ids.get(position(source), ""), None):
                row.source, row.old = source, self.old[own_id]
                row.new.texts |= {key: text for key, text in row.old.texts.items() if key in dropped}
                if row.new.id in adopted:
                    row.new.texts = _repeated_after(row.old, row.new, study.scale.codes) | row.new.texts
            else:
                self.gone.append((source, self.old[own_id]))
        self.shifts: dict[str, Shift] = {}
        self.wishes = Wishes(self.workbook)

    def fill(self) -> bytes:
        calculator = Calculator(self.workbook)
        writer = RowWriter(self.wishes, self.sources, self.notation, self.old, self.notes)
        plans = plan_sheets(self.workbook, self.sources, self.rows)
        self._make_room(plans)
        self._register()
        for row in self.rows:
            if row.source:
                writer.write(row.source, row.old, row.new)
        for name in self.shifts:
            self._add_rows(name, plans[name], writer)
        self._write_actions()
        self._write_header()
        remove_old_marks(self.wishes)
        Granter(self.wishes, calculator, self.notes).grant()
        self._mark_rows_at_end(plans)
        check_formula_results(self.workbook, writer.formula_results, self.notes)
        disputed = dissenting_ids(self.study)
        for row in self.rows:
            if row.source and row.new.id in disputed:
                self.notes.add_row("severity_dissent", row.source.sheet, row.source.first_row, row.new.id)
        for factor in self.notation.rescaled:
            self.notes.add("other_scale", factor.name)
        filled = self.workbook.package.to_bytes()
        if filled != self.workbook.package.original and self.workbook.package.linked(WORKBOOK, "pivotCacheDefinition"):
            self.notes.add("pivot_tables")
        return filled

    def _make_room(self, plans: dict[str, SheetPlan]) -> None:
        for name, plan in plans.items():
            if plan.rows:
                self.shifts[name] = insert_rows(self.workbook, name, plan.rows)
        for row in self.rows:
            row.source = row.source and move_source(row.source, self.shifts)
        self.gone = [(move_source(source, self.shifts), old) for source, old in self.gone]

    def _register(self) -> None:
        for row in self.rows:
            for key, place in every_place(row.source) if row.source else ():
                self.wishes.register(place, formulas_in(key))
        for source, old in self.gone:
            self.notes.add_row(
                "rows_emptied", source.sheet, source.first_row, quoted(old.get("cause") or old.get("name"))
            )
            for key, place in every_place(source):
                # The numbers of the rows below may be counted on from this one.
                if key != "id" or self.workbook.formula(place.cell) is None:
                    self.wishes.register(place, formulas_in(key), is_gone=True)

    def _add_rows(self, name: str, plan: SheetPlan, writer: RowWriter) -> None:
        """From the top down, since each may lengthen a merge that the one above has lengthened."""
        sheet, shift = self.sources.sheets[name], self.shifts[name]
        maker = LineMaker(self.wishes, name, sheet, severity_key(self.study.scale))
        roles = (*TITLE_ROLES.values(), *ACTION_DETAILS)
        action_columns = {column for role in roles for column in sheet.columns.get(role, ())}
        owners = {new: row for row in self.rows for new in [row.own_line, *row.further_lines]}
        for new in sorted(shift.places.keys() & owners.keys(), key=shift.places.__getitem__):
            row, line = owners[new], shift.places[new]
            if new is not row.own_line:
                maker.continue_merges(line, action_columns)
                continue
            source = maker.make_row(row, line, shift.row(new.model or 0))
            writer.write(source, row.old, row.new)
            self.notes.add_row("rows_at_end" if plan.obstacle else "rows_added", name, line, row.new.id)

    def _write_actions(self) -> None:
        writer = ActionWriter(self.wishes, self.sources, self.notes)
        for row in self.rows:
            name = action_sheet(row)
            if not row.action_lines and not same_actions(row.old.actions, row.new.actions):
                self.notes.add("no_column", Translatable("Actions"))
            made = (self.shifts[name].places[new] for new in [row.own_line, *row.further_lines] if new)
            for line in row.action_lines:
                number = next(made) if line.row is None else move_cell(Cell(name, line.row, 0), self.shifts).row
                writer.write(name, number, line)

    def _write_header(self) -> None:
        for key in self.imported.header | self.study.header:
            text = self.study.header.get(key, "")
            if same(text, self.imported.header.get(key, "")):
                continue
            if key not in self.sources.header:
                self.notes.add("no_column", phrase("%(field)s in the header", field=header_label(key)))
                continue
            place = move_place(self.sources.header[key], self.shifts)
            self.wishes.register(place, "free")
            self.wishes.write(place, as_date(self.sources.header_prefixes.get(key, "") + text))

    def _mark_rows_at_end(self, plans: dict[str, SheetPlan]) -> None:
        for name, plan in plans.items():
            if not plan.obstacle or not plan.rows:
                continue
            self.notes.reason = plan.obstacle
            left = min(min(columns) for columns in self.sources.sheets[name].columns.values() if columns)
            for new in plan.rows:
                cell = Cell(name, self.shifts[name].places[new], left)
                if new is plan.heading:
                    self.workbook.write(cell, HEADING)
                if new is plan.heading or new.model is not None:
                    self.workbook.mark(cell)
