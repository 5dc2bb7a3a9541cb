"""What an approver is shown beside a revision's own pages: its changes, and its findings."""

from datetime import date, datetime
from functools import lru_cache

import orjson
from django.db.models import QuerySet
from django.utils import timezone

from apps.engine.checks import Findings, run_checks
from apps.engine.study import Study, parse_study
from apps.exchange.models import Revision, Submission
from apps.projects.models import Project


def submissions_of(project: Project) -> QuerySet[Submission]:
    """The latest first."""
    return project.submissions.prefetch_related("revision", "requests__approval")


def approved_before(revision: Revision) -> Revision | None:
    """The revision whose place it takes, or would take."""
    approved = Submission.objects.filter(project=revision.project_id, state=Submission.State.APPROVED)
    if own := approved.filter(revision=revision).first():
        approved = approved.filter(pk__lt=own.pk)
    latest = approved.select_related("revision").defer("revision__document_json").first()
    return latest.revision if latest else None


def checked(revision: Revision) -> tuple[Study, Findings]:
    """As of the day on which it was saved, so that every approver sees the same. Shared, so never change it."""
    return _checked(revision.pk, revision.created_at, timezone.localdate(revision.created_at))


@lru_cache(maxsize=4)
def _checked(pk: int, created_at: datetime, day: date) -> tuple[Study, Findings]:
    document = Revision.objects.values_list("document_json", flat=True).get(pk=pk)
    study = parse_study(orjson.loads(document))
    return study, run_checks(study, day)
