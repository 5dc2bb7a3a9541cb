"""What every change to a project has in common: a transaction, a lock, a new version and a line of history."""

import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import connection, models, transaction
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.engine.limits import MAX_NAME_LENGTH
from apps.projects.errors import Conflict
from apps.projects.history import FIELD_WORDS, Line, line
from apps.projects.models import Event, Member, Project

CHANGED = line("changed", gettext_noop("Changed the %(field_label)s"))


@contextmanager
def changing(project: Project, *, even_if_archived: bool = False) -> Iterator[None]:
    """Changes to one project take turns, and each sees the project as the last one left it."""
    with _keeping_its_version_on_failure(project), transaction.atomic():
        # The UPDATE is also the lock.
        reachable = Project.objects.filter(pk=project.pk, binned_at=None)
        if not reachable.update(version=uuid.uuid4(), changed_at=timezone.now()):
            raise Http404
        project.refresh_from_db()
        if not even_if_archived:
            refuse_if_archived(project)
        yield
        # What was read and cached in the middle of the change must not pass for its outcome.
        project.version = uuid.uuid4()
        Project.objects.filter(pk=project.pk).update(version=project.version)


@contextmanager
def _keeping_its_version_on_failure(project: Project) -> Iterator[None]:
    """Or the page that shows the refusal would find what was cached in the middle of the change."""
    version = project.version
    try:
        yield
    except Exception:
        project.version = version
        raise


def refuse_if_archived(project: Project) -> None:
    """Also for the few writes that do without `changing`."""
    if project.archived_at:
        raise Conflict(_("This project is archived, so it cannot be changed."))


def hold_unchanged(project: Project) -> bool:
    """Keeps changes out until the transaction ends, and many can do so at once. False if one has already come."""
    # The ORM has no shared lock. On SQLite, the transaction is the lock.
    lock = " FOR SHARE" if connection.features.has_select_for_update else ""
    with connection.cursor() as cursor:
        query = f"SELECT 1 FROM {Project._meta.db_table} WHERE id = %s AND version = %s{lock}"
        cursor.execute(query, [project.pk.hex, project.version.hex])
        return cursor.fetchone() is not None


def event(
    actor: Member, area: Event.Area, subject: str, summary: Line | str, before: Any = "", after: Any = ""
) -> Event:
    """An unsaved line of history, for saving in bulk. A plain text is for words that are not ours to translate."""
    said: dict[str, Any] = {"summary": summary}
    if isinstance(summary, Line):
        said = {"summary": summary.in_english, "code": summary.code, "parameters": summary.parameters}
    return Event(
        project_id=actor.project_id,
        actor_name=actor.name,
        area=area,
        subject=subject[:MAX_NAME_LENGTH],
        before=_as_text(before),
        after=_as_text(after),
        **said,
    )


def record(
    actor: Member, area: Event.Area, subject: str, summary: Line | str, before: Any = "", after: Any = ""
) -> None:
    event(actor, area, subject, summary, before, after).save()


def update(actor: Member, target: models.Model, values: Mapping[str, Any], area: Event.Area, subject: str) -> None:
    """Set fields of a row, with a line of history for each one that changes."""
    changed = {name: value for name, value in values.items() if getattr(target, name) != value}
    Event.objects.bulk_create(assign(actor, target, changed, area, subject))
    target.save(update_fields=list(changed))


def assign(
    actor: Member, target: models.Model, values: Mapping[str, Any], area: Event.Area, subject: str
) -> list[Event]:
    """The same, but nothing is saved."""
    events = []
    for name, value in values.items():
        if (before := getattr(target, name)) != value:
            events.append(event(actor, area, subject, CHANGED(field_label=_in_words(name)), before, value))
            setattr(target, name, value)
    return events


def _in_words(field: str) -> str:
    return FIELD_WORDS.get(field, field.replace("_", " "))


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dict):
        return ", ".join(f"{key} {_as_text(entry)}" for key, entry in value.items())
    if isinstance(value, Member):
        return value.name
    return f"{value:g}" if isinstance(value, float) else str(value)
