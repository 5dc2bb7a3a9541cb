"""The archive, where a project can only be read, and the bin, where nobody can reach it."""

import uuid
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.projects.changes import changing, record
from apps.projects.history import line
from apps.projects.models import BIN_TIME, Event, Member, Project, Role

ARCHIVED = line("project_archived", gettext_noop("Archived the project"))
UNARCHIVED = line("project_unarchived", gettext_noop("Took the project out of the archive"))
BINNED = line("project_binned", gettext_noop("Moved the project to the bin"))
UNBINNED = line("project_unbinned", gettext_noop("Took the project out of the bin"))


def set_archived(actor: Member, archived: bool) -> None:
    project = actor.project
    with changing(project, even_if_archived=True):
        if archived != (project.archived_at is not None):
            project.archived_at = timezone.now() if archived else None
            project.save(update_fields=["archived_at"])
            record(actor, Event.Area.PROJECT, "", ARCHIVED if archived else UNARCHIVED)


def move_to_bin(actor: Member) -> None:
    project = actor.project
    with changing(project, even_if_archived=True):
        project.binned_at = timezone.now()
        project.save(update_fields=["binned_at"])
        record(actor, Event.Area.PROJECT, "", BINNED)


def seats_in_bin(user: User) -> QuerySet[Member]:
    """The facilitator's seats in projects that can still return, the last deleted first."""
    seats = Member.objects.filter(user=user, role=Role.FACILITATOR, removed_at=None)
    return seats.filter(project__binned_at__gt=_bin_limit()).select_related("project").order_by("-project__binned_at")


def existing_projects() -> QuerySet[Project]:
    """All but those whose time in the bin is over."""
    return Project.objects.exclude(binned_at__lte=_bin_limit())


@transaction.atomic
def take_out_of_bin(actor: Member) -> None:
    """It returns as it was: with its team and its links, and archived if it was."""
    binned = Project.objects.filter(pk=actor.project_id, binned_at__gt=_bin_limit())
    if not binned.update(binned_at=None, version=uuid.uuid4(), changed_at=timezone.now()):
        raise Http404
    actor.project.refresh_from_db()
    record(actor, Event.Area.PROJECT, "", UNBINNED)


def destroy_from_bin(actor: Member) -> None:
    _destroy(Project.objects.filter(pk=actor.project_id).exclude(binned_at=None))


def empty_bin() -> None:
    """Destroys the projects whose time in the bin is over."""
    expired = Project.objects.filter(binned_at__lte=_bin_limit())
    for project_id in list(expired.values_list("pk", flat=True)):
        _destroy(expired.filter(pk=project_id))


@transaction.atomic
def _destroy(projects: QuerySet[Project]) -> None:
    # Locked, so that a project that returns at this moment is spared.
    for project in projects.select_for_update():
        project.delete()


def _bin_limit() -> datetime:
    return timezone.now() - BIN_TIME
