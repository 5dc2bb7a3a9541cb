"""Release 1.0 ignored the keys that it did not know, so a hand-written file may hold notes under today's keys.

Such a note is told by its shape, and is still ignored. None of these keys can change a score.
"""

from collections.abc import Callable, Mapping
from typing import Any

from apps.engine.fields import Ignored, fold, resembled, within
from apps.engine.limits import MAX_CODE_LENGTH
from apps.engine.study import documents
from apps.engine.study.action_checks import EFFECTIVENESS, NO_CHECK
from apps.engine.study.columns import COLUMNS

Fits = Callable[[Any], bool]


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_cell(value: Any) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool)


def _is_cells_by_name(value: Any) -> bool:
    return isinstance(value, dict) and all(cell is None or _is_cell(cell) for cell in value.values())


def _is_list_of_cells(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_cell, value))


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)


LATER_STUDY_KEYS: dict[str, Fits] = {
    "header": _is_cells_by_name,
    "method": lambda value: _is_text(value) and len(value) <= MAX_CODE_LENGTH,
    "classes": _is_list_of_cells,
    "columns": _is_list_of_objects,
    "outline": _is_list_of_objects,
    "effects": _is_list_of_objects,
    "waivers": lambda value: _is_list_of_objects(value) and any("code" in map(fold, entry) for entry in value),
}
LATER_ROW_KEYS: dict[str, Fits] = {
    **{key: _is_text for key, column in COLUMNS.items() if not column.basic},
    "step": _is_cell,
    "class": _is_cell,
    "sample_size": _is_cell,
    "mode": _is_cell,
    "fields": _is_cells_by_name,
    "challenged": lambda value: isinstance(value, bool),
    "first": _is_cells_by_name,
    "first_undecided": _is_list_of_cells,
    "given_for": lambda value: isinstance(value, dict) and all(map(_is_cells_by_name, value.values())),
}
LATER_ACTION_KEYS: dict[str, Fits] = {
    **dict.fromkeys(("completed", *NO_CHECK), _is_text),
    "effectiveness": lambda value: value in EFFECTIVENESS,
}


def without_own_notes(document: dict[str, Any], ignored: Ignored) -> dict[str, Any]:
    """A file whose rows share effects was written for a later release, and is left as it is."""
    rows = _objects(document, "failure_modes")
    if any("effect_ids" in map(fold, row) for row in rows):
        return document
    study = _without(document, "", documents.StudyDocument, LATER_STUDY_KEYS, ignored)
    cleaned = [_row(row, f"failure_modes[{index}]", ignored) for index, row in enumerate(rows)]
    return _replaced(study, "failure_modes", cleaned)


def _row(row: dict[str, Any], place: str, ignored: Ignored) -> dict[str, Any]:
    actions = [
        _without(action, f"{place}.actions[{index}]", documents.ActionDocument, LATER_ACTION_KEYS, ignored)
        for index, action in enumerate(_objects(row, "actions"))
    ]
    return _replaced(_without(row, place, documents.RowDocument, LATER_ROW_KEYS, ignored), "actions", actions)


def _without(
    entry: dict[str, Any], place: str, shape: Any, later: Mapping[str, Fits], ignored: Ignored
) -> dict[str, Any]:
    known = documents.keys_of(shape)
    kept = {}
    for written, value in entry.items():
        key = fold(written)
        has_other_shape = key in later and value is not None and not later[key](value)
        only_resembles = key not in known and resembled(key, known) in later
        if has_other_shape or only_resembles:
            ignored.add(key, within(place, written))
        else:
            kept[written] = value
    return kept


def _objects(entry: dict[str, Any], key: str) -> list[dict[str, Any]]:
    value = next((value for written, value in entry.items() if fold(written) == key), None)
    return value if value and _is_list_of_objects(value) else []


def _replaced(entry: dict[str, Any], key: str, objects: list[dict[str, Any]]) -> dict[str, Any]:
    return {written: objects if objects and fold(written) == key else value for written, value in entry.items()}
