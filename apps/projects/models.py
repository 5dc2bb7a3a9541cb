import secrets
import uuid
import zlib
from datetime import datetime, timedelta
from functools import lru_cache

import orjson
from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.engine.scales import Scale, parse_scale
from apps.languages.stored import said_again
from apps.projects.history import A_MEMBER, ALL_ROWS, FILE_ROW, ROUND, value_words, worded

BIN_TIME = timedelta(days=30)


def new_secret() -> str:
    return secrets.token_urlsafe(18)


# A change to a thousand rows asks for the scale thousands of times.
@lru_cache(maxsize=64)
def _parsed_scale(document: bytes) -> Scale:
    return parse_scale(orjson.loads(document))


class Project(models.Model):
    class Kind(models.TextChoices):
        DESIGN = "design", _("Design FMEA")
        PROCESS = "process", _("Process FMEA")
        HEALTHCARE = "healthcare", _("Healthcare FMEA")
        SOFTWARE = "software", _("Software FMEA")
        OTHER = "other", _("Other FMEA")

    class WeightsFrom(models.TextChoices):
        FACILITATOR = "facilitator", _("The weights typed here")
        TEAM = "team", _("The members' answers")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    title = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.PROCESS)
    # A preset's name or a custom scale, as in the study file.
    scale_document = models.JSONField()
    factor_weights = models.JSONField(null=True, blank=True)
    # Empty in a project that has never said, where each method chooses.
    weights_from = models.CharField(max_length=12, choices=WeightsFrom, blank=True)
    # False if the ratings came from a file without their criteria.
    criteria_known = models.BooleanField(default=True)
    mamdani_rules = models.JSONField(null=True, blank=True)
    matrix_zones = models.JSONField(null=True, blank=True)
    # The key of the chosen method. Empty means the default.
    method = models.CharField(max_length=16, blank=True)
    anonymous = models.BooleanField(default=False)
    # Set once someone who was about to join has been told that ratings are shown without names.
    anonymity_promised = models.BooleanField(default=False)
    # Whether only facilitators may download files that hold each member's votes.
    restrict_exports = models.BooleanField(default=False)
    # Whether raters may change the worksheet's texts. Ratings are always a facilitator's to decide.
    raters_edit = models.BooleanField(default=False)
    example = models.CharField(max_length=50, blank=True)
    # When the team is to look at the FMEA again.
    review_date = models.DateField(null=True, blank=True)
    # An archived project can only be read. One in the bin cannot be reached at all.
    archived_at = models.DateTimeField(null=True, blank=True)
    binned_at = models.DateTimeField(null=True, blank=True)
    # Replaced by every change, so that what is derived from a project can be cached under it.
    version = models.UUIDField(default=uuid.uuid4)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)

    @property
    def kept_until(self) -> datetime | None:
        return self.binned_at + BIN_TIME if self.binned_at else None

    @property
    def scale(self) -> Scale:
        return _parsed_scale(orjson.dumps(self.scale_document))

    @property
    def scale_signature(self) -> str:
        """Changes whenever a term's code could come to mean something else, so that an open page can be refused."""
        scale = self.scale
        terms = [(factor.code, [(term.code, term.value) for term in factor.terms]) for factor in scale.factors]
        return f"{zlib.crc32(repr((scale.top, terms)).encode()):08x}"


