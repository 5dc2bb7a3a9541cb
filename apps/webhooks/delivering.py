"""The worker's part. As with runs, the row is the truth: a worker claims it with a lease.

If the worker dies during an attempt, the message is sent again under the same id.
"""

import logging
import threading
from datetime import timedelta

from django.db import connection
from django.db.models import Min, QuerySet
from django.utils import timezone

from apps.webhooks.models import PING, Delivery, Webhook
from apps.webhooks.sending import Answer, Failure, post
from apps.webhooks.signing import signed_headers

logger = logging.getLogger(__name__)

PAUSES = [timedelta(seconds=5), *(timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 300, 600, 1440))]
LEASE = timedelta(minutes=2)
LOG_TIME = timedelta(days=30)
MOST_SENDERS = 8
HEADERS = {"Content-Type": "application/json", "User-Agent": "Riskroom", "Connection": "close"}

_senders: dict[int, threading.Thread] = {}


def start_deliveries() -> None:
    """Returns at once. Each webhook gets a thread, so a slow receiver keeps only its own messages waiting."""
    for webhook_id in [webhook_id for webhook_id, sender in _senders.items() if not sender.is_alive()]:
        del _senders[webhook_id]
    waiting = _due().exclude(webhook__in=list(_senders)).values("webhook").annotate(since=Min("next_attempt_at"))
    for webhook_id in waiting.order_by("since").values_list("webhook", flat=True)[: MOST_SENDERS - len(_senders)]:
        _senders[webhook_id] = threading.Thread(target=_send, args=(webhook_id,), daemon=True)
        _senders[webhook_id].start()


def deliver_due(webhook_id: int) -> None:
    """The oldest first. After a failure it gives its thread up, since others may be waiting for one."""
    while delivery := _due().filter(webhook_id=webhook_id).order_by("created_at").first():
        unclaimed = Delivery.objects.filter(pk=delivery.pk, next_attempt_at=delivery.next_attempt_at)
        if not unclaimed.update(next_attempt_at=timezone.now() + LEASE):
            continue
        answer = _attempt(delivery)
        _log(delivery, answer)
        if answer.error:
            return


def forget_old_deliveries() -> None:
    Delivery.objects.filter(created_at__lt=timezone.now() - LOG_TIME).delete()


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(next_attempt_at__lte=timezone.now())


def _send(webhook_id: int) -> None:
    try:
        deliver_due(webhook_id)
    except Exception:
        logger.exception("A delivery to webhook %d broke off, and will be tried again.", webhook_id)
    finally:
        connection.close()


def _attempt(delivery: Delivery) -> Answer:
    webhook = Webhook.objects.in_force().filter(pk=delivery.webhook_id).first()
    if webhook is None:
        return Answer(error=Failure.INACTIVE)
    body = delivery.body.encode()
    signature = signed_headers(webhook.secret, str(delivery.pk), int(timezone.now().timestamp()), body)
    return post(webhook.url, HEADERS | signature, body)


def _log(delivery: Delivery, answer: Answer) -> None:
    now, earlier = timezone.now(), delivery.attempts
    if answer.error is None:
        status, next_attempt_at = Delivery.Status.DELIVERED, None
    elif answer.error == Failure.INACTIVE or delivery.event == PING or len(earlier) >= len(PAUSES):
        status, next_attempt_at = Delivery.Status.FAILED, None
    else:
        status, next_attempt_at = Delivery.Status.PENDING, now + PAUSES[len(earlier)]
    attempts = [*earlier, {"at": now.isoformat(), **answer._asdict()}]
    pending = Delivery.objects.filter(pk=delivery.pk, status=Delivery.Status.PENDING)
    pending.update(status=status, next_attempt_at=next_attempt_at, attempts=attempts)
