"""The stored FMEA as the parts of a study file that hold no rating."""

from collections.abc import Iterator
from typing import Any

from apps.analysis.models import FailureMode, Structure
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, MODE_COLUMNS, OUTLINE_COLUMNS
from apps.engine.study.documents import EffectDocument, RowDocument
from apps.engine.study.own_columns import DEFAULT_CLASSES
from apps.projects.models import Project
from apps.projects.remembering import reread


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
    """By primary key. The entries are shared between requests, so never change one."""
    return dict(reread(project, project.effects.active().values_list("pk", "key", "name", "texts"), _effect))


def row_entries(project: Project, structure: Structure) -> Iterator[tuple[int, RowDocument]]:
    """Each active row's primary key and entry, in order. They are shared likewise."""
    own_names = [column["name"] for column in structure.columns]
    mode_texts: dict[str, list[str]] = {}
    parts = ("pk", "key", "mode", "effect_ids", "own_fields", "first", "first_undecided", "given_for")
    stored = project.failure_modes.active().values_list(*parts, *FailureMode.TEXT_FIELDS)
    rows: list[Any] = reread(project, stored, _row)
    for pk, entry, shared, own_fields in rows:
        # A row that was restored after its mode had changed stands alone.
        if "mode" in entry and mode_texts.setdefault(entry["mode"], shared) != shared:
            entry = {key: value for key, value in entry.items() if key != "mode"}
        if own_fields and (fields := {name: own_fields[name] for name in own_names if name in own_fields}):
            entry = entry | {"fields": fields}
        yield pk, entry


def _effect(pk: int, key: str, name: str, texts: dict[str, str]) -> tuple[int, Any]:
    return pk, {"id": key, "name": name, **_in_order(texts, EFFECT_COLUMNS)}


def _row(
    pk: int,
    key: str,
    mode: str,
    effect_ids: list[str],
    own_fields: dict[str, str],
    first: dict[str, str],
    first_undecided: list[str],
    given_for: dict[str, dict[str, str]],
    *texts: str,
) -> Any:
    entry: Any = {"id": key} | {column: text for column, text in zip(COLUMNS, texts, strict=True) if text}
    if mode:
        entry["mode"] = mode
    if effect_ids:
        entry["effect_ids"] = effect_ids
    if first:
        # PostgreSQL hands JSON back in its own order.
        entry["first"] = dict(sorted(first.items()))
    if first_undecided:
        entry["first_undecided"] = sorted(first_undecided)
    if reasons := sorted(reason for reason, terms in given_for.items() if terms and reason in entry):
        entry["given_for"] = {reason: dict(sorted(given_for[reason].items())) for reason in reasons}
    return pk, entry, [entry.get(column.key, "") for column in MODE_COLUMNS], own_fields


def _in_order(texts: dict[str, str], columns: list[Any]) -> dict[str, str]:
    return {column.key: texts[column.key] for column in columns if texts.get(column.key)}
