from collections.abc import Hashable

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop

from apps.engine.study.columns import COLUMNS
from apps.engine.study.model import mode_key
from apps.engine.study.own_columns import DEFAULT_CLASSES, OwnColumns
from apps.projects.models import Member, Project


class FailureModeQuerySet(models.QuerySet["FailureMode"]):
    def active(self) -> "FailureModeQuerySet":
        return self.filter(state=FailureMode.State.ACTIVE)

    def proposed(self) -> "FailureModeQuerySet":
        return self.filter(state=FailureMode.State.PROPOSED)


class FailureMode(models.Model):
    """A row of the worksheet: one cause of one failure mode."""

    class State(models.TextChoices):
        ACTIVE = "active"
        PROPOSED = "proposed"
        DELETED = "deleted"

    TEXT_FIELDS = tuple(column.attribute for column in COLUMNS.values())

    project = models.ForeignKey(Project, models.CASCADE, related_name="failure_modes")
    # The failure mode's id in the study file and the API. A deleted row keeps it, so it is never reused.
    key = models.CharField(max_length=64)
    position = models.PositiveBigIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.ACTIVE)
    step = models.TextField(blank=True)
    item = models.TextField(blank=True)
    function = models.TextField(blank=True)
    requirement = models.TextField(blank=True)
    name = models.TextField()
    effect = models.TextField(blank=True)
    higher_item = models.TextField(blank=True)
    higher_function = models.TextField(blank=True)
    special_class = models.TextField(blank=True)
    cause = models.TextField(blank=True)
    lower_item = models.TextField(blank=True)
    lower_function = models.TextField(blank=True)
    prevention_controls = models.TextField(blank=True)
    detection_controls = models.TextField(blank=True)
    no_action_reason = models.TextField(blank=True)
    severity_reason = models.TextField(blank=True)
    sample_size = models.TextField(blank=True)
    sample_frequency = models.TextField(blank=True)
    reaction = models.TextField(blank=True)
    reaction_owner = models.TextField(blank=True)
    # The values of the project's own columns, by column name.
    own_fields = models.JSONField(default=dict, blank=True)
    # Rows with one mode are causes of one failure mode, and have the same texts down to its name.
    mode = models.CharField(max_length=64, blank=True)
    # The keys of its effects, whose texts it repeats. With none, its effect and its severity are its own.
    effect_ids = models.JSONField(default=list, blank=True)
    # By factor: the terms that adopted re-ratings replaced. And the factors among those that were not decided.
    first = models.JSONField(default=dict, blank=True)
    first_undecided = models.JSONField(default=list, blank=True)
    # By the column of a reason, and then by factor: the terms that it was given for.
    given_for = models.JSONField(default=dict, blank=True)
    proposed_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    # What the worksheet page called the row before it had a key, so that sending it twice adds it once.
    draft_key = models.CharField(max_length=64, blank=True)

    objects = FailureModeQuerySet.as_manager()

    class Meta:
        db_table = "projects_failuremode"
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_failure_mode_per_key")]

    @property
    def mode_key(self) -> Hashable:
        return mode_key(self.mode, self.key)


class EffectQuerySet(models.QuerySet["Effect"]):
    def active(self) -> "EffectQuerySet":
        return self.filter(is_deleted=False)


class Effect(models.Model):
    """It is rated once for severity, however many rows it serves."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="effects")
    # Its id in the study file and the API. A deleted effect keeps it, and its ratings.
    key = models.CharField(max_length=64)
    name = models.TextField()
    # By the keys of EFFECT_COLUMNS.
    texts = models.JSONField(default=dict, blank=True)
    is_deleted = models.BooleanField(default=False)

    objects = EffectQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_effect_per_key")]


def default_classes() -> list[str]:
    return list(DEFAULT_CLASSES)


class Structure(models.Model):
    """What a project's FMEA holds beside its rows, as in the study file."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    # Pairs of field and text, since PostgreSQL would reorder an object's keys.
    header = models.JSONField(default=list, blank=True)
    classes = models.JSONField(default=default_classes, blank=True)
    columns = models.JSONField(default=list, blank=True)
    # The items and functions that were added or put in order by hand. Rows can name further ones.
    outline = models.JSONField(default=list, blank=True)

    @classmethod
    def of(cls, project: Project) -> "Structure":
        """Unsaved, if the project has none of these yet."""
        return cls.objects.filter(project=project).first() or cls(project=project)

    @property
    def own_columns(self) -> OwnColumns:
        return OwnColumns(self.columns)


class DeletionQuerySet(models.QuerySet["Deletion"]):
    def pending(self, project: Project) -> "DeletionQuerySet":
        """Those that can still be undone."""
        return self.filter(project=project, undone_at=None)


class Deletion(models.Model):
    """The record from which a deletion can be undone."""

    KINDS = {
        "rows": gettext_noop("Rows"),
        "mode": gettext_noop("Failure mode"),
        "item": gettext_noop("Item"),
        "function": gettext_noop("Function"),
        "effect": gettext_noop("Effect"),
        "column": gettext_noop("Column"),
        "class": gettext_noop("Class"),
    }

    project = models.ForeignKey(Project, models.CASCADE, related_name="deletions")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=16)
    name = models.TextField()
    # The rows that went, or that lost the effect, the column or the class.
    row_count = models.PositiveIntegerField()
    # A `worksheet.deleting.Record`.
    record = models.JSONField()
    actor_name = models.TextField()
    deleted_at = models.DateTimeField(default=timezone.now)
    undone_at = models.DateTimeField(null=True, blank=True)

    objects = DeletionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_deletion_per_number")]

    @property
    def kind_label(self) -> str:
        return gettext(self.KINDS[self.kind])
