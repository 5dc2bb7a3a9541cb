"""The life of a run, from queued to done or failed.

The row is the truth. A worker claims it with a lease, which it renews while it works. Each write is conditional on
still holding the claim, so a run has one outcome, however many messages and workers there are.
"""

import time
from collections.abc import Callable
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Expression, F
from django.db.models.functions import Now
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.ranking import ENGINE_VERSION
from apps.projects.models import Member
from apps.rankings.models import Run, RunQuerySet
from apps.rankings.run_errors import CANCELLED, GIVEN_UP, TOO_LONG, TOO_MANY_DRAWS
from apps.rankings.worker import calculation
from apps.rankings.worker.calculation import Job, Outcome, Report, Stopped
from apps.rankings.worker.calculator import Closed, Crashed

MAX_ATTEMPTS = 3
HEARTBEAT_SECONDS = 0.5
USUAL_WAIT = timedelta(seconds=3)

# With `run_id`, once for each run, inside the transaction.
run_finished = Signal()


class TooLong(Stopped):
    pass


class ClaimLost(Stopped):
    """The run was cancelled, deleted, or given to another worker."""


class Claim:
    """One worker's hold on a run. The number of the attempt tells it from an earlier or a later worker's."""

    def __init__(self, run_id: UUID, attempt: int) -> None:
        self.row = Run.objects.filter(pk=run_id, status=Run.Status.RUNNING, attempts=attempt)
        self.started = self.renewed = time.monotonic()

    def report(self, fraction: float) -> None:
        now = time.monotonic()
        if now - self.started > settings.RUN_TIME_LIMIT:
            raise TooLong
        if now - self.renewed >= HEARTBEAT_SECONDS:
            if not self.row.update(progress=fraction, lease_until=_lease_end()):
                raise ClaimLost
            self.renewed = time.monotonic()


def execute(run_id: UUID | str, calculate: Callable[[Job, Report], Outcome] = calculation.calculate) -> None:
    """Does nothing if another worker has the run, so a message may be delivered twice."""
    run = Run.objects.select_related("frozen").filter(pk=run_id, status=Run.Status.QUEUED).first()
    if run is None or (claim := _claim(run)) is None:
        return
    job = Job(run.frozen.document_json, run.method, run.options, run.basis)
    try:
        _finish(claim.row, calculate(job, claim.report))
    except TooLong:
        _finish(claim.row, Outcome(error=_too_long(run)))
    except Crashed:
        _try_again(claim.row)
    except Closed:
        # An orderly stop says nothing against the run, so the attempt is not counted.
        claim.row.update(status=Run.Status.QUEUED, progress=0, lease_until=None, attempts=F("attempts") - 1)
    except ClaimLost:
        return


def cancel(actor: Member, run: Run) -> None:
    """A worker that has the run notices at its next heartbeat. A finished run stays as it is."""
    _finish(Run.objects.unfinished().filter(pk=run.pk), Outcome(error=CANCELLED % {"name": actor.name}))


def recover_abandoned() -> None:
    """Queues again the runs whose worker has gone silent."""
    abandoned = Run.objects.filter(status=Run.Status.RUNNING, lease_until__lt=Now())
    # Looking first spares SQLite a write lock every second.
    if abandoned.exists():
        _try_again(abandoned)


def waiting_notice(run: Run) -> str:
    """What to tell someone who is waiting for this run, if it is held up."""
    now = timezone.now()
    is_abandoned = run.status == Run.Status.RUNNING and run.lease_until is not None and run.lease_until < now
    if is_abandoned or (run.status == Run.Status.QUEUED and run.attempts):
        return _("This run was interrupted, and is waiting for a worker. It starts again by itself.")
    if run.status == Run.Status.QUEUED and now - run.created_at > USUAL_WAIT:
        return _("This run is waiting for a worker. It starts by itself as soon as one is free.")
    return ""


def _claim(run: Run) -> Claim | None:
    attempt = run.attempts + 1
    unclaimed = Run.objects.filter(pk=run.pk, status=Run.Status.QUEUED, attempts=run.attempts)
    won = unclaimed.update(
        status=Run.Status.RUNNING, attempts=attempt, started_at=timezone.now(), lease_until=_lease_end()
    )
    return Claim(run.pk, attempt) if won else None


def _lease_end() -> Expression:
    """By the database's clock, the one that all workers share."""
    return Now() + timedelta(seconds=settings.RUN_LEASE)


def _try_again(runs: RunQuerySet) -> None:
    error = GIVEN_UP % {"times": MAX_ATTEMPTS}
    _finish(runs.filter(attempts__gte=MAX_ATTEMPTS), Outcome(error=error))
    runs.filter(attempts__lt=MAX_ATTEMPTS).update(status=Run.Status.QUEUED, progress=0, lease_until=None)


def _finish(runs: RunQuerySet, outcome: Outcome) -> None:
    for run_id in list(runs.values_list("pk", flat=True)):
        with transaction.atomic():
            if _store(runs.filter(pk=run_id), outcome):
                run_finished.send(Run, run_id=run_id)


def _store(runs: RunQuerySet, outcome: Outcome) -> int:
    return runs.update(
        status=Run.Status.FAILED if outcome.error else Run.Status.DONE,
        progress=F("progress") if outcome.error else 1.0,
        result_json=outcome.result_json,
        error=outcome.error,
        engine_version=ENGINE_VERSION,
        finished_at=timezone.now(),
        lease_until=None,
    )


def _too_long(run: Run) -> str:
    message = TOO_MANY_DRAWS if run.kind == Run.Kind.STABILITY else TOO_LONG
    return message % {"seconds": settings.RUN_TIME_LIMIT}
