from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.projects.models import Member, Project


class FailureModeQuerySet(models.QuerySet["FailureMode"]):
    def active(self) -> "FailureModeQuerySet":
        return self.filter(state=FailureMode.State.ACTIVE)

    def proposed(self) -> "FailureModeQuerySet":
        return self.filter(state=FailureMode.State.PROPOSED)


class FailureMode(models.Model):
    class State(models.TextChoices):
        ACTIVE = "active"
        PROPOSED = "proposed"
        DELETED = "deleted"

    # In the order of the familiar FMEA form.
    TEXT_FIELDS = ("item", "function", "name", "effect", "cause", "prevention_controls", "detection_controls")

    project = models.ForeignKey(Project, models.CASCADE, related_name="failure_modes")
    # The failure mode's id in the study file and the API. A deleted row keeps it, so it is never reused.
    key = models.CharField(max_length=64)
    position = models.PositiveBigIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.ACTIVE)
    item = models.TextField(_("Item"), blank=True)
    function = models.TextField(_("Function"), blank=True)
    name = models.TextField(_("Failure mode"))
    effect = models.TextField(_("Effect"), blank=True)
    cause = models.TextField(_("Cause"), blank=True)
    prevention_controls = models.TextField(_("Prevention controls"), blank=True)
    detection_controls = models.TextField(_("Detection controls"), blank=True)
    proposed_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    # What the worksheet page called the row before it had a key, so that sending it twice adds it once.
    draft_key = models.CharField(max_length=64, blank=True)

    objects = FailureModeQuerySet.as_manager()

    class Meta:
        db_table = "projects_failuremode"
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_failure_mode_per_key")]