class SavedScale(models.Model):
    """A scale kept for reuse. Projects take a copy, so nothing done to it can change their ratings."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="saved_scales")
    name = models.CharField(max_length=200)
    document = models.JSONField()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["owner", "name"], name="one_saved_scale_per_name")]


class Role(models.TextChoices):
    FACILITATOR = "facilitator", _("Facilitator")
    RATER = "rater", _("Rater")
    OBSERVER = "observer", _("Observer")


class MemberQuerySet(models.QuerySet["Member"]):
    def present(self) -> "MemberQuerySet":
        """The seats that open a project. None does while it is in the bin."""
        return self.filter(removed_at=None, project__binned_at=None)

    def voting(self) -> "MemberQuerySet":
        return self.filter(removed_at=None).exclude(role=Role.OBSERVER)


class Member(models.Model):
    """A seat in a project: held by an account, by a guest, or by nobody yet."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    # The member's id in the study file and the API.
    key = models.CharField(max_length=64)
    name = models.CharField(max_length=200)
    role = models.CharField(max_length=12, choices=Role, default=Role.RATER)
    weight = models.FloatField(default=1.0)
    group = models.CharField(max_length=200, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="seats")
    # The secret of a guest's personal link. Only that guest is ever shown it.
    guest_secret = models.CharField(max_length=64, blank=True, db_index=True)
    # Anonymous projects list members in this order, which says nothing about who they are.
    shuffle_key = models.CharField(max_length=64, default=new_secret)
    joined_at = models.DateTimeField(default=timezone.now)
    removed_at = models.DateTimeField(null=True, blank=True)
    # For an empty seat that a restore made: the seat whose votes it holds.
    stands_in_for = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    objects = MemberQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "key"], name="one_member_per_key"),
            models.UniqueConstraint(
                fields=["project", "user"], condition=models.Q(removed_at=None), name="one_seat_per_account"
            ),
        ]

    @property
    def is_guest(self) -> bool:
        return bool(self.guest_secret)

    @property
    def is_facilitator(self) -> bool:
        return self.role == Role.FACILITATOR

    @property
    def leads(self) -> bool:
        """Whether a page offers them a facilitator's changes. An archived project would refuse those."""
        return self.is_facilitator and self.project.archived_at is None

    @property
    def votes(self) -> bool:
        return self.role != Role.OBSERVER and self.removed_at is None


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def usable(self) -> "InvitationQuerySet":
        unexpired = models.Q(expires_at=None) | models.Q(expires_at__gt=timezone.now())
        return self.filter(unexpired, revoked_at=None, project__binned_at=None)


class Invitation(models.Model):
    """A link to join by. With a seat, it hands that one seat to the first person who uses it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    secret = models.CharField(max_length=64, unique=True, default=new_secret)
    role = models.CharField(max_length=12, choices=Role, default=Role.RATER)
    seat = models.ForeignKey(Member, models.CASCADE, null=True, blank=True, related_name="invitations")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]


class Event(models.Model):
    """One line of a project's history. Members' own ratings are never written here: they may be blind."""

    class Area(models.TextChoices):
        PROJECT = "project", _("Project")
        WORKSHEET = "worksheet", _("Worksheet")
        TEAM = "team", _("Team")
        SCALE = "scale", _("Scale and weights")
        ROUNDS = "rounds", _("Rounds")
        AGREED = "agreed", _("Agreed ratings")
        ACTIONS = "actions", _("Actions")

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    actor_name = models.CharField(max_length=200)
    area = models.CharField(max_length=10, choices=Area)
    subject = models.CharField(max_length=200, blank=True)
    # In English, for clients and for searching. Pages word the line from its code, unless it has none.
    summary = models.TextField()
    code = models.CharField(max_length=50, blank=True)
    parameters = models.JSONField(default=dict, blank=True)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    @property
    def text(self) -> str:
        return worded(self.code, self.parameters) or self.summary

    @property
    def shown(self) -> dict[str, str]:
        """The other parts of the line, for a reader."""
        before, after = (value_words(self.code, self.parameters, value) for value in (self.before, self.after))
        actor, subject = said_again(self.actor_name, A_MEMBER), self.subject
        if self.area == self.Area.ROUNDS:
            subject, after = said_again(subject, ROUND), said_again(after, ALL_ROWS)
        if self.code == "import_warning":
            subject = said_again(subject, FILE_ROW)
        return {"actor_name": actor, "subject": subject, "before": before, "after": after}


def __getattr__(name: str) -> type[models.Model]:
    """Release 1.0 had the model of the rows here."""
    if name == "FailureMode":
        return apps.get_model("analysis", name)
    raise AttributeError(name)
