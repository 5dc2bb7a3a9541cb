"""A row's cells as text: the declared columns by their keys, and the project's own as "fields.NAME"."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode, Structure
from apps.engine.errors import InputError
from apps.engine.fields import quote, read_mapping, within
from apps.engine.study.columns import COLUMNS
from apps.engine.study.items import check_depth
from apps.engine.study.own_columns import read_listed
from apps.engine.study.rows import read_column_text
from apps.projects.models import Project

OWN = "fields."


def field_label(field: str) -> str:
    return field.removeprefix(OWN) if field.startswith(OWN) else COLUMNS[field].label.lower()


def cell_text(row: FailureMode, field: str) -> str:
    if field.startswith(OWN):
        return row.own_fields.get(field.removeprefix(OWN), "")
    return COLUMNS[field].of(row)


def set_cell_text(row: FailureMode, field: str, text: str) -> None:
    if field.startswith(OWN):
        fields = row.own_fields | {field.removeprefix(OWN): text}
        row.own_fields = {name: value for name, value in fields.items() if value}
    else:
        setattr(row, COLUMNS[field].attribute, text)


class CellReader:
    """Checks texts against the project's classes and columns."""

    def __init__(self, project: Project) -> None:
        structure = Structure.of(project)
        self.classes = structure.classes
        self.own_columns = structure.own_columns.by_name

    def read(self, field: str, value: Any, place: str) -> str:
        if field.startswith(OWN):
            name = field.removeprefix(OWN)
            if name not in self.own_columns:
                raise InputError(place, _("The project has no column %s of its own.") % quote(name))
            return self.own_columns[name].read(value, place)
        if field not in COLUMNS:
            raise InputError(place, _("This is not a text column of the worksheet."))
        text = read_column_text(field, value, place)
        if field == "item":
            check_depth(text, place)
        if field == "class" and text:
            return read_listed(text, place, self.classes, _("one of the project's classes"))
        return text

    def read_row(self, entry: Mapping[str, Any], place: str) -> dict[str, Any]:
        """An entry as in the study file, as the fields of a new row."""
        values: dict[str, Any] = {
            column.attribute: self.read(key, entry.get(key), within(place, key)) for key, column in COLUMNS.items()
        }
        at = within(place, "fields")
        given = read_mapping(entry.get("fields"), at)
        own = {name: self.read(OWN + name, value, within(at, name)) for name, value in given.items()}
        return values | {"own_fields": {name: text for name, text in own.items() if text}}
