"""The worker's part. It looks for rows that wait, so a workbook needs no message and no broker."""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.db.models import Expression, F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from apps.exchange.exports import workbook_source
from apps.exchange.models import Revision, Workbook
from apps.exchange.workbooks.keeping import entry_for, kept_or_built
from apps.projects.models import Project
from apps.rankings.worker.calculator import Calculator, Closed
from apps.rankings.worker.jobs import ClaimLost, TooLong

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 1
Status = Workbook.Status


def ask_for_workbook(project: Project, revision: Revision | None) -> None:
    """Whoever asks while it is being built waits for that one."""
    at_rest = Workbook.objects.filter(pk=entry_for(project, revision).pk, status__in=Workbook.AT_REST)
    at_rest.update(status=Status.QUEUED, progress=0, asked_at=timezone.now())


def build_next(builder: Calculator) -> bool:
    """False if none waits. One whose worker has gone silent waits again."""
    waiting = Workbook.objects.filter(Q(status=Status.QUEUED) | Q(status=Status.RUNNING, lease_until__lt=Now()))
    workbook = waiting.defer("data").order_by("asked_at").first()
    if workbook is None:
        return False
    unclaimed = waiting.filter(pk=workbook.pk, attempts=workbook.attempts)
    if unclaimed.update(status=Status.RUNNING, attempts=F("attempts") + 1, lease_until=_lease_end()):
        claim = Workbook.objects.filter(pk=workbook.pk, attempts=workbook.attempts + 1)
        claim.update(status=_build(workbook, claim, builder))
    return True


def _build(workbook: Workbook, claim: QuerySet[Workbook], builder: Calculator) -> Workbook.Status:
    started = renewed = time.monotonic()

    def report(fraction: float) -> None:
        nonlocal renewed
        now = time.monotonic()
        if now - started > settings.RUN_TIME_LIMIT:
            raise TooLong
        if now - renewed >= HEARTBEAT_SECONDS:
            if not claim.update(progress=fraction, lease_until=_lease_end()):
                raise ClaimLost
            renewed = now

    try:
        source = workbook_source(workbook.project, workbook.revision)
        kept_or_built(workbook.project, workbook.revision, source, builder, report)
    except (Closed, ClaimLost):
        return Status.QUEUED
    except Exception:
        logger.exception("A workbook could not be built")
        return Status.FAILED
    return Status.DONE


def _lease_end() -> Expression:
    return Now() + timedelta(seconds=settings.RUN_LEASE)
