"""Editing as the pages do it: a text that rows share changes in all of them. No severity falls by it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.cells import CellReader, cell_text, field_label, set_cell_text
from apps.analysis.models import Effect, FailureMode
from apps.engine.errors import InputError
from apps.projects.changes import changing
from apps.projects.history import line
from apps.projects.models import Member
from apps.worksheet import effect_typing, renaming
from apps.worksheet.editing import CHANGED, CLASHED, Clash, Edit, edit_cells
from apps.worksheet.effect_book import EffectBook
from apps.worksheet.sharing import Scope, is_beside, is_of_effect, is_shared, meant_effect, sharers, spreads
from apps.worksheet.sheet import WorkingSheet, active_keys, mode_wording, working_on

CHANGED_IN_ROWS = line("shared_cell_changed", gettext_noop("Changed the %(column_label)s in %(count)d rows"))


@dataclass(frozen=True)
class SharedEdit(Edit):
    scope: Scope = "all"
    # Which effect is meant, where the row has several. `text` and `seen` are then that effect's alone.
    effect: str | None = None


@dataclass
class Edited:
    clashes: list[Clash] = field(default_factory=list)
    # The ids of the rows whose cell changed. Those that only refer to a renamed item or function are not listed.
    rows: set[str] = field(default_factory=set)


def edit_shared(actor: Member, edits: Sequence[SharedEdit]) -> Edited:
    """Takes edits of any text column, in order. One that clashes is handed back, as by `editing.edit_cells`.

    An item takes its sub-items, the outline and the references to it along. Clearing an item, a function or an effect
    reaches no further than the failure mode: to remove one everywhere, delete it. A typed effect links to one that
    reads the same if the row has no severity yet, or an equal one.
    """
    own = [edit for edit in edits if not is_shared(edit.field)]
    shared = [edit for edit in edits if is_shared(edit.field)]
    edited = Edited()
    with changing(actor.project):
        if shared:
            with working_on(actor) as sheet:
                _Editor(sheet, edited).apply_all(shared)
        if own:
            edited.clashes += edit_cells(actor, own)
            edited.rows.update(edit.key for edit in own)
    return edited


class _Editor:
    def __init__(self, sheet: WorkingSheet, edited: Edited) -> None:
        self.sheet = sheet
        self.edited = edited
        self.reader = CellReader(sheet.project)
        # By row, column and effect: the text that this batch has written, and the row in which it was typed.
        self.written: dict[tuple[str, str, str | None], tuple[str, str]] = {}
        self.loosened: dict[str, FailureMode] = {}

    @cached_property
    def book(self) -> EffectBook:
        return EffectBook(self.sheet)

    @cached_property
    def steps(self) -> dict[str, str]:
        return self.sheet.steps()

    def apply_all(self, edits: Sequence[SharedEdit]) -> None:
        places = [edit.field if len(edits) == 1 else f"{edit.key}.{edit.field}" for edit in edits]
        # Clashes are judged before anything changes, or one edit would clash with another of the same batch.
        wanted = [(edit, place) for edit, place in zip(edits, places, strict=True) if self._is_due(edit, place)]
        for edit, place in wanted:
            self._apply(edit, place)
        self._rejoin_modes()

    def _is_due(self, edit: SharedEdit, place: str) -> bool:
        row = self.sheet.row(edit.key, place)
        is_gone = edit.effect is not None and edit.seen is not None and edit.effect not in row.effect_ids
        current = cell_text(row, edit.field)
        if edit.effect and not is_gone and (effect := meant_effect(self.sheet, row, edit.field, edit.effect, place)):
            current = effect_typing.effect_text(effect, edit.field)
        if edit.text == current or (text := self.reader.read(edit.field, edit.text, place)) == current:
            return False
        if is_gone or (edit.seen is not None and edit.seen.strip() != current):
            self.edited.clashes.append(Clash(edit, current))
            self.sheet.note(row.key, CLASHED(column_label=field_label(edit.field)), after=text)
            return False
        return True

    def _apply(self, edit: SharedEdit, place: str) -> None:
        row = self.sheet.rows[edit.key]
        text = self.reader.read(edit.field, edit.text, place)
        if self._is_written(edit, row, text, place):
            return
        effect = meant_effect(self.sheet, row, edit.field, edit.effect, place)
        before = effect_typing.effect_text(effect, edit.field) if effect else cell_text(row, edit.field)
        if text == before:
            return
        is_clearing = not text and edit.field in ("item", "function", "effect")
        scope: Scope = "mode" if is_clearing and edit.scope == "all" else edit.scope
        rows = sharers(self.sheet, row, edit.field, scope, effect)
        holders = [other for other in rows if effect or cell_text(other, edit.field) == before]
        # A row can have come to share the text by an earlier edit, as when two names are swapped.
        holders = [other for other in holders if not self._is_written(edit, other, text, place)]
        if is_of_effect(edit.field):
            self._write_effect(rows, effect, edit.field, text, place)
        elif scope == "all" and spreads(row, edit.field):
            self._write_everywhere(row, rows, edit.field, text, place)
        else:
            self._write_mode(row, rows, edit.field, text)
        for other in holders:
            self.written[other.key, edit.field, edit.effect] = (text, row.key)
        self._note(row, active_keys(rows), edit.field, before, text)

    def _is_written(self, edit: SharedEdit, row: FailureMode, text: str, place: str) -> bool:
        written, source = self.written.get((row.key, edit.field, edit.effect), (None, edit.key))
        if source != edit.key and written != text:
            message = _("This row shares the text with %s, which is given another one here. Nothing was saved.")
            raise InputError(place, message % source)
        return written == text

    def _write_effect(self, rows: list[FailureMode], effect: Effect | None, key: str, text: str, place: str) -> None:
        if effect is None:
            for row in rows:
                if not row.effect_ids:
                    effect_typing.type_own(self.book, row, key, text)
        elif text or key != effect_typing.NAME:
            effect_typing.type_shared(self.book, effect, rows, key, text)
        elif any(len(row.effect_ids) > 1 for row in rows):
            raise InputError(place, _("One of several effects cannot be left blank. Remove it instead."))
        else:
            effect_typing.blank_out(self.book, effect, rows)

    def _write_everywhere(self, row: FailureMode, rows: list[FailureMode], key: str, text: str, place: str) -> None:
        if key == "item":
            renaming.move_item(self.sheet, row.item, text, place)
        elif key == "function":
            renaming.move_function(self.sheet, (row.item, row.function), (row.item, text))
        else:
            for entry in renaming.outline_entries(self.sheet):
                if is_beside(row, key, entry):
                    entry[key] = text
            self._set(rows, key, text)

    def _write_mode(self, row: FailureMode, rows: list[FailureMode], key: str, text: str) -> None:
        if row.mode and len(rows) == 1:
            self.loosened[row.key] = row
        if len(rows) < len(self.sheet.causes(row)):
            self.sheet.start_mode(row)
        if key == "item" and (row.key, "step", None) not in self.written:
            self._set(rows, "step", self.steps.get(text, row.step))
        self._set(rows, key, text)

    def _set(self, rows: list[FailureMode], key: str, text: str) -> None:
        for row in rows:
            set_cell_text(row, key, text)
            self.sheet.mark(row)

    def _rejoin_modes(self) -> None:
        """A single row that now reads like another failure mode is a cause of it. So an undo puts it back."""
        if not self.loosened:
            return
        settled = (row for row in self.sheet.active_rows() if row.mode and row.key not in self.loosened)
        modes = {mode_wording(row): row for row in settled}
        for row in self.loosened.values():
            first = modes.setdefault(mode_wording(row), row)
            if first is not row:
                self.sheet.join_mode(row, first)

    def _note(self, row: FailureMode, keys: list[str], key: str, before: str, after: str) -> None:
        label = field_label(key)
        said = CHANGED_IN_ROWS(column_label=label, count=len(keys)) if len(keys) > 1 else CHANGED(column_label=label)
        self.sheet.note(row.key, said, before, after)
        self.edited.rows.update(keys)
