"""What is announced. A message says only what happened and where to read it, so it can hold no rating and no member."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

import orjson
from django.dispatch import receiver
from django.utils import timezone

from apps.exchange.approval.answering import revision_approved
from apps.rankings.models import Run
from apps.rankings.worker.jobs import run_finished
from apps.ratings.models import Round
from apps.ratings.rounds import round_revealed
from apps.webhooks.models import Delivery, Topic, Webhook

API = "/api/v1"


@receiver(run_finished)
def _announce_ranking(run_id: UUID, **_others: Any) -> None:
    for run in Run.objects.filter(pk=run_id, kind=Run.Kind.RANKING).light():
        data = {"run": run.pk, "method": run.method, "basis": run.basis, "status": run.status}
        _announce(run.project_id, Topic.RANKING_FINISHED, data | {"path": f"{API}/runs/{run.pk}/"})


@receiver(round_revealed)
def _announce_reveal(round_: Round, **_others: Any) -> None:
    path = f"{API}/projects/{round_.project_id}/rounds/{round_.number}/"
    _announce(round_.project_id, Topic.ROUND_REVEALED, {"round": round_.number, "path": path})


@receiver(revision_approved)
def _announce_approval(submission: Any, **_others: Any) -> None:
    revision = submission.revision
    path = f"{API}/projects/{revision.project_id}/revisions/{revision.pk}/study/"
    _announce(
        revision.project_id, Topic.REVISION_APPROVED, {"revision": revision.pk, "name": revision.name, "path": path}
    )


def _announce(project_id: UUID, topic: Topic, data: dict[str, Any]) -> None:
    # Locked, or one that is deleted at this moment would undo the event itself.
    webhooks = Webhook.objects.filter(project_id=project_id).in_force().select_for_update()
    queue([webhook for webhook in webhooks if topic in webhook.events], topic, data)


def queue(webhooks: Iterable[Webhook], event: str, data: dict[str, Any]) -> list[Delivery]:
    def body(webhook: Webhook) -> str:
        message = {"type": event, "timestamp": timezone.now(), "data": {"project": webhook.project_id, **data}}
        return orjson.dumps(message, option=orjson.OPT_UTC_Z).decode()

    return Delivery.objects.bulk_create(Delivery(webhook=hook, event=event, body=body(hook)) for hook in webhooks)
