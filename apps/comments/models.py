from django.db import models
from django.utils import timezone

from apps.analysis.models import FailureMode
from apps.projects.models import Member, Project


class CommentQuerySet(models.QuerySet["Comment"]):
    def of(self, project: Project) -> "CommentQuerySet":
        return self.filter(failure_mode__project=project, failure_mode__state=FailureMode.State.ACTIVE)

    def unresolved(self) -> "CommentQuerySet":
        return self.filter(resolved_at=None)

    def with_names(self) -> "CommentQuerySet":
        return self.select_related("author", "resolved_by", "failure_mode")


class Comment(models.Model):
    """A row's comments are its thread, which is open while any of them is unresolved."""

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="comments")
    author = models.ForeignKey(Member, models.CASCADE, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    resolved_at = models.DateTimeField(null=True, blank=True)
    resolved_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
