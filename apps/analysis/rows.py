"""Adding, ordering and deleting rows."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.cells import CellReader
from apps.analysis.models import FailureMode, FailureModeQuerySet, Structure
from apps.engine.errors import InputError
from apps.engine.fields import quote, read_id, read_text, within
from apps.engine.limits import MAX_ID_LENGTH
from apps.engine.study.columns import texts_to_copy
from apps.projects.changes import changing, event, record
from apps.projects.errors import Conflict
from apps.projects.history import A_MEMBER, Line, line
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project
from apps.projects.size import check_size

ADDED = line("row_added", gettext_noop("Added"))
PROPOSED = line("row_proposed", gettext_noop("Proposed"))
MOVED_BELOW = line("row_moved", gettext_noop("Moved below %(row)s"))
MOVED_TO_TOP = line("row_moved_to_top", gettext_noop("Moved to the top"))
DELETED = line("row_deleted", gettext_noop("Deleted"))
RESTORED = line("row_restored", gettext_noop("Restored"))

State = FailureMode.State
WORKSHEET = Event.Area.WORKSHEET
MAX_OPEN_PROPOSALS = 50
# SQLite takes only so many parameters.
KEYS_PER_QUERY = 500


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
        Event.objects.bulk_create(event(actor, WORKSHEET, row.key, ADDED, after=row.name) for row in rows)
        check_size(actor.project)
    return rows


def propose_failure_mode(member: Member, entry: Mapping[str, Any]) -> FailureMode:
    with changing(member.project):
        waiting = member.project.failure_modes.proposed().filter(proposed_by=member)
        if twin := waiting.filter(**CellReader(member.project).read_row(entry, "")).first():
            return twin
        if waiting.count() >= MAX_OPEN_PROPOSALS:
            raise Conflict(_("You have %d proposals waiting. Let the facilitator catch up.") % MAX_OPEN_PROPOSALS)
        [row] = _create_rows(member.project, [entry], None, "", state=State.PROPOSED, proposed_by=member)
        record(member, WORKSHEET, row.key, PROPOSED, after=row.name)
        hide_proposers(member.project)
    return row


def hide_proposers(project: Project) -> None:
    """In an anonymous project, the history does not say who proposed a row."""
    if project.anonymous:
        project.events.filter(area=WORKSHEET, summary=PROPOSED.in_english).update(actor_name=A_MEMBER)


def duplicate_failure_mode(actor: Member, row: FailureMode) -> FailureMode:
    """The copy has the texts, but no ratings or actions."""
    own = Structure.of(actor.project).own_columns.by_name
    entry = texts_to_copy(row)
    entry["fields"] = {name: text for name, text in row.own_fields.items() if name in own}
    return add_failure_modes(actor, [entry], after=row)[0]


def move_failure_mode(actor: Member, row: FailureMode, after: FailureMode | None) -> None:
    """None moves it to the top."""
    with changing(actor.project):
        position = _make_room(actor.project, _position_of(after) if after else 0, 1)
        FailureMode.objects.filter(pk=row.pk).update(position=position)
        record(actor, WORKSHEET, row.key, MOVED_BELOW(row=after.key) if after else MOVED_TO_TOP)


def delete_failure_mode(actor: Member, row: FailureMode) -> None:
    """Also declines a proposal. The row keeps its ratings and actions, for `restore_failure_mode`."""
    with changing(actor.project):
        if _set_state(row, State.DELETED):
            record(actor, WORKSHEET, row.key, DELETED, before=row.name)


def restore_failure_mode(actor: Member, row: FailureMode, summary: Line | str = RESTORED) -> None:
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
    reader = CellReader(project)
    rows = []
    for index, entry in enumerate(entries):
        at = f"{place}[{index}]" if place else ""
        key = next(fresh) if entry.get("id") is None else read_id(entry["id"], within(at, "id"))
        if key in taken:
            raise InputError(within(at, "id"), _("The id %s is in use, perhaps by a deleted row.") % quote(key))
        taken.add(key)
        fields = reader.read_row(entry, at) | extra
        fields["draft_key"] = read_text(entry.get("draft_key"), at, MAX_ID_LENGTH)
        rows.append(FailureMode(project=project, key=key, position=start + index, **fields))
    return FailureMode.objects.bulk_create(rows)


def save_rows(rows: Iterable[FailureMode]) -> None:
    """Saves their texts and links. An upsert is many times quicker than bulk_update's CASE expressions."""
    fields = [*FailureMode.TEXT_FIELDS, "own_fields", "mode", "effect_ids"]
    FailureMode.objects.bulk_create(rows, update_conflicts=True, update_fields=fields, unique_fields=["id"])


def set_states(rows: Sequence[FailureMode], state: str) -> None:
    """Inside a change."""
    for row in rows:
        row.state = state
    for start in range(0, len(rows), KEYS_PER_QUERY):
        FailureMode.objects.filter(pk__in=[row.pk for row in rows[start : start + KEYS_PER_QUERY]]).update(state=state)


def _position_of(row: FailureMode) -> int:
    row.refresh_from_db(fields=["position"])
    return row.position


def _make_room(project: Project, below: int, count: int) -> int:
    project.failure_modes.filter(position__gt=below).update(position=F("position") + count)
    return below + 1


def _set_state(row: FailureMode, state: str) -> bool:
    row.state = state
    return bool(FailureMode.objects.filter(pk=row.pk).exclude(state=state).update(state=state))
