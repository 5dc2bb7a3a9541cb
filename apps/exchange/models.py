import uuid
from datetime import timedelta
from functools import cached_property
from typing import Any, NoReturn

import orjson
from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.projects.models import Project

UPLOAD_HOURS = 2


class Revision(models.Model):
    """The project, frozen under a name."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    name = models.CharField(max_length=200)
    # The study file.
    document_json = models.TextField()
    # What `snapshots.take_snapshot` gave: it also has the whole team and the ranks, which a study file lacks.
    snapshot_json = models.TextField()
    # What `approval.content.content_key` gave. Empty in release 1.0's revisions.
    content_key = models.CharField(max_length=64, blank=True)
    # By the study file's member id, the seat's primary key. It undoes anonymity, so it is never shown.
    seats = models.JSONField(default=dict, blank=True)
    # Saved unasked, to keep what a restore replaced.
    is_automatic = models.BooleanField(default=False)
    author_name = models.CharField(max_length=200)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    @cached_property
    def snapshot(self) -> dict[str, Any]:
        return orjson.loads(self.snapshot_json)


class Submission(models.Model):
    """One sending of a revision to its approvers. It is approved once every one of them has approved it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    project = models.ForeignKey(Project, models.CASCADE, related_name="submissions")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="submissions")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    note = models.TextField(blank=True)
    # Becomes the project's review date on approval.
    review_date = models.DateField(null=True, blank=True)
    sender_name = models.CharField(max_length=200)
    sent_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["project"], condition=models.Q(state="waiting"), name="one_waiting_sending")
        ]


class ApprovalRequest(models.Model):
    """What a submission asks of one account holder."""

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="requests")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    # The account's name when it was asked.
    name = models.TextField()
    capacity = models.CharField(max_length=200)

    class Meta:
        ordering = ["id"]

    @property
    def answer(self) -> "Approval | None":
        return getattr(self, "approval", None)


class Unalterable(Exception):
    """Something tried to change or delete an approval."""


class ApprovalQuerySet(models.QuerySet["Approval"]):
    def update(self, **values: Any) -> NoReturn:
        raise Unalterable

    def delete(self) -> NoReturn:
        raise Unalterable


class Approval(models.Model):
    """An approver's answer. It is written once, and goes only with its whole project."""

    class Verdict(models.TextChoices):
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    request = models.OneToOneField(ApprovalRequest, models.RESTRICT, related_name="approval")
    verdict = models.CharField(max_length=10, choices=Verdict)
    # As they were at that moment, whatever becomes of the account.
    name = models.TextField()
    username = models.CharField(max_length=150)
    capacity = models.CharField(max_length=200)
    comment = models.TextField(blank=True)
    at = models.DateTimeField()
    # See `approval.seals`.
    digest = models.CharField(max_length=64)
    seal = models.CharField(max_length=64)

    objects = ApprovalQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def save(self, **options: Any) -> None:
        if self.pk is not None:
            raise Unalterable
        super().save(**options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise Unalterable


class UploadQuerySet(models.QuerySet["Upload"]):
    def expired(self) -> "UploadQuerySet":
        return self.filter(created_at__lt=timezone.now() - timedelta(hours=UPLOAD_HOURS))


class Upload(models.Model):
    """A file between its upload and its import. It is in the database so that any web process can find it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="uploads")
    filename = models.CharField(max_length=255)
    data = models.BinaryField()
    # The project that it is to update. Without one, it is to become a new project.
    target = models.ForeignKey(Project, models.CASCADE, null=True, blank=True, related_name="+")
    # Set by the import, so that a second click finds the first one's project.
    project = models.ForeignKey(Project, models.CASCADE, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = UploadQuerySet.as_manager()


class Original(models.Model):
    """The team's own workbook, as it last came in. It is in the database so that backups have it."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    filename = models.CharField(max_length=255)
    data = models.BinaryField()
    # The corrections with which it was read.
    choices = models.JSONField(default=dict)
    # By a row's position in the file, its id in the project.
    ids = models.JSONField(default=dict)
    stored_at = models.DateTimeField(default=timezone.now)


class Exchange(models.Model):
    """The FMEA as it stood in a file that came in or went out. It holds nobody's votes."""

    class Kind(models.TextChoices):
        IMPORT = "import", _("the imported file")
        UPDATE = "update", _("the file of the last update")
        ORIGINAL = "original", _("your own file as it was handed back")
        FORM = "form", _("the form as it was exported")

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    filename = models.CharField(max_length=255, blank=True)
    # An `updating.version.Version`, and the `updating.manner.Manner` in which the file was read.
    version_json = models.TextField()
    manner = models.JSONField(default=dict)
    # An exported form, until it has been read.
    form = models.BinaryField(blank=True, default=b"")
    # Of the content, so that downloading one file again and again keeps one version.
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]


class Workbook(models.Model):
    """A large project's full workbook: the job of building it, and the file that was built last."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    AT_REST = (Status.DONE, Status.FAILED)

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, blank=True, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.DONE, db_index=True)
    progress = models.FloatField(default=0.0)
    attempts = models.PositiveIntegerField(default=0)
    lease_until = models.DateTimeField(null=True, blank=True)
    asked_at = models.DateTimeField(default=timezone.now)
    # Of the `workbooks.writing.Source` that the file was made from.
    digest = models.CharField(max_length=64, blank=True)
    data = models.BinaryField(blank=True, default=b"")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "revision"], name="one_workbook_per_revision"),
            models.UniqueConstraint(fields=["project"], condition=models.Q(revision=None), name="one_present_workbook"),
        ]
