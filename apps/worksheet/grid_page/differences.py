"""What a change did to the worksheet's texts, links, order and outline, found by looking before and after."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, TypedDict

from apps.analysis.models import FailureMode, Structure
from apps.analysis.rows import KEYS_PER_QUERY
from apps.engine.study.columns import COLUMNS
from apps.projects.models import Project
from apps.ratings.moving import STORES

ROW_FIELDS = ("state", "mode", "effect_ids", "own_fields", *FailureMode.TEXT_FIELDS)
EFFECT_FIELDS = ("name", "texts", "is_deleted")
STRUCTURE_FIELDS = ("outline", "columns")
# A row with effects only repeats these.
REPEATED = [column.attribute for column in COLUMNS.values() if column.level == "effect"]

Values = dict[str, Any]
# By field: its value before, and after.
Pairs = dict[str, list[Any]]


class Difference(TypedDict):
    rows: dict[str, Pairs]
    effects: dict[str, Pairs]
    structure: Pairs
    # The rows that changed places, in the order that they had.
    order: list[str]
    # For each row that gave up a severity of its own: the effect that now holds it, or "" if it had none.
    severities: dict[str, str]


@dataclass(frozen=True)
class Snapshot:
    rows: dict[str, Values]
    effects: dict[str, Values]
    structure: Values
    # The rows that have votes or decisions on a severity of their own.
    rated: set[str]

    @classmethod
    def of_rows(cls, project: Project, keys: Collection[str]) -> "Snapshot":
        """Enough for a change to cells that no other row shares."""
        rows = project.failure_modes.filter(key__in=keys).values("key", *ROW_FIELDS)
        return cls({row.pop("key"): without_repeats(row) for row in rows}, effects={}, structure={}, rated=set())

    @classmethod
    def of(cls, project: Project, only: Collection[str] | None = None) -> "Snapshot":
        if only is not None and len(only) <= KEYS_PER_QUERY:
            return cls.of_rows(project, only)
        structure = Structure.of(project)
        rows = project.failure_modes.values("key", *ROW_FIELDS)
        return cls(
            rows={row.pop("key"): without_repeats(row) for row in rows},
            effects={effect.pop("key"): effect for effect in project.effects.values("key", *EFFECT_FIELDS)},
            structure={name: getattr(structure, name) for name in STRUCTURE_FIELDS},
            rated=_with_own_severity(project),
        )


def without_repeats(row: Values) -> Values:
    return row | dict.fromkeys(REPEATED, "") if row["effect_ids"] else row


def difference(before: Snapshot, after: Snapshot) -> Difference:
    """What was not there before counts as having been deleted."""
    linked = [key for key, row in before.rows.items() if after.rows[key]["effect_ids"] and not row["effect_ids"]]
    moved = before.rated - after.rated
    return Difference(
        rows=_changed(before.rows, after.rows, {"state": FailureMode.State.DELETED.value}),
        effects=_changed(before.effects, after.effects, {"is_deleted": True}),
        structure=_pairs(before.structure, after.structure),
        order=_reordered(list(before.rows), [key for key in after.rows if key in before.rows]),
        severities={key: after.rows[key]["effect_ids"][0] if key in moved else "" for key in linked},
    )


def _changed(before: dict[str, Values], after: dict[str, Values], absent: Values) -> dict[str, Pairs]:
    changed = (key for key, values in after.items() if values != before.get(key))
    return {key: pairs for key in changed if (pairs := _pairs(before.get(key, absent), after[key]))}


def _pairs(before: Values, after: Values) -> Pairs:
    return {name: [value, after[name]] for name, value in before.items() if value != after[name]}


def _reordered(before: list[str], after: list[str]) -> list[str]:
    places = [place for place, (old, new) in enumerate(zip(before, after, strict=True)) if old != new]
    return before[places[0] : places[-1] + 1] if places else []


def _with_own_severity(project: Project) -> set[str]:
    severity = project.scale.severity
    if severity is None:
        return set()
    keys = dict(project.failure_modes.values_list("pk", "key"))
    rated: set[str] = set()
    for store in STORES:
        records = store.objects.filter(failure_mode__project=project, factor=severity.code)
        rated.update(keys[pk] for pk in records.values_list("failure_mode", flat=True).order_by().distinct())
    return rated
