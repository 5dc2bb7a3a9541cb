from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.analysis.models import FailureMode
from apps.projects.models import Member, Project


class ActionQuerySet(models.QuerySet["Action"]):
    def of(self, project: Project) -> "ActionQuerySet":
        return self.filter(failure_mode__project=project, failure_mode__state=FailureMode.State.ACTIVE)

    def with_names(self) -> "ActionQuerySet":
        return self.select_related("owner", "failure_mode")

    def pending(self) -> "ActionQuerySet":
        return self.filter(status__in=Action.PENDING)

    def counting(self) -> "ActionQuerySet":
        """One that was dropped, or found not to work, leaves the risk as it was."""
        return self.exclude(status=Action.Status.DROPPED).exclude(effectiveness=Action.Effectiveness.INEFFECTIVE)

    def unowned(self) -> "ActionQuerySet":
        return self.filter(owner=None, outside_owner="")

    def overdue(self) -> "ActionQuerySet":
        return self.pending().filter(due__lt=timezone.localdate())

    def awaiting_rerating(self) -> "ActionQuerySet":
        return self.filter(status=Action.Status.DONE, is_rerated=False)


class Action(models.Model):
    class Kind(models.TextChoices):
        PREVENTION = "prevention", _("Prevention")
        DETECTION = "detection", _("Detection")

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        IN_PROGRESS = "in_progress", _("In progress")
        DONE = "done", _("Done")
        DROPPED = "dropped", _("Dropped")

    class Effectiveness(models.TextChoices):
        EFFECTIVE = "effective", _("Effective")
        INEFFECTIVE = "ineffective", _("Not effective")

    PENDING = (Status.OPEN, Status.IN_PROGRESS)

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="actions")
    title = models.TextField()
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.PREVENTION)
    owner = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="actions")
    # For an owner who is not on the team, such as a department named in an imported sheet.
    outside_owner = models.CharField(max_length=200, blank=True)
    due = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=12, choices=Status, default=Status.OPEN)
    evidence = models.TextField(blank=True)
    completed = models.DateField(null=True, blank=True)
    # The check of whether it worked. Only a done action has one.
    effectiveness = models.CharField(max_length=12, choices=Effectiveness, blank=True)
    effectiveness_note = models.TextField(blank=True)
    checked_by = models.CharField(max_length=200, blank=True)
    checked_on = models.DateField(null=True, blank=True)
    # Whether the failure mode has been rated again since this action was completed.
    is_rerated = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    objects = ActionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    @property
    def owner_name(self) -> str:
        return self.owner.name if self.owner else self.outside_owner

    @property
    def is_overdue(self) -> bool:
        return self.status in self.PENDING and self.due is not None and self.due < timezone.localdate()


class Rerating(models.Model):
    """A failure mode's rating on one factor after its actions. Other factors keep their current ratings."""

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="reratings")
    factor = models.CharField(max_length=16)
    term = models.CharField(max_length=16)
    # The row's value on each factor when it was rated again. Once those differ, the re-rating is out of date.
    basis = models.JSONField(default=dict, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["failure_mode", "factor"], name="one_rerating_per_cell")]
