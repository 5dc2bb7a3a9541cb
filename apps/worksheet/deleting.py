"""Deleting what rows share, and undoing that later. `losses.preview` says first what it takes along."""

from collections.abc import Sequence
from typing import TypedDict

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.models import Deletion, FailureMode
from apps.analysis.rows import DELETED, RESTORED, set_states
from apps.engine.errors import InputError
from apps.engine.fields import fold, quote
from apps.engine.study.documents import ColumnDocument
from apps.engine.study.items import item_text, path_of
from apps.engine.study.own_columns import parse_own_column
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Member
from apps.projects.size import check_size
from apps.worksheet.causes import give_effect
from apps.worksheet.effect_book import EffectBook
from apps.worksheet.effect_typing import NAME, type_own
from apps.worksheet.effects import RELINKED
from apps.worksheet.form_setup import class_index, column_index, insert_class, insert_column
from apps.worksheet.losses import ROW_KINDS, Target, effect_of, loss_of, node_of, rows_of
from apps.worksheet.outline import lies_under
from apps.worksheet.outline_editing import check_outline_size, entry_of, tree_of
from apps.worksheet.sheet import WorkingSheet, is_active, working_on

REMOVED = line("shared_deleted", gettext_noop("Deleted: %(kind_label)s"))
UNDONE = line("deletion_undone", gettext_noop("Brought back: %(kind_label)s"))

State = FailureMode.State


class Record(TypedDict, total=False):
    """What an undo needs. Rows and effects are given by their keys."""

    rows: list[str]
    outline: list[tuple[int, dict[str, str]]]  # each entry with its place
    links: dict[str, tuple[str, int]]  # by row: the effect, and its place among the row's
    effects: list[str]
    index: int  # of a column or a class
    column: ColumnDocument
    values: dict[str, str]  # by row


def delete(actor: Member, target: Target) -> Deletion:
    """Returns the record that `undo` takes, by its `number`. Ratings and actions are kept for that."""
    with working_on(actor) as sheet:
        rows = rows_of(sheet, target)
        loss = loss_of(sheet, target, rows)
        if target.kind in ROW_KINDS:
            record = _delete_rows(sheet, target, rows)
        elif target.kind == "effect":
            record = _remove_effect(sheet, target, rows)
        elif target.kind == "column":
            record = _delete_column(sheet, target.name, rows)
        else:
            record = _delete_class(sheet, target.name, rows)
        deletions = sheet.project.deletions
        deletion = deletions.create(
            number=deletions.count() + 1,
            kind=target.kind,
            name=loss.name,
            row_count=len(loss.rows),
            actor_name=actor.name,
            record=record,
        )
        if target.kind != "rows":
            sheet.note("", REMOVED(kind_label=Deletion.KINDS[target.kind]), before=loss.name)
    return deletion


def undo(actor: Member, number: int) -> Deletion:
    """Brings back what is still missing, and keeps what has been entered since. A second undo does nothing."""
    with working_on(actor) as sheet:
        deletion = sheet.project.deletions.filter(number=number).first()
        if deletion is None:
            raise InputError("number", _("There is no such deletion."))
        if deletion.undone_at:
            return deletion
        if deletion.kind in ROW_KINDS:
            _restore_rows(sheet, deletion.record)
        elif deletion.kind == "effect":
            _restore_effect(sheet, deletion.record)
        elif deletion.kind == "column":
            _restore_column(sheet, deletion.record)
        else:
            _restore_class(sheet, deletion.name, deletion.record)
        deletion.undone_at = timezone.now()
        deletion.save(update_fields=["undone_at"])
        if deletion.kind != "rows":
            sheet.note("", UNDONE(kind_label=Deletion.KINDS[deletion.kind]), after=deletion.name)
    return deletion


