"""Editing a row's own cells. A text that it shared with other rows becomes its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_noop

from apps.analysis.cells import CellReader, cell_text, field_label, set_cell_text
from apps.analysis.models import FailureMode
from apps.analysis.rows import WORKSHEET, require_rows, save_rows
from apps.engine.study.columns import COLUMNS, MODE_COLUMNS, REASON_COLUMNS, Column
from apps.projects.changes import changing, event, record
from apps.projects.history import line
from apps.projects.models import Event, Member
from apps.worksheet.effects import detach
from apps.worksheet.reasons import note_grounds

CHANGED = line("cell_changed", gettext_noop("Changed the %(column_label)s"))
CONFIRMED = line("reason_confirmed", gettext_noop("Confirmed a reason for the present ratings"))
CLASHED = line(
    "cell_clashed", gettext_noop("Wrote a %(column_label)s that was not applied, as someone else had just changed it")
)


@dataclass(frozen=True)
class Edit:
    key: str
    field: str
    text: str
    # The text that the editor started from. None overwrites whatever is there.
    seen: str | None = None


@dataclass(frozen=True)
class Clash:
    """An edit that was not applied, because someone else had changed the cell."""

    edit: Edit
    current: str


def edit_cells(actor: Member, edits: Sequence[Edit]) -> list[Clash]:
    """Applies the edits that do not clash. A clashing text is kept in the history, and handed back."""
    clashes, events, edited, reasons = [], [], {}, []
    with changing(actor.project):
        keys = [edit.key for edit in edits]
        rows = {row.key: row for row in require_rows(actor.project.failure_modes.active(), keys, "")}
        reader = CellReader(actor.project)
        for edit in edits:
            row, place = rows[edit.key], edit.field if len(edits) == 1 else f"{edit.key}.{edit.field}"
            if edit.field in COLUMNS and edit.text == cell_text(row, edit.field):
                continue
            text = reader.read(edit.field, edit.text, place)
            current, label = cell_text(row, edit.field), field_label(edit.field)
            if text == current:
                continue
            if edit.seen is not None and edit.seen.strip() != current:
                clashes.append(Clash(edit, current))
                events.append(event(actor, WORKSHEET, row.key, CLASHED(column_label=label), after=text))
                continue
            _stop_sharing(actor, row, edit.field)
            set_cell_text(row, edit.field, text)
            edited[row.key] = row
            if COLUMNS.get(edit.field) in REASON_COLUMNS:
                reasons.append((row, edit.field))
            events.append(event(actor, WORKSHEET, row.key, CHANGED(column_label=label), current, text))
        save_rows(edited.values())
        note_grounds(actor.project, reasons)
        Event.objects.bulk_create(events)
    return clashes


def give_reason(actor: Member, row: FailureMode, column: Column, text: str) -> None:
    """Unlike in `edit_cells`, the same text again confirms the reason for the present ratings."""
    with changing(actor.project):
        edit_cells(actor, [Edit(row.key, column.key, text)])
        row.refresh_from_db()
        if note_grounds(actor.project, [(row, column.key)]):
            record(actor, WORKSHEET, row.key, CONFIRMED, after=column.of(row))


def _stop_sharing(actor: Member, row: FailureMode, field: str) -> None:
    column = COLUMNS.get(field)
    if column in MODE_COLUMNS:
        row.mode = ""
    elif column and column.level == "effect" and row.effect_ids:
        detach(actor, row)
