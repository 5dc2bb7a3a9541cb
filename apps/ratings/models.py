from functools import cached_property

from django.db import models
from django.utils import timezone

from apps.analysis.models import FailureMode, FailureModeQuerySet
from apps.projects.models import Member, Project


class Round(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    blind = models.BooleanField(default=True)
    # A round over the whole worksheet also takes in rows that are added while it is open.
    covers_all = models.BooleanField(default=True)
    chosen = models.ManyToManyField(FailureMode, related_name="+")
    opened_at = models.DateTimeField(default=timezone.now)
    revealed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_round_per_number"),
            models.UniqueConstraint(fields=["project"], condition=models.Q(revealed_at=None), name="one_open_round"),
        ]

    @property
    def is_open(self) -> bool:
        return self.revealed_at is None

    @cached_property
    def premise(self) -> str:
        """What a member takes for granted when rating: the round's secrecy and the scale."""
        return f"{'blind' if self.blind else 'open'}-{self.project.scale_signature}"

    @cached_property
    def row_ids(self) -> dict[str, int]:
        """The primary key of each of its failure modes, by key."""
        return dict(self.failure_modes().values_list("key", "pk"))

    def failure_modes(self) -> FailureModeQuerySet:
        rows = FailureMode.objects.active().filter(project_id=self.project_id)
        return rows if self.covers_all else rows.filter(pk__in=self.chosen.values("pk"))


class Ballot(models.Model):
    """All that one member says in one round."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="ballots")
    member = models.ForeignKey(Member, models.CASCADE, related_name="ballots")
    submitted_at = models.DateTimeField(null=True, blank=True)
    # Repeats the round's state here, where a save that has waited for this row's lock sees it fresh.
    is_open = models.BooleanField(default=True)
    # Until this is set, nobody but the member may read the ballot, and no ranking uses it.
    counted = models.BooleanField(default=False)
    # Whether the next two were given in this round. If so they replace earlier ones, also when they are empty.
    has_priorities = models.BooleanField(default=False)
    importance = models.JSONField(default=dict, blank=True)
    comparisons = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "member"], name="one_ballot_per_member")]


class Rating(models.Model):
    ballot = models.ForeignKey(Ballot, models.CASCADE, related_name="ratings", db_index=False)
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="ratings")
    factor = models.CharField(max_length=16)
    # Empty if the member cannot judge, or has only written a reason so far.
    term = models.CharField(max_length=16, blank=True)
    cannot_judge = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    # When the member chose, in milliseconds since 1970. It orders choices that arrive late or twice.
    stamp = models.BigIntegerField(default=0)
    reason_stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["ballot", "failure_mode", "factor"], name="one_rating_per_cell")]


class AgreedRatingQuerySet(models.QuerySet["AgreedRating"]):
    def standing(self, project: Project) -> "AgreedRatingQuerySet":
        return self.filter(failure_mode__project=project, set_aside_at=None)


class AgreedRating(models.Model):
    """Never edited or deleted: a newer one, or a further round, sets it aside."""

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="agreed_ratings")
    factor = models.CharField(max_length=16)
    term = models.CharField(max_length=16)
    rationale = models.TextField(blank=True)
    recorded_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)
    set_aside_at = models.DateTimeField(null=True, blank=True)
    # If that round is redrawn or cancelled before anyone rates, the rating stands again.
    set_aside_for = models.ForeignKey(Round, models.SET_NULL, null=True, blank=True, related_name="set_aside")

    objects = AgreedRatingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["failure_mode", "factor"], condition=models.Q(set_aside_at=None), name="one_agreed_per_cell"
            )
        ]
