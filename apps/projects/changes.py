"""What every change to a project has in common: a transaction, a lock, a new version and a line of history."""

import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import connection, models, transaction
from django.http import Http404
from django.utils import timezone

from apps.projects.models import Event, Member, Project


@contextmanager
def changing(project: Project) -> Iterator[None]:
    """Changes to one project take turns, and each sees the project as the last one left it."""
    with transaction.atomic():
        # The UPDATE is also the lock.
        if not Project.objects.filter(pk=project.pk).update(version=uuid.uuid4(), changed_at=timezone.now()):
            raise Http404
        project.refresh_from_db()
        yield


def hold_unchanged(project: Project) -> bool:
    """Keeps changes out until the transaction ends, and many can do so at once. False if one has already come."""
    # The ORM has no shared lock. On SQLite, the transaction is the lock.
    lock = " FOR SHARE" if connection.features.has_select_for_update else ""
    with connection.cursor() as cursor:
        query = f"SELECT 1 FROM {Project._meta.db_table} WHERE id = %s AND version = %s{lock}"
        cursor.execute(query, [project.pk.hex, project.version.hex])
        return cursor.fetchone() is not None


def event(actor: Member, area: Event.Area, subject: str, summary: str, before: Any = "", after: Any = "") -> Event:
    """An unsaved line of history, for saving in bulk."""
    return Event(
        project_id=actor.project_id,
        actor_name=actor.name,
        area=area,
        subject=subject,
        summary=summary,
        before=_as_text(before),
        after=_as_text(after),
    )


def record(actor: Member, area: Event.Area, subject: str, summary: str, before: Any = "", after: Any = "") -> None:
    event(actor, area, subject, summary, before, after).save()


def update(actor: Member, target: models.Model, values: Mapping[str, Any], area: Event.Area, subject: str) -> None:
    """Set fields of a row, with a line of history for each one that changes."""
    changed = {name: value for name, value in values.items() if getattr(target, name) != value}
    for name, value in changed.items():
        record(actor, area, subject, f"Changed the {_in_words(name)}", getattr(target, name), value)
        setattr(target, name, value)
    target.save(update_fields=list(changed))


def _in_words(field: str) -> str:
    return {"due": "due date", "outside_owner": "owner"}.get(field, field.replace("_", " "))


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dict):
        return ", ".join(f"{key} {_as_text(entry)}" for key, entry in value.items())
    if isinstance(value, Member):
        return value.name
    return f"{value:g}" if isinstance(value, float) else str(value)
