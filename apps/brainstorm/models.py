from typing import TypedDict

from django.db import models
from django.utils import timezone

from apps.projects.models import Member, Project


class Cause(TypedDict):
    text: str
    element: str  # the work element or part that it comes from; may be empty


class Brainstorm(models.Model):
    """The team thinks of what can go wrong with one item: first alone and unseen, and after the reveal together."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="brainstorms")
    item = models.TextField()
    opened_at = models.DateTimeField(default=timezone.now)
    revealed_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project"], condition=models.Q(finished_at=None), name="one_open_brainstorm"
            )
        ]

    @property
    def phase(self) -> str:
        if self.finished_at:
            return "finished"
        return "sorting" if self.revealed_at else "writing"


class Thought(models.Model):
    """One failure mode, with its effects and its causes."""

    function = models.TextField(blank=True)
    name = models.TextField()
    effects = models.JSONField(default=list, blank=True)
    causes = models.JSONField(default=list, blank=True)

    class Meta:
        abstract = True


class Card(Thought):
    """What the facilitator works with after the reveal: one idea, or several that were merged."""

    class State(models.TextChoices):
        NEW = "new"
        ACCEPTED = "accepted"
        PARKED = "parked"

    brainstorm = models.ForeignKey(Brainstorm, models.CASCADE, related_name="cards")
    state = models.CharField(max_length=10, choices=State, default=State.NEW)
    # The id of its first row in the worksheet, once it is accepted.
    row_key = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["id"]


class Idea(Thought):
    """As its author wrote it. Until the reveal nobody else may read it, and afterwards it does not change."""

    brainstorm = models.ForeignKey(Brainstorm, models.CASCADE, related_name="ideas")
    author = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # Given by the author's device, with the time of the last edit, so that sending it twice or late is safe.
    key = models.CharField(max_length=64)
    stamp = models.BigIntegerField()
    is_withdrawn = models.BooleanField(default=False)
    card = models.ForeignKey(Card, models.SET_NULL, null=True, blank=True, related_name="ideas")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["brainstorm", "author", "key"], name="one_idea_per_key")]
