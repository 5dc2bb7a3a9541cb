import uuid
from datetime import timedelta
from functools import cached_property
from typing import Any

import orjson
from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.projects.models import Project

UPLOAD_HOURS = 2


class Revision(models.Model):
    """The project, frozen under a name."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    name = models.CharField(max_length=200)
    # The study file.
    document_json = models.TextField()
    # What `snapshots.take_snapshot` gave: it also has the whole team and the ranks, which a study file lacks.
    snapshot_json = models.TextField()
    author_name = models.CharField(max_length=200)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    @cached_property
    def snapshot(self) -> dict[str, Any]:
        return orjson.loads(self.snapshot_json)


class UploadQuerySet(models.QuerySet["Upload"]):
    def expired(self) -> "UploadQuerySet":
        return self.filter(created_at__lt=timezone.now() - timedelta(hours=UPLOAD_HOURS))


class Upload(models.Model):
    """A file between its upload and its import. It is in the database so that any web process can find it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="uploads")
    filename = models.CharField(max_length=255)
    data = models.BinaryField()
    # Set by the import, so that a second click finds the first one's project.
    project = models.ForeignKey(Project, models.CASCADE, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = UploadQuerySet.as_manager()
