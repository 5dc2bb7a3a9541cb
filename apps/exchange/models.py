from django.db import models
from django.utils import timezone

from apps.projects.models import Project


class Revision(models.Model):
    """The project's study file, frozen under a name."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    name = models.CharField(max_length=200)
    document_json = models.TextField()
    author_name = models.CharField(max_length=200)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
