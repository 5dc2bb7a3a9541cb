import uuid
from functools import cached_property
from typing import Any

import orjson
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.engine.study import Study, parse_study
from apps.projects.models import Member, Project


class FrozenStudy(models.Model):
    """The study file that runs were given. Runs on the same input share one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="frozen_studies")
    # Text, because PostgreSQL's JSON type reorders keys.
    document_json = models.TextField()
    digest = models.CharField(max_length=64)
    # Covers only what a ranking depends on: two studies with one fingerprint rank alike.
    fingerprint = models.CharField(max_length=64)
    # The last round whose ratings it holds; 0 if it has agreed ratings alone.
    round_number = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "digest"], name="one_frozen_study_per_digest")]

    @cached_property
    def study(self) -> Study:
        return parse_study(orjson.loads(self.document_json))


class RunQuerySet(models.QuerySet["Run"]):
    def unfinished(self) -> "RunQuerySet":
        return self.filter(status__in=[Run.Status.QUEUED, Run.Status.RUNNING])

    def of_record(self) -> "RunQuerySet":
        return self.filter(basis=Run.Basis.DECISIONS)

    def light(self) -> "RunQuerySet":
        """With the study's fingerprint and round, but without the two large documents."""
        return self.select_related("frozen").defer("result_json", "frozen__document_json")


class Run(models.Model):
    """One job for the worker. The row, not the broker's message, is the truth about it."""

    class Kind(models.TextChoices):
        RANKING = "ranking"
        STABILITY = "stability"

    class Basis(models.TextChoices):
        DECISIONS = "decisions", _("The decisions, where there are any")
        VOTES = "votes", _("The votes behind the decisions")

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    frozen = models.ForeignKey(FrozenStudy, models.CASCADE, related_name="runs")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.RANKING)
    # Empty for a stability run, whose options name its methods.
    method = models.CharField(max_length=50, blank=True)
    # A run of the votes is a side study. It never counts as the project's latest result.
    basis = models.CharField(max_length=10, choices=Basis, default=Basis.DECISIONS)
    options = models.JSONField(default=dict)
    requested_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0.0)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease_until = models.DateTimeField(null=True, blank=True)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    engine_version = models.CharField(max_length=20, blank=True)
    result_json = models.TextField(blank=True)
    error = models.TextField(blank=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    @property
    def is_finished(self) -> bool:
        return self.status in (self.Status.DONE, self.Status.FAILED)

    @cached_property
    def result(self) -> dict[str, Any]:
        """Empty until the run is done."""
        return orjson.loads(self.result_json) if self.result_json else {}


class DrawnChart(models.Model):
    """A chart's SVG, kept under the digest of what it shows, because drawing is slow."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="drawn_charts")
    digest = models.CharField(max_length=64)
    svg = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "digest"], name="one_chart_per_digest")]
