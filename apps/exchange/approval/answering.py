"""Approving a revision, or returning it."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.engine.fields import read_choice, read_text
from apps.exchange.approval.seals import digest_of, is_intact, seal_of
from apps.exchange.models import Approval, ApprovalRequest, Submission
from apps.projects.changes import changing, record, update
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member

APPROVED = line("revision_approved", gettext_noop("Approved revision %(name)s as %(capacity)s"))
RETURNED = line("revision_returned", gettext_noop("Returned revision %(name)s as %(capacity)s"))

# Sent once, with `submission`, inside the transaction in which its last approver approves.
revision_approved = Signal()


def can_answer(member: Member) -> bool:
    return member.user_id is not None


def waiting_for(user: User) -> QuerySet[ApprovalRequest]:
    """What this person can answer now, in all their projects."""
    requests = ApprovalRequest.objects.filter(
        user=user,
        approval=None,
        submission__state=Submission.State.WAITING,
        submission__project__archived_at=None,
        submission__project__binned_at=None,
        submission__project__members__user=F("user"),
        submission__project__members__removed_at=None,
    )
    large = ("submission__revision__document_json", "submission__revision__snapshot_json")
    return requests.select_related("submission__project", "submission__revision").defer(*large)


def answer_request(actor: Member, request: ApprovalRequest, verdict: Any, comment: Any = "") -> Approval:
    """The same answer given twice, as by a double click, is one."""
    verdict = read_choice(verdict, "verdict", Approval.Verdict.values, "")
    comment = read_text(comment, "comment")
    if actor.user is None or actor.user_id != request.user_id:
        raise PermissionDenied(_("Only the person who was asked can answer."))
    if not verdict:
        raise InputError("verdict", _("Choose whether to approve or return it."))
    if verdict == Approval.Verdict.RETURNED and not comment:
        raise InputError("comment", _("Say what has to change."))
    with changing(actor.project):
        request = ApprovalRequest.objects.get(pk=request.pk, submission__project=actor.project)
        submission, revision = request.submission, request.submission.revision
        if request.answer and (request.answer.verdict, request.answer.comment) == (verdict, comment):
            return request.answer
        if request.answer:
            raise Conflict(_("You have answered already, and an answer cannot be changed."))
        if submission.state != Submission.State.WAITING:
            raise Conflict(_("This revision no longer awaits approval."))
        if not is_intact(submission, revision):
            raise Conflict(_("This revision does not match its approvals. Send a new one."))
        approval = Approval(
            project=actor.project,
            request=request,
            verdict=verdict,
            # The account's name, since a facilitator can rename a seat.
            name=actor.user.display_name,
            username=actor.user.username,
            capacity=request.capacity,
            comment=comment,
            at=timezone.now(),
            digest=digest_of(revision),
        )
        approval.seal = seal_of(approval, revision)
        approval.save()
        said = APPROVED if verdict == Approval.Verdict.APPROVED else RETURNED
        record(actor, Event.Area.PROJECT, "", said(name=revision.name, capacity=request.capacity), after=comment)
        _conclude(actor, submission, verdict)
    return approval


def close(submission: Submission, state: Submission.State) -> None:
    submission.state, submission.closed_at = state, timezone.now()
    submission.save(update_fields=["state", "closed_at"])


def _conclude(actor: Member, submission: Submission, verdict: str) -> None:
    if verdict == Approval.Verdict.RETURNED:
        close(submission, Submission.State.RETURNED)
    elif not submission.requests.filter(approval=None).exists():
        close(submission, Submission.State.APPROVED)
        if submission.review_date:
            update(actor, actor.project, {"review_date": submission.review_date}, Event.Area.PROJECT, "")
        revision_approved.send(Submission, submission=submission)
