"""Addresses that are told when something happens in a project, and what was sent to them."""

from typing import Any

import orjson
from django.db.models import QuerySet
from rest_framework import serializers

from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Json, OneOf, Shape, Text
from apps.projects.access import can_facilitate
from apps.webhooks import models, registering
from apps.webhooks.sending import Failure

WEBHOOK = f"{PROJECT}webhooks/<int:webhook_id>/"


class Webhook(Shape):
    id = Json(int)
    url = Json(str)
    events = Json(list[str])
    owner = Json(str, source="owner.username")
    active = Json(bool, help_text="False while its owner is no facilitator of the project. Nothing is sent then.")
    created_at = serializers.DateTimeField()


class WebhookWithSecret(Webhook):
    secret = Json(str, help_text="For checking signatures. It is shown only now.")


class NewWebhook(Body):
    url = Text(required=True, max_length=models.MAX_URL_LENGTH)
    events = serializers.ListField(
        child=OneOf(models.Topic.values), required=False, allow_empty=False, help_text="By default, all."
    )


class DeliveryAttempt(Shape):
    at = serializers.DateTimeField()
    status_code = Json(int, allow_null=True, help_text="The receiver's, if it answered.")
    error = Json(str, allow_null=True, help_text=f"One of: {', '.join(Failure)}.")


class Delivery(Shape):
    id = serializers.UUIDField(help_text="The header `webhook-id`.")
    event = Json(str)
    payload = serializers.SerializerMethodField()
    status = Json(str, help_text="`pending`, `delivered` or `failed`.")
    attempts = DeliveryAttempt(many=True)
    next_attempt_at = serializers.DateTimeField(allow_null=True)
    created_at = serializers.DateTimeField()

    def get_payload(self, delivery: models.Delivery) -> dict[str, Any]:
        return orjson.loads(delivery.body)


class DeliveryFilter(Shape):
    status = OneOf(models.Delivery.Status.values, required=False)


class WebhookRoute(ProjectView):
    def webhooks(self) -> QuerySet[models.Webhook]:
        return models.Webhook.objects.filter(project=self.project).with_standing().select_related("owner")

    def webhook(self, webhook_id: int) -> models.Webhook:
        return find(self.webhooks(), "webhook", pk=webhook_id)


class WebhooksView(WebhookRoute):
    @operation(can_facilitate, returns=Webhook(many=True))
    def get(self) -> QuerySet[models.Webhook]:
        """List the project's webhooks."""
        return self.webhooks()

    @operation(can_facilitate, body=NewWebhook, returns=WebhookWithSecret(), status=201)
    def post(self, body: Data) -> models.Webhook:
        """Register a webhook. Its messages are signed as Standard Webhooks defines."""
        return registering.add_webhook(self.member, **body)


class WebhookView(WebhookRoute):
    @operation(can_facilitate, returns=Webhook())
    def get(self, webhook_id: int) -> models.Webhook:
        """Read a webhook."""
        return self.webhook(webhook_id)

    @operation(can_facilitate)
    def delete(self, webhook_id: int) -> None:
        """Remove a webhook, with its log and its pending messages."""
        registering.remove_webhook(self.member, self.webhook(webhook_id))


class DeliveriesView(WebhookRoute):
    @operation(can_facilitate, query=DeliveryFilter, returns=Delivery(many=True))
    def get(self, query: Data, webhook_id: int) -> QuerySet[models.Delivery]:
        """List the messages of the last 30 days, the newest first, with every attempt."""
        return narrowed(self.webhook(webhook_id).deliveries.all(), query, status="status")


class PingView(WebhookRoute):
    @operation(can_facilitate, returns=Delivery(), status=202)
    def post(self, webhook_id: int) -> models.Delivery:
        """Queue a message of the type `ping`, to try a receiver. It is attempted once."""
        return registering.ping(self.webhook(webhook_id))


routes = [
    route(f"{PROJECT}webhooks/", WebhooksView, "webhooks"),
    route(WEBHOOK, WebhookView, "webhook"),
    route(f"{WEBHOOK}deliveries/", DeliveriesView, "deliveries"),
    route(f"{WEBHOOK}ping/", PingView, "ping"),
]
