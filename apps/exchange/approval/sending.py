"""Sending a revision to its approvers, and taking it back."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.engine.fields import fold, read_at_most, read_date, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.exchange.approval.answering import close
from apps.exchange.approval.content import current_key, revision_key
from apps.exchange.models import ApprovalRequest, Revision, Submission
from apps.exchange.revisions import create_revision, next_letter
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project, Role
from apps.projects.team import add_member, find_account
from apps.rankings.runs import refresh_rankings

SENT = line("revision_sent", gettext_noop("Sent revision %(name)s for approval"))
WITHDRAWN = line("revision_withdrawn", gettext_noop("Withdrew revision %(name)s from approval"))
MAX_APPROVERS = 20


class Approver(NamedTuple):
    user: User
    capacity: str


def send_for_approval(
    actor: Member,
    approvers: Sequence[Mapping[str, Any]],
    *,
    name: Any = "",
    revision: Revision | None = None,
    note: Any = "",
    review_date: Any = None,
) -> Submission:
    """Sends `revision`, or else saves the project as a new one and sends that. It replaces a sending that still waits.

    Each approver is `{"username", "capacity"}`. One who is not on the team joins it as an observer.
    """
    project, asked = actor.project, _read_approvers(approvers)
    name = read_text(name, "name", MAX_NAME_LENGTH)
    terms = {"note": read_text(note, "note"), "review_date": read_date(review_date, "review_date")}
    if terms["review_date"] and terms["review_date"] < timezone.localdate():  # type: ignore[operator]
        raise InputError("review_date", _("This date has passed."))
    with changing(project):
        revision = revision or _unchanged_revision(project, name)
        waiting = project.submissions.filter(state=Submission.State.WAITING).first()
        if waiting and waiting.revision_id == getattr(revision, "pk", None) and _asks(waiting, asked, terms):
            return waiting
        if revision and revision.submissions.filter(state=Submission.State.APPROVED).exists():
            raise Conflict(_("Revision %(name)s is approved already.") % {"name": revision.name})
        if waiting:
            withdraw(actor, waiting)
        for approver in asked:
            _seat(actor, approver.user)
        revision = revision or create_revision(actor, name or next_letter(project))
        submission = project.submissions.create(revision=revision, sender_name=actor.name, **terms)
        ApprovalRequest.objects.bulk_create(
            ApprovalRequest(submission=submission, user=user, name=user.display_name, capacity=capacity)
            for user, capacity in asked
        )
        names = ", ".join(f"{user.display_name} ({capacity})" for user, capacity in asked)
        record(actor, Event.Area.PROJECT, "", SENT(name=revision.name), after=names)
        refresh_rankings(actor)
    return submission


def withdraw(actor: Member, submission: Submission) -> None:
    """From all its approvers at once: dropping the one who hesitates must not make it approved."""
    with changing(actor.project):
        submission.refresh_from_db()
        if submission.state == Submission.State.WITHDRAWN:
            return
        if submission.state != Submission.State.WAITING:
            raise Conflict(_("This revision no longer awaits approval."))
        close(submission, Submission.State.WITHDRAWN)
        record(actor, Event.Area.PROJECT, "", WITHDRAWN(name=submission.revision.name))


def name_to_send(project: Project) -> str:
    revision = _unchanged_revision(project, "")
    return revision.name if revision else next_letter(project)


def _unchanged_revision(project: Project, name: str) -> Revision | None:
    """The one of this name, or else the latest unless it is approved, if the project still says the same."""
    revisions = project.revisions.filter(is_automatic=False).defer("document_json", "snapshot_json")
    revision = (revisions.filter(name=name) if name else revisions).first()
    if revision is None or (not name and revision.submissions.filter(state=Submission.State.APPROVED).exists()):
        return None
    return revision if revision_key(revision) == current_key(project) else None


def _read_approvers(entries: Sequence[Mapping[str, Any]]) -> list[Approver]:
    approvers: dict[tuple[int, str], Approver] = {}
    for index, entry in enumerate(read_at_most(entries, "approvers", MAX_APPROVERS)):
        user = find_account(entry.get("username"), f"approvers[{index}].username")
        capacity = read_text(entry.get("capacity"), f"approvers[{index}].capacity", MAX_NAME_LENGTH, required=True)
        approvers.setdefault((user.pk, fold(capacity)), Approver(user, capacity))
    if not approvers:
        raise InputError("approvers", _("Name at least one approver."))
    return list(approvers.values())


def _asks(submission: Submission, approvers: list[Approver], terms: dict[str, Any]) -> bool:
    asked = list(submission.requests.values_list("user", "capacity"))
    has_terms = all(getattr(submission, field) == value for field, value in terms.items())
    return has_terms and asked == [(user.pk, capacity) for user, capacity in approvers]


def _seat(actor: Member, user: User) -> None:
    team = actor.project.members.present()
    if team.filter(user=user).exists():
        return
    # An imported file may have given the team a namesake.
    is_taken = fold(user.display_name) in map(fold, team.values_list("name", flat=True))
    name = f"{user.display_name} ({user.username})" if is_taken else user.display_name
    add_member(actor, username=user.username, name=name[:MAX_NAME_LENGTH], role=Role.OBSERVER.value)
