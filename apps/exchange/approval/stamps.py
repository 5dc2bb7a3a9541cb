"""What a form or a report says of itself: its revision and approvals, or that it is a draft."""

from dataclasses import dataclass
from typing import Literal

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.exchange.approval.content import current_key, revision_key
from apps.exchange.approval.seals import is_intact
from apps.exchange.models import Approval, Revision, Submission
from apps.projects.models import Project

State = Literal["draft", "changed", "saved", "waiting", "returned", "approved", "superseded", "damaged"]
HEADLINES = {
    "draft": gettext_lazy("Draft"),
    "changed": gettext_lazy("Draft, changed since revision %(name)s"),
    "saved": gettext_lazy("Revision %(name)s, not approved"),
    "waiting": gettext_lazy("Revision %(name)s, awaiting approval"),
    "returned": gettext_lazy("Revision %(name)s, returned"),
    "approved": gettext_lazy("Revision %(name)s, approved"),
    "superseded": gettext_lazy("Revision %(name)s, approved and since superseded"),
    "damaged": gettext_lazy("Revision %(name)s does not match its approvals"),
}
STATES_OF_SUBMISSIONS: dict[str, State] = {"waiting": "waiting", "returned": "returned", "approved": "approved"}


@dataclass(frozen=True)
class Stamp:
    state: State
    # The revision that the content is or, if "changed", that it was last.
    revision: Revision | None = None
    # Only those of an approved revision: a part of them would pass for the whole.
    approvals: tuple[Approval, ...] = ()

    @property
    def is_draft(self) -> bool:
        return self.state in ("draft", "changed")

    @property
    def headline(self) -> str:
        return headline(self.state, self.revision.name if self.revision else "")

    @property
    def details(self) -> list[str]:
        digests = [_("Digest (SHA-256): %(digest)s") % {"digest": one.digest} for one in self.approvals[:1]]
        return [*map(_signature, self.approvals), *digests]

    @property
    def lines(self) -> list[str]:
        return [self.headline, *self.details]


def headline(state: State, revision_name: str) -> str:
    return HEADLINES[state] % {"name": revision_name}


def stamp_of(project: Project, revision: Revision | None = None) -> Stamp:
    """Of one revision, or of the project as it is now. Its approvals are verified."""
    if revision is None:
        stamp = quick_stamp(project)
        if stamp.is_draft or stamp.revision is None:
            return stamp
        revision = stamp.revision
    submission = revision.submissions.prefetch_related("requests__approval").first()
    if submission is None:
        return Stamp("saved", revision)
    if not is_intact(submission, revision):
        return Stamp("damaged", revision)
    if submission.state != Submission.State.APPROVED:
        return Stamp(STATES_OF_SUBMISSIONS.get(submission.state, "saved"), revision)
    is_superseded = project.submissions.filter(state=Submission.State.APPROVED, pk__gt=submission.pk).exists()
    approvals = tuple(request.approval for request in submission.requests.all())
    return Stamp("superseded" if is_superseded else "approved", revision, approvals)


def quick_stamp(project: Project) -> Stamp:
    """For lists: the present state and revision, without the approvals. It holds until `project.version` changes."""
    revisions = {one.pk: one for one in project.revisions.defer("document_json", "snapshot_json")}
    if not revisions:
        return Stamp("draft")
    # The latest sending first. Going back to what a later approval superseded needs a new approval.
    sent = list(project.submissions.exclude(state=Submission.State.WITHDRAWN).values_list("revision", "state"))
    for pk, state in sent:
        if revision_key(revisions[pk]) == current_key(project):
            return Stamp(STATES_OF_SUBMISSIONS[state], revisions[pk])
        if state == Submission.State.APPROVED:
            return Stamp("changed", revisions[pk])
    latest = next((one for one in revisions.values() if not one.is_automatic), None)
    if latest is None:
        return Stamp("draft")
    return Stamp("saved" if revision_key(latest) == current_key(project) else "changed", latest)


def _signature(approval: Approval) -> str:
    said = {"name": approval.name, "capacity": approval.capacity, "date": timezone.localdate(approval.at).isoformat()}
    return _("Approved by %(name)s (%(capacity)s) on %(date)s") % said
