"""Writing and resolving comments. They are no part of the study, so the project keeps its version."""

from typing import Any, NamedTuple

from django.db.models import Count, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode
from apps.comments.models import Comment
from apps.engine.fields import read_text
from apps.projects.access import can_edit
from apps.projects.changes import refuse_if_archived
from apps.projects.errors import Conflict
from apps.projects.models import Member, Project

MAX_LENGTH = 2000
MAX_PER_ROW = 500


class Counts(NamedTuple):
    unresolved: int
    total: int


def add_comment(author: Member, row: FailureMode, text: Any) -> Comment:
    """Sent twice in a row, as by a double click, it is kept once."""
    refuse_if_archived(author.project)
    text = read_text(text, "text", MAX_LENGTH, required=True)
    latest = row.comments.last()
    if latest and (latest.author_id, latest.text, latest.resolved_at) == (author.pk, text, None):
        return latest
    if row.comments.count() >= MAX_PER_ROW:
        raise Conflict(_("A row has at most %d comments.") % MAX_PER_ROW, "text")
    return row.comments.create(author=author, text=text)


def can_resolve(member: Member, row: FailureMode) -> bool:
    """Those who edit the worksheet may, and whoever wrote all that is open."""
    return can_edit(member) or not row.comments.unresolved().exclude(author=member).exists()


def resolve(actor: Member, row: FailureMode, through: int | None = None) -> None:
    """`through` is the last comment that the actor has seen. A later one keeps the thread open."""
    refuse_if_archived(actor.project)
    comments = row.comments.unresolved()
    seen = comments if through is None else comments.filter(pk__lte=through)
    seen.update(resolved_at=timezone.now(), resolved_by=actor)


def reopen(row: FailureMode) -> None:
    """Takes back the latest resolution."""
    refuse_if_archived(row.project)
    latest = row.comments.exclude(resolved_at=None).order_by("resolved_at").last()
    if latest:
        row.comments.filter(resolved_at=latest.resolved_at).update(resolved_at=None, resolved_by=None)


def counts_by_row(project: Project) -> dict[str, Counts]:
    rows = Comment.objects.of(project).order_by().values_list("failure_mode__key")
    counted = rows.annotate(unresolved=Count("pk", filter=Q(resolved_at=None)), total=Count("pk"))
    return {key: Counts(unresolved, total) for key, unresolved, total in counted}
