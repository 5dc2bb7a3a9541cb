import uuid

from django.db import models
from django.utils import timezone

from apps.accounts.models import User
from apps.projects.models import Member, Project, Role

MAX_URL_LENGTH = 2000


class Topic(models.TextChoices):
    RANKING_FINISHED = "ranking.finished"
    ROUND_REVEALED = "round.revealed"
    REVISION_APPROVED = "revision.approved"


# Sent only on request, and only once.
PING = "ping"


class WebhookQuerySet(models.QuerySet["Webhook"]):
    def with_standing(self) -> "WebhookQuerySet":
        """`active` is true while the owner could register it again. It is never stored, so it cannot lag."""
        seats = Member.objects.present().filter(role=Role.FACILITATOR, user__is_active=True)
        own = seats.filter(project=models.OuterRef("project"), user=models.OuterRef("owner"))
        return self.annotate(active=models.Exists(own))

    def in_force(self) -> "WebhookQuerySet":
        return self.with_standing().filter(models.Q(active=True))


class Webhook(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="webhooks")
    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    url = models.CharField(max_length=MAX_URL_LENGTH)
    events = models.JSONField()
    # Signing needs the secret itself, so a digest would not do.
    secret = models.CharField(max_length=100)
    created_at = models.DateTimeField(default=timezone.now)

    objects = WebhookQuerySet.as_manager()

    class Meta:
        ordering = ["id"]


class Delivery(models.Model):
    """One message for one webhook. It is saved in the transaction of its event, so neither exists alone."""

    class Status(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event = models.CharField(max_length=30)
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    # Empty once it is delivered or given up. During an attempt, it is the end of the worker's lease.
    next_attempt_at = models.DateTimeField(null=True, blank=True, default=timezone.now, db_index=True)
    # Each has `at`, `status_code` and `error`.
    attempts = models.JSONField(default=list)

    class Meta:
        ordering = ["-created_at", "id"]
