"""What was typed on the control plan's page. A text that cannot be saved is handed back, never dropped."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from apps.analysis.cells import cell_text
from apps.analysis.models import FailureMode
from apps.analysis.rows import find_rows
from apps.engine.errors import InputError
from apps.engine.study.columns import PLAN_COLUMNS, Column
from apps.engine.study.rows import read_column_text
from apps.projects.changes import changing
from apps.projects.models import Member
from apps.worksheet.editing import Edit, edit_cells

# Before a field's name: the text that the page showed, so that only what was edited is saved.
SEEN = "seen:"


@dataclass(frozen=True)
class Refusal:
    edit: Edit
    reason: str


def field_name(column_key: str, row_id: str) -> str:
    return f"{column_key}:{row_id}"


def save_typed(actor: Member, data: Mapping[str, str]) -> dict[str, Refusal]:
    """Saves all that can be saved, and returns the rest by the field's name."""
    edits = [edit for column in PLAN_COLUMNS for edit in _edits(data, column)]
    if not edits:
        return {}
    with changing(actor.project):
        rows = find_rows(actor.project.failure_modes.active(), {edit.key for edit in edits})
        edits = [_from_stored(edit, rows[edit.key]) if edit.key in rows else edit for edit in edits]
        reasons = {edit: _fault(edit) if edit.key in rows else _("This row has been deleted.") for edit in edits}
        for clash in edit_cells(actor, [edit for edit in edits if not reasons[edit]]):
            said = _("Someone else has just changed this to “%(text)s”. Save again to replace it.")
            reasons[clash.edit] = said % {"text": clash.current}
    return {field_name(edit.field, edit.key): Refusal(edit, reason) for edit, reason in reasons.items() if reason}


def _edits(data: Mapping[str, str], column: Column) -> list[Edit]:
    prefix = field_name(column.key, "")
    cells = [(name, _lines(data[name]), _lines(data.get(SEEN + name, ""))) for name in data if name.startswith(prefix)]
    return [Edit(name.removeprefix(prefix), column.key, text, seen) for name, text, seen in cells if text != seen]


def _from_stored(edit: Edit, row: FailureMode) -> Edit:
    """A stored text that differs from the one seen only in its line breaks is no clash."""
    stored = cell_text(row, edit.field)
    return replace(edit, seen=stored) if _lines(stored) == edit.seen else edit


def _lines(text: str) -> str:
    """A browser sends every line break as two characters."""
    return text.replace("\r\n", "\n").strip()


def _fault(edit: Edit) -> str:
    try:
        read_column_text(edit.field, edit.text, "")
    except InputError as error:
        return error.message
    return ""
