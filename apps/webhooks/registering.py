"""Adding, trying and removing a webhook. None of it makes a look-up or a connection: only the worker does."""

from collections.abc import Sequence
from typing import cast

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member
from apps.webhooks.addresses import evident_addresses, is_allowed, read_target
from apps.webhooks.events import queue
from apps.webhooks.models import PING, Delivery, Topic, Webhook
from apps.webhooks.signing import new_secret

MOST_IN_A_PROJECT = 10

# The host alone, since the rest of an address often holds a key.
ADDED = line("webhook_added", gettext_noop("Added a webhook to %(host)s"))
REMOVED = line("webhook_removed", gettext_noop("Removed a webhook to %(host)s"))


def add_webhook(actor: Member, url: str, events: Sequence[str] = tuple(Topic.values)) -> Webhook:
    host = read_target(url).host
    _refuse_if_evidently_private(host)
    with changing(actor.project):
        if actor.project.webhooks.count() >= MOST_IN_A_PROJECT:
            raise Conflict(_("A project can have at most %(most)d webhooks.") % {"most": MOST_IN_A_PROJECT})
        topics = [topic for topic in Topic.values if topic in events]
        owner = cast(User, actor.user)  # only an account has a token
        webhook = actor.project.webhooks.create(owner=owner, url=url, events=topics, secret=new_secret())
        record(actor, Event.Area.PROJECT, "", ADDED(host=host))
    return Webhook.objects.with_standing().get(pk=webhook.pk)


def remove_webhook(actor: Member, webhook: Webhook) -> None:
    """Its log goes with it, and so does what was still to be delivered."""
    with changing(actor.project, even_if_archived=True):
        deleted, _by_table = Webhook.objects.filter(pk=webhook.pk).delete()
        if deleted:
            record(actor, Event.Area.PROJECT, "", REMOVED(host=read_target(webhook.url).host))


def ping(webhook: Webhook) -> Delivery:
    """Asking again while one waits gives that one."""
    waiting = webhook.deliveries.filter(event=PING, status=Delivery.Status.PENDING).first()
    return waiting or queue([webhook], PING, {})[0]


def _refuse_if_evidently_private(host: str) -> None:
    addresses = evident_addresses(host)
    if addresses and not any(is_allowed(address, settings.WEBHOOK_PRIVATE_NETWORKS) for address in addresses):
        message = _("This address is private. An administrator can allow it in RISKROOM_WEBHOOK_PRIVATE_NETWORKS.")
        raise InputError("url", message)
