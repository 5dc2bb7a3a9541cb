from datetime import UTC, datetime, timedelta
from functools import cached_property

from django.db import models
from django.utils import timezone

from apps.analysis.models import Effect, FailureMode, FailureModeQuerySet
from apps.projects.models import Member, Project
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.session.shares import Shares, SomeCells

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
ALWAYS = -1


def moment(time: datetime) -> int:
    """Microseconds since 1970. Tens of thousands of these load many times quicker than dates."""
    return (time - EPOCH) // timedelta(microseconds=1)


class Round(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    blind = models.BooleanField(default=True)
    # A round over the whole worksheet also takes in rows that are added while it is open.
    covers_all = models.BooleanField(default=True)
    chosen = models.ManyToManyField(FailureMode, related_name="+")
    # The codes of the factors that it asks for. Empty means all.
    factors = models.JSONField(default=list, blank=True)
    # For rows of which it asks only some of those: their factors, by the row's key.
    narrowed = models.JSONField(default=dict, blank=True)
    # If it asks about just this one of its row's effects.
    only_effect = models.ForeignKey(Effect, models.SET_NULL, null=True, blank=True, related_name="+")
    # A vote on one cell during the discussion. Answering it also submits it.
    is_quick = models.BooleanField(default=False)
    # The items that it gives to some members, as a list of `shares.Assignment`. None if no answer can show one.
    assignments = models.JSONField(null=True, blank=True)
    # What its votes did to decisions, as a list of `outcome.Change`.
    outcome = models.JSONField(default=list, blank=True)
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

    @property
    def is_imported(self) -> bool:
        return self.opened_at == self.revealed_at and self.number == 1

    @property
    def is_restored(self) -> bool:
        """Nobody sat in it: like an imported round, it was opened and revealed at one instant."""
        return self.opened_at == self.revealed_at and self.number > 1

    @cached_property
    def premise(self) -> str:
        """What a member takes for granted when rating: the round's secrecy and the scale."""
        return f"{'blind' if self.blind else 'open'}-{self.project.scale_signature}"

    @cached_property
    def cells(self) -> CellIndex:
        """What it asks."""
        codes = self.factors or self.project.scale.codes
        asked = CellIndex(self.project, self.failure_modes(), lambda key: self.narrowed.get(key, codes))
        if self.only_effect_id:
            return SomeCells(asked, lambda _key, cell: cell.effect == self.only_effect_id)
        return asked

    @cached_property
    def shares(self) -> Shares:
        """What it asks of whom."""
        return Shares(self.project, self.assignments or (), self.cells)

    def failure_modes(self) -> FailureModeQuerySet:
        rows = FailureMode.objects.active().filter(project_id=self.project_id)
        return rows if self.covers_all else rows.filter(pk__in=self.chosen.values("pk"))


class Spotlight(models.Model):
    """The cell that a facilitator opened last, for the phones that follow the discussion."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    # By their keys.
    failure_mode = models.CharField(max_length=64)
    effect = models.CharField(max_length=64, blank=True)
    factor = models.CharField(max_length=16)
    shown_at = models.DateTimeField()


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
    # A vote is on a row or, for a shared severity, on an effect.
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, null=True, blank=True, related_name="ratings")
    effect = models.ForeignKey(Effect, models.CASCADE, null=True, blank=True, related_name="ratings")
    factor = models.CharField(max_length=16)
    # Empty if the member cannot judge, or has only written a reason so far.
    term = models.CharField(max_length=16, blank=True)
    cannot_judge = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    # When the member chose, in milliseconds since 1970. It orders choices that arrive late or twice.
    stamp = models.BigIntegerField(default=0)
    reason_stamp = models.BigIntegerField(default=0)
    # When the server took the answer, as a `moment`. It says whether the vote is older than a decision.
    cast_at = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["ballot", "failure_mode", "factor"], name="one_rating_per_cell"),
            models.UniqueConstraint(fields=["ballot", "effect", "factor"], name="one_rating_per_effect"),
        ]

    @property
    def cell(self) -> Cell:
        return Cell(self.failure_mode_id, self.effect_id, self.factor)


class AgreedRatingQuerySet(models.QuerySet["AgreedRating"]):
    def of(self, project: Project) -> "AgreedRatingQuerySet":
        rows, effects = project.failure_modes.order_by(), project.effects.order_by()
        return self.filter(models.Q(failure_mode__in=rows) | models.Q(effect__in=effects))

    def standing(self, project: Project) -> "AgreedRatingQuerySet":
        """For callers of release 1.0. Pages and the API use `listed_decisions`."""
        # The tally is built on these models.
        from apps.ratings.study import current_tally

        tally = current_tally(project)
        kept = self.of(project).filter(set_aside_at=None)
        overruled = [decision.pk for decision in kept if tally[decision.cell].replaced_at]
        return kept.exclude(pk__in=overruled)


class AgreedRating(models.Model):
    """A decision. Whether it stands or has given way to later votes is not stored: `tally` works that out."""

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, null=True, blank=True, related_name="agreed_ratings")
    effect = models.ForeignKey(Effect, models.CASCADE, null=True, blank=True, related_name="agreed_ratings")
    factor = models.CharField(max_length=16)
    term = models.CharField(max_length=16)
    rationale = models.TextField(blank=True)
    recorded_by = models.ForeignKey(Member, models.SET_NULL, null=True, blank=True, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)
    # Votes cast after this `moment` are behind it, and count again if it is withdrawn. Older ones never do.
    votes_since = models.BigIntegerField(default=ALWAYS)
    # When a facilitator replaced or withdrew it.
    set_aside_at = models.DateTimeField(null=True, blank=True)
    # If it was withdrawn only for this round, it stands again unless the round gives the cell a vote.
    set_aside_for = models.ForeignKey(Round, models.SET_NULL, null=True, blank=True, related_name="set_aside")

    objects = AgreedRatingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["failure_mode", "factor"], condition=models.Q(set_aside_at=None), name="one_agreed_per_cell"
            ),
            models.UniqueConstraint(
                fields=["effect", "factor"], condition=models.Q(set_aside_at=None), name="one_agreed_per_effect"
            ),
        ]

    @property
    def cell(self) -> Cell:
        return Cell(self.failure_mode_id, self.effect_id, self.factor)
