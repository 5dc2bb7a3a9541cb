"""Telling the workers about runs. A message may be lost or doubled at no cost, because the run's row is the truth."""

import logging
import threading
from collections.abc import Iterable
from datetime import timedelta
from functools import cache
from queue import SimpleQueue
from uuid import UUID

from celery import current_app
from django.utils import timezone
from kombu import Connection

from apps.rankings.models import Run
from apps.rankings.tasks import execute_run

logger = logging.getLogger(__name__)

# Until a run is this old, its first message may still be on the way.
DELIVERY_TIME = timedelta(seconds=2)

Message = tuple[UUID, str]


def queue_of(kind: str) -> str:
    return f"riskroom.{kind}"


def dispatch(run_id: UUID) -> None:
    """Returns at once, whatever state the broker is in."""
    for message in Run.objects.filter(pk=run_id).values_list("pk", "kind"):
        _outbox().put(message)


def send_lost_runs() -> None:
    """A run that waits while its queue is empty has lost its message."""
    overdue = Run.objects.filter(status=Run.Status.QUEUED, created_at__lt=timezone.now() - DELIVERY_TIME)
    messages = list(overdue.order_by("created_at").values_list("pk", "kind"))
    if not messages:
        return
    with current_app.connection_for_write() as broker:
        empty = {kind for kind in Run.Kind.values if _is_empty(broker, queue_of(kind))}
        _send(broker, [(run_id, kind) for run_id, kind in messages if kind in empty])


def _is_empty(broker: Connection, queue: str) -> bool:
    return broker.default_channel.queue_declare(queue).message_count == 0


@cache
def _outbox() -> SimpleQueue[Message]:
    """Made on first use, because a thread would not survive gunicorn's fork."""
    outbox: SimpleQueue[Message] = SimpleQueue()
    threading.Thread(target=_keep_sending, args=(outbox,), daemon=True).start()
    return outbox


def _keep_sending(outbox: SimpleQueue[Message]) -> None:
    while True:
        messages = [outbox.get()]
        messages += [outbox.get() for _ in range(outbox.qsize())]
        try:
            with current_app.connection_for_write() as broker:
                _send(broker, messages)
        except Exception as error:
            logger.warning("The broker does not answer, so runs must wait until it does: %s", error)


def _send(broker: Connection, messages: Iterable[Message]) -> None:
    for run_id, kind in messages:
        execute_run.apply_async([str(run_id)], queue=queue_of(kind), connection=broker)
