"""All of a project's rows as models, for a change that may reach any of them."""

from typing import Any

import orjson
from django.db.models.base import ModelState

from apps.analysis.models import FailureMode
from apps.projects.models import Project
from apps.projects.remembering import reread

FIELDS = [field.attname for field in FailureMode._meta.fields]


def all_rows(project: Project) -> list[FailureMode]:
    """As `project.failure_modes.all()`, in a third of the time. They are the caller's to change."""
    stored = project.failure_modes.values_list(*FIELDS)
    database = stored.db
    rows = []
    for values, json_values in reread(project, stored, _by_field):
        row = FailureMode.__new__(FailureMode)
        vars(row).update(values, **orjson.loads(json_values))
        row._state = state = ModelState()
        state.db, state.adding = database, False
        state.fields_cache["project"] = project
        rows.append(row)
    return rows


def _by_field(*stored: Any) -> tuple[dict[str, Any], str]:
    """Each row gets lists and dictionaries of its own."""
    values = dict(zip(FIELDS, stored, strict=True))
    mutable = {name: value for name, value in values.items() if isinstance(value, list | dict)}
    return values, orjson.dumps(mutable).decode()
