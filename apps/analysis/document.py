"""The stored FMEA as the parts of a study file that hold no rating."""

from collections.abc import Iterator
from typing import Any

from apps.analysis.models import FailureMode, Structure
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, MODE_COLUMNS, OUTLINE_COLUMNS
from apps.engine.study.documents import EffectDocument, RowDocument
from apps.engine.study.own_columns import DEFAULT_CLASSES
from apps.projects.models import Project


def structure_keys(structure: Structure) -> dict[str, Any]:
    """Only those that the project uses."""
    keys = {
        "header": dict(structure.header),
        "columns": [column.to_document() for column in structure.own_columns.by_name.values()],
        "outline": [_in_order(entry, OUTLINE_COLUMNS) for entry in structure.outline],
    }
    classes = {} if tuple(structure.classes) == DEFAULT_CLASSES else {"classes": structure.classes}
    return {key: value for key, value in keys.items() if value} | classes


def effect_entries(project: Project) -> dict[int, EffectDocument]:
    """By primary key."""
    stored = project.effects.active().values_list("pk", "key", "name", "texts")
    entries: dict[int, Any] = {
        pk: {"id": key, "name": name, **_in_order(texts, EFFECT_COLUMNS)} for pk, key, name, texts in stored
    }
    return entries


def row_entries(project: Project, structure: Structure) -> Iterator[tuple[int, RowDocument]]:
    """Each active row's primary key and entry, in order."""
    own_names = [column["name"] for column in structure.columns]
    mode_texts: dict[str, list[str]] = {}
    stored = project.failure_modes.active().values_list(
        "pk", "key", "mode", "effect_ids", "own_fields", *FailureMode.TEXT_FIELDS
    )
    for pk, key, mode, effect_ids, own_fields, *texts in stored:
        entry: Any = {"id": key} | {column: text for column, text in zip(COLUMNS, texts, strict=True) if text}
        if mode:
            shared = [entry.get(column.key, "") for column in MODE_COLUMNS]
            # A row that was restored after its mode had changed stands alone.
            if mode_texts.setdefault(mode, shared) == shared:
                entry["mode"] = mode
        if effect_ids:
            entry["effect_ids"] = effect_ids
        if fields := {name: own_fields[name] for name in own_names if name in own_fields}:
            entry["fields"] = fields
        yield pk, entry


def _in_order(texts: dict[str, str], columns: list[Any]) -> dict[str, str]:
    return {column.key: texts[column.key] for column in columns if texts.get(column.key)}
