"""What a team adds to the form: its header, its classes and its own columns. `deleting` deletes the last two."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.models import Structure
from apps.analysis.rows import WORKSHEET
from apps.engine.errors import InputError
from apps.engine.fields import fold, quote, read_cell_text
from apps.engine.limits import MAX_CHOICES, MAX_NAME_LENGTH
from apps.engine.study.own_columns import OwnColumn, header_label, parse_header, parse_own_column
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Member
from apps.worksheet.sheet import WorkingSheet, is_active, working_on

HEADER_CHANGED = line("header_changed", gettext_noop("Changed the header: %(column_label)s"))
CLASS_ADDED = line("class_added", gettext_noop("Added a class"))
CLASS_RENAMED = line("class_renamed", gettext_noop("Renamed a class"))
COLUMN_ADDED = line("column_added", gettext_noop("Added a column"))
COLUMN_CHANGED = line("column_changed", gettext_noop("Changed a column"))
COLUMNS_ORDERED = line("columns_ordered", gettext_noop("Changed the order of the columns"))
VALUE_DROPPED = line("value_dropped", gettext_noop("Cleared a deleted row's %(name)s, which no longer fits the column"))


def set_header(actor: Member, fields: Any) -> dict[str, str]:
    """Replaces the whole header. A field without a value is left out."""
    header = parse_header(fields, "")
    with changing(actor.project):
        structure = Structure.of(actor.project)
        before = dict(structure.header)
        for key in before | header:
            if before.get(key) != header.get(key):
                said = HEADER_CHANGED(column_label=header_label(key))
                record(actor, WORKSHEET, "", said, before.get(key), header.get(key))
        structure.header = list(header.items())
        structure.save()
    return header


def add_class(actor: Member, name: Any) -> str:
    with changing(actor.project):
        structure = Structure.of(actor.project)
        added = _read_class(name, structure.classes)
        insert_class(structure, added, len(structure.classes))
        structure.save()
        record(actor, WORKSHEET, "", CLASS_ADDED, after=added)
    return added


def rename_class(actor: Member, old: str, name: Any) -> str:
    """In all its rows."""
    with working_on(actor) as sheet:
        classes = sheet.structure.classes
        index = class_index(sheet.structure, old)
        classes[index] = _read_class(name, [other for other in classes if other != old])
        for row in sheet.rows.values():
            if fold(row.special_class) == fold(old):
                row.special_class = classes[index]
                sheet.mark(row)
        if classes[index] != old:
            sheet.note("", CLASS_RENAMED, old, classes[index])
    return classes[index]


def add_column(actor: Member, document: Any) -> OwnColumn:
    """`document` has a `name`, and may have a `kind` (text, number, date or choice) and `choices`."""
    column = parse_own_column(document, "")
    with changing(actor.project):
        structure = Structure.of(actor.project)
        insert_column(structure, column, len(structure.columns))
        structure.save()
        record(actor, WORKSHEET, "", COLUMN_ADDED, after=_described(column))
    return column


def change_column(actor: Member, name: str, changes: Mapping[str, Any]) -> OwnColumn:
    """Its `name`, `kind` or `choices`. It is refused, at that row, if a row's value would not fit."""
    with working_on(actor) as sheet:
        index = column_index(sheet.structure, name)
        old = parse_own_column(sheet.structure.columns.pop(index), "")
        column = parse_own_column(old.to_document() | dict(changes), "")
        insert_column(sheet.structure, column, index)
        if column != old:
            _convert_values(sheet, name, column)
            sheet.note("", COLUMN_CHANGED, _described(old), _described(column))
    return column


def move_column(actor: Member, name: str, index: int) -> None:
    """To that place among the own columns, counted from 0."""
    with changing(actor.project):
        structure = Structure.of(actor.project)
        before = _names(structure)
        column = structure.columns.pop(column_index(structure, name))
        structure.columns.insert(max(index, 0), column)
        structure.save()
        if _names(structure) != before:
            record(actor, WORKSHEET, "", COLUMNS_ORDERED, ", ".join(before), ", ".join(_names(structure)))


def column_index(structure: Structure, name: str) -> int:
    if name not in _names(structure):
        raise InputError("name", _("The project has no column %s of its own.") % quote(name))
    return _names(structure).index(name)


def class_index(structure: Structure, name: str) -> int:
    if name not in structure.classes:
        raise InputError("name", _("The project has no class %s.") % quote(name))
    return structure.classes.index(name)


def insert_column(structure: Structure, column: OwnColumn, index: int) -> None:
    if fold(column.name) in map(fold, _names(structure)):
        raise InputError("name", _("There is a column %s already.") % quote(column.name))
    structure.own_columns.add(column, "name")
    structure.columns.insert(index, column.to_document())


def insert_class(structure: Structure, name: str, index: int) -> None:
    if len(structure.classes) >= MAX_CHOICES:
        raise Conflict(_("A project has at most %d classes.") % MAX_CHOICES, "name")
    structure.classes.insert(index, name)


def _read_class(name: Any, others: Sequence[str]) -> str:
    text = read_cell_text(name, "name", MAX_NAME_LENGTH, required=True)
    if fold(text) in map(fold, others):
        raise InputError("name", _("There is a class %s already.") % quote(text))
    return text


def _convert_values(sheet: WorkingSheet, old_name: str, column: OwnColumn) -> None:
    for row in sheet.rows.values():
        if old_name not in row.own_fields:
            continue
        text = row.own_fields.pop(old_name)
        sheet.mark(row)
        try:
            row.own_fields[column.name] = column.read(text, f"{row.key}.fields.{old_name}")
        except InputError:
            if is_active(row):
                raise
            # Nobody can mend a deleted row, so the history keeps its value instead.
            sheet.note(row.key, VALUE_DROPPED(name=column.name), before=text)


def _names(structure: Structure) -> list[str]:
    return [column["name"] for column in structure.columns]


def _described(column: OwnColumn) -> str:
    return f"{column.name} ({', '.join(column.choices) or column.kind})"
