"""The steps of an update that change the header, the rows and their texts."""

from collections import defaultdict
from typing import Any

from apps.analysis.cells import OWN
from apps.analysis.models import FailureMode
from apps.analysis.rows import add_failure_modes, save_rows
from apps.engine.fields import fold
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, MODE_COLUMNS
from apps.exchange.updating.changes import Change
from apps.exchange.updating.comparison import MODE_KEYS
from apps.exchange.updating.version import Version
from apps.projects.keys import fresh_keys
from apps.projects.models import Member, Project
from apps.spreadsheets.original.values import FIELD, RowValues
from apps.worksheet.editing import Edit, edit_cells

EFFECT_KEYS = [column.key for column in EFFECT_COLUMNS]


def add_rows(actor: Member, file: Version, new_rows: list[RowValues], pairs: dict[str, str]) -> dict[str, str]:
    """Each goes below the row that it follows in the file. Returns their ids, by the file's."""
    if not new_rows:
        return {}
    stored = {row.key: row for row in actor.project.failure_modes.all()}
    new_ids = {row.id for row in new_rows}
    # A written id is kept if it is free. It must not be one that another new row is about to be given.
    fresh = fresh_keys("FM", [*stored, *file.written_ids.values()])
    groups: dict[str, list[RowValues]] = defaultdict(list)
    above = ""
    for id, row in file.rows.items():
        if id in new_ids:
            groups[above].append(row)
        elif pairs.get(id) in stored:
            above = pairs[id]
    ids = {}
    for above, rows in groups.items():
        for row in rows:
            written = file.written_ids.get(row.id)
            ids[row.id] = written if written and written not in stored else next(fresh)
        add_failure_modes(actor, [_entry(row, ids[row.id]) for row in rows], after=stored.get(above))
    return ids


def edit_texts(actor: Member, ours: Version, taken: list[Change], new_ids: list[str]) -> None:
    edits = []
    for change in taken:
        if change.part == "cell" and (field := _field(change, ours)):
            edits += [Edit(id, field, change.theirs) for id in [change.row, *_followers(change, ours, taken)]]
        elif change.part == "effect" and change.key == "effect" and not change.theirs:
            edits.append(Edit(change.row, "effect", ""))
    if edits:
        edit_cells(actor, edits)
    if any(row.mode for row in ours.rows.values()):
        moved = {edit.key for edit in edits if edit.field in MODE_KEYS}
        _share_modes(actor.project, ours, moved | set(new_ids))


def _entry(row: RowValues, id: str) -> dict[str, Any]:
    texts = {key: text for key, text in row.texts.items() if key in COLUMNS}
    fields = {key.removeprefix(FIELD): text for key, text in row.texts.items() if key.startswith(FIELD)}
    return {"id": id, **texts, "fields": fields}


def _field(change: Change, ours: Version) -> str:
    """Empty for what is no text of the row's own."""
    if change.key.startswith(FIELD):
        return OWN + change.key.removeprefix(FIELD)
    is_shared = change.key in EFFECT_KEYS and bool(ours.rows[change.row].effects)
    return change.key if change.key in COLUMNS and not is_shared else ""


def _followers(change: Change, ours: Version, taken: list[Change]) -> list[str]:
    """They follow only if no row of the failure mode has been held back by a conflict."""
    if not change.also:
        return []
    members = {id for id, row in ours.rows.items() if row.mode == ours.rows[change.row].mode}
    changed = {other.row for other in taken if other.key == change.key}
    return change.also if members <= changed.union(change.also) else []


def _share_modes(project: Project, ours: Version, moved: set[str]) -> None:
    """A new or reworded row joins the failure mode that reads the same. A mode that was reworded whole keeps its id."""
    rows = list(project.failure_modes.active())
    settled = {_wording(row): row for row in rows if row.mode and row.key not in moved}
    held = {row.mode for row in settled.values()}
    fresh = fresh_keys(
        "M", {*project.failure_modes.values_list("mode", flat=True), *(row.mode for row in ours.rows.values())}
    )
    changed = [row for row in rows if row.key in moved]
    for row in changed:
        first = settled.setdefault(_wording(row), row)
        if first is row:
            former = ours.rows[row.key].mode if row.key in ours.rows else ""
            row.mode = former if former and former not in held else next(fresh)
            held.add(row.mode)
        row.mode = first.mode
        for column in MODE_COLUMNS:
            setattr(row, column.attribute, column.of(first))
    save_rows(changed)


def _wording(row: FailureMode) -> tuple[str, ...]:
    return tuple(fold(column.of(row)) for column in MODE_COLUMNS)
