"""The life of a run, from queued to done or failed."""

import logging
from typing import Any
from uuid import UUID

import orjson
from django.db.models import F
from django.utils import timezone

from apps.engine.errors import InputError
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.projects.models import Member
from apps.rankings.models import Run

logger = logging.getLogger(__name__)


def execute(run_id: UUID | str) -> None:
    """Does nothing if another worker has the run, so a message may be delivered twice."""
    waiting = Run.objects.filter(pk=run_id, status=Run.Status.QUEUED)
    if not waiting.update(status=Run.Status.RUNNING, started_at=timezone.now(), attempts=F("attempts") + 1):
        return
    run = Run.objects.select_related("frozen").get(pk=run_id)
    try:
        result = _compute(run)
    except InputError as error:
        _finish(run, status=Run.Status.FAILED, error=str(error))
    except Exception as error:
        logger.exception("Run %s failed", run_id)
        _finish(run, status=Run.Status.FAILED, error=f"The calculation failed: {error}")
    else:
        _finish(run, status=Run.Status.DONE, progress=1.0, result_json=orjson.dumps(result).decode())


def cancel(actor: Member, run: Run) -> None:
    _finish(run, status=Run.Status.FAILED, error=f"Cancelled by {actor.name}.")


def waiting_notice(run: Run) -> str:
    """What to tell someone who is waiting for this run, if it has been queued for unusually long."""
    if run.status == Run.Status.QUEUED and (timezone.now() - run.created_at).total_seconds() > 3:
        return "This run is waiting for a worker. It starts by itself as soon as one is free."
    return ""


def _compute(run: Run) -> Any:
    if run.kind == Run.Kind.RANKING:
        return rank(run.frozen.study, run.method, run.options)
    from apps.engine.stability import trust

    options = run.options
    return trust(
        run.frozen.study,
        options["methods"],
        draws=options["draws"],
        top=options["top"],
        seed=options["seed"],
        progress=lambda fraction: Run.objects.filter(pk=run.pk).update(progress=fraction),
    )


def _finish(run: Run, **outcome: Any) -> None:
    Run.objects.unfinished().filter(pk=run.pk).update(
        finished_at=timezone.now(), engine_version=ENGINE_VERSION, **outcome
    )