def _delete_rows(sheet: WorkingSheet, target: Target, rows: Sequence[FailureMode]) -> Record:
    tree = tree_of(sheet)
    set_states(rows, State.DELETED)
    for row in rows:
        sheet.note(row.key, DELETED, before=row.name)
    record: Record = {"rows": [row.key for row in rows], "outline": []}
    if target.kind in ("item", "function"):
        item, function = node_of(target)
        entries = sheet.structure.outline
        record["outline"] = [(index, entry) for index, entry in enumerate(entries) if lies_under(entry, item, function)]
        sheet.structure.outline = [entry for entry in entries if not lies_under(entry, item, function)]
        # The item above stays, also if only these rows named it.
        parent = tree.find(item if function else item_text(path_of(item)[:-1]))
        if parent and not tree_of(sheet).find(parent.item):
            sheet.structure.outline.append(entry_of(parent))
    return record


def _restore_rows(sheet: WorkingSheet, record: Record) -> None:
    rows = [sheet.rows[key] for key in record["rows"] if sheet.rows[key].state == State.DELETED]
    set_states(rows, State.ACTIVE)
    for row in rows:
        sheet.note(row.key, RESTORED, after=row.name)
    for index, entry in record["outline"]:
        if entry not in sheet.structure.outline:
            sheet.structure.outline.insert(index, entry)
    check_size(sheet.project)
    check_outline_size(sheet)


def _remove_effect(sheet: WorkingSheet, target: Target, rows: Sequence[FailureMode]) -> Record:
    book, meant = EffectBook(sheet), effect_of(sheet, target)
    links: dict[str, tuple[str, int]] = {}
    for row in rows:
        before = row.effect
        effect = meant or book.share(row)
        links[row.key] = (effect.key, row.effect_ids.index(effect.key))
        sheet.link(row, [key for key in row.effect_ids if key != effect.key])
        if not row.effect_ids:
            book.clear(row)
        if is_active(row):
            sheet.note(row.key, RELINKED, before, row.effect)
    keys = [meant.key] if meant else [key for key, _index in links.values()]
    in_use = {key for row in sheet.rows.values() for key in row.effect_ids}
    for key in set(keys) - in_use:
        sheet.effects[key].is_deleted = True
        sheet.mark(sheet.effects[key])
    return {"links": links, "effects": keys}


def _restore_effect(sheet: WorkingSheet, record: Record) -> None:
    for key in record["effects"]:
        sheet.effects[key].is_deleted = False
        sheet.mark(sheet.effects[key])
    book = EffectBook(sheet)
    for row_key, (key, index) in record["links"].items():
        row, effect = sheet.rows[row_key], sheet.effects[key]
        before = row.effect
        if not row.effect and book.severity(row):
            # The row has been rated since. That severity must not fall by the undo.
            type_own(book, row, NAME, effect.name)
        give_effect(book, row, effect, row.key, index)
        if is_active(row):
            sheet.note(row.key, RELINKED, before, row.effect)


def _delete_column(sheet: WorkingSheet, name: str, rows: Sequence[FailureMode]) -> Record:
    index = column_index(sheet.structure, name)
    values = {}
    for row in rows:
        values[row.key] = row.own_fields.pop(name)
        sheet.mark(row)
    return {"index": index, "column": sheet.structure.columns.pop(index), "values": values}


def _restore_column(sheet: WorkingSheet, record: Record) -> None:
    column = parse_own_column(record["column"], "")
    if any(fold(other["name"]) == fold(column.name) for other in sheet.structure.columns):
        raise Conflict(_("There is a column %s again. Rename that one first.") % quote(column.name))
    insert_column(sheet.structure, column, record["index"])
    for key, text in record["values"].items():
        sheet.rows[key].own_fields[column.name] = text
        sheet.mark(sheet.rows[key])


def _delete_class(sheet: WorkingSheet, name: str, rows: Sequence[FailureMode]) -> Record:
    index = class_index(sheet.structure, name)
    del sheet.structure.classes[index]
    for row in rows:
        row.special_class = ""
        sheet.mark(row)
    return {"index": index, "rows": [row.key for row in rows]}


def _restore_class(sheet: WorkingSheet, name: str, record: Record) -> None:
    spellings = {fold(other): other for other in sheet.structure.classes}
    if fold(name) not in spellings:
        insert_class(sheet.structure, name, record["index"])
    for row in (sheet.rows[key] for key in record["rows"]):
        row.special_class = row.special_class or spellings.get(fold(name), name)
        sheet.mark(row)
