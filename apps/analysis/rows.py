"""Adding, editing, ordering and deleting failure modes."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode, FailureModeQuerySet
from apps.engine.errors import InputError
from apps.engine.fields import quote, read_id, read_text, within
from apps.engine.limits import MAX_ID_LENGTH
from apps.projects.changes import changing, event, record
from apps.projects.errors import Conflict
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project
from apps.projects.size import check_size

State = FailureMode.State
WORKSHEET = Event.Area.WORKSHEET
MAX_OPEN_PROPOSALS = 50
# SQLite takes only so many parameters.
KEYS_PER_QUERY = 500


@dataclass(frozen=True)
class Edit:
    key: str
    field: str
    text: str
    # The text that the editor started from. None overwrites whatever is there.
    seen: str | None = None


@dataclass(frozen=True)
class Clash:
    """An edit that was not applied, because someone else had changed the cell."""

    edit: Edit
    current: str


def field_label(field: str) -> str:
    return "failure mode" if field == "name" else field.replace("_", " ")


def find_rows(rows: FailureModeQuerySet, keys: Collection[str]) -> dict[str, FailureMode]:
    """The rows with these keys; a key that none has is left out."""
    candidates = rows.filter(key__in=keys) if len(keys) <= KEYS_PER_QUERY else rows
    wanted = set(keys)
    return {row.key: row for row in candidates if row.key in wanted}


def require_rows(rows: FailureModeQuerySet, keys: Sequence[str], place: str) -> list[FailureMode]:
    found = find_rows(rows, [read_id(key, place) for key in keys])
    for key in keys:
        if key not in found:
            raise InputError(place, _("The worksheet has no failure mode %s.") % quote(key))
    return [found[key] for key in dict.fromkeys(keys)]


def add_failure_modes(
    actor: Member, entries: Sequence[Mapping[str, Any]], *, after: FailureMode | None = None, place: str = ""
) -> list[FailureMode]:
    """Each entry has text fields, and may have an `id` and a `draft_key`. They go below `after`, or else at the end."""
    with changing(actor.project):
        rows = _create_rows(actor.project, entries, after, place)
        Event.objects.bulk_create(event(actor, WORKSHEET, row.key, "Added", after=row.name) for row in rows)
        check_size(actor.project)
    return rows


def propose_failure_mode(member: Member, entry: Mapping[str, Any]) -> FailureMode:
    with changing(member.project):
        waiting = member.project.failure_modes.proposed().filter(proposed_by=member)
        if twin := waiting.filter(**_read_texts(entry, "")).first():
            return twin
        if waiting.count() >= MAX_OPEN_PROPOSALS:
            raise Conflict(_("You have %d proposals waiting. Let the facilitator catch up.") % MAX_OPEN_PROPOSALS)
        [row] = _create_rows(member.project, [entry], None, "", state=State.PROPOSED, proposed_by=member)
        record(member, WORKSHEET, row.key, "Proposed", after=row.name)
    return row


def edit_cells(actor: Member, edits: Sequence[Edit]) -> list[Clash]:
    """Applies the edits that do not clash. A clashing text is kept in the history, and handed back."""
    clashes, events, edited = [], [], {}
    with changing(actor.project):
        keys = [edit.key for edit in edits]
        rows = {row.key: row for row in require_rows(actor.project.failure_modes.active(), keys, "")}
        for edit in edits:
            row, label = rows[edit.key], field_label(edit.field)
            text = _read_field(edit.field, edit.text, edit.field if len(edits) == 1 else f"{edit.key}.{edit.field}")
            current = getattr(row, edit.field)
            if text == current:
                continue
            if edit.seen is not None and edit.seen.strip() != current:
                clashes.append(Clash(edit, current))
                summary = f"Wrote a {label} that was not applied, as someone else had just changed it"
                events.append(event(actor, WORKSHEET, row.key, summary, after=text))
            else:
                setattr(row, edit.field, text)
                edited[row.key] = row
                events.append(event(actor, WORKSHEET, row.key, f"Changed the {label}", current, text))
        _save_all(edited.values(), FailureMode.TEXT_FIELDS)
        Event.objects.bulk_create(events)
    return clashes


def duplicate_failure_mode(actor: Member, row: FailureMode) -> FailureMode:
    """The copy has the texts, but no ratings or actions."""
    return add_failure_modes(actor, [{field: getattr(row, field) for field in FailureMode.TEXT_FIELDS}], after=row)[0]


def move_failure_mode(actor: Member, row: FailureMode, after: FailureMode | None) -> None:
    """None moves it to the top."""
    with changing(actor.project):
        position = _make_room(actor.project, _position_of(after) if after else 0, 1)
        FailureMode.objects.filter(pk=row.pk).update(position=position)
        record(actor, WORKSHEET, row.key, f"Moved below {after.key}" if after else "Moved to the top")


def delete_failure_mode(actor: Member, row: FailureMode) -> None:
    """Also declines a proposal. The row keeps its ratings and actions, for `restore_failure_mode`."""
    with changing(actor.project):
        if _set_state(row, State.DELETED):
            record(actor, WORKSHEET, row.key, "Deleted", before=row.name)


def restore_failure_mode(actor: Member, row: FailureMode, summary: str = "Restored") -> None:
    with changing(actor.project):
        if _set_state(row, State.ACTIVE):
            record(actor, WORKSHEET, row.key, summary, after=row.name)
        check_size(actor.project)


def _create_rows(
    project: Project, entries: Sequence[Mapping[str, Any]], after: FailureMode | None, place: str, **extra: Any
) -> list[FailureMode]:
    existing = dict(project.failure_modes.values_list("key", "position"))
    taken = set(existing)
    fresh = (key for key in fresh_keys("FM", existing) if key not in taken)
    start = _make_room(project, existing[after.key], len(entries)) if after else max(existing.values(), default=0) + 1
    rows = []
    for index, entry in enumerate(entries):
        at = f"{place}[{index}]" if place else ""
        key = next(fresh) if entry.get("id") is None else read_id(entry["id"], within(at, "id"))
        if key in taken:
            raise InputError(within(at, "id"), _("The id %s is in use, perhaps by a deleted row.") % quote(key))
        taken.add(key)
        fields = {**_read_texts(entry, at), "draft_key": read_text(entry.get("draft_key"), at, MAX_ID_LENGTH), **extra}
        rows.append(FailureMode(project=project, key=key, position=start + index, **fields))
    return FailureMode.objects.bulk_create(rows)


def _read_texts(entry: Mapping[str, Any], place: str) -> dict[str, str]:
    return {field: _read_field(field, entry.get(field), within(place, field)) for field in FailureMode.TEXT_FIELDS}


def _read_field(field: str, value: Any, place: str) -> str:
    if field not in FailureMode.TEXT_FIELDS:
        raise InputError(place, _("This is not a text column of the worksheet."))
    return read_text(value, place, required=field == "name")


def _save_all(rows: Iterable[FailureMode], fields: Sequence[str]) -> None:
    # An upsert is many times quicker than bulk_update's CASE expressions.
    FailureMode.objects.bulk_create(rows, update_conflicts=True, update_fields=fields, unique_fields=["id"])


def _position_of(row: FailureMode) -> int:
    row.refresh_from_db(fields=["position"])
    return row.position


def _make_room(project: Project, below: int, count: int) -> int:
    project.failure_modes.filter(position__gt=below).update(position=F("position") + count)
    return below + 1


def _set_state(row: FailureMode, state: str) -> bool:
    row.state = state
    return bool(FailureMode.objects.filter(pk=row.pk).exclude(state=state).update(state=state))
