from django.db import models

from apps.engine.study import waivers
from apps.projects.models import Project


class Waiver(models.Model):
    """As in the study file. It names its row by key, so it comes back with a row whose deletion is undone."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="waivers")
    code = models.CharField(max_length=64)
    failure_mode = models.CharField(max_length=64, blank=True)
    effect = models.CharField(max_length=64, blank=True)
    subject = models.TextField(blank=True)
    facts = models.TextField(blank=True)
    reason = models.TextField()
    by = models.CharField(max_length=200, blank=True)
    date = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def for_study(self) -> waivers.Waiver:
        return waivers.Waiver(**{key: getattr(self, key) for key in waivers.WAIVER_KEYS})
