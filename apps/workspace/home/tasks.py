"""What waits for a person, across their projects. The home page, the API and the digest all list this."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from django.db.models import Exists, F, OuterRef
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.analysis.models import FailureMode
from apps.exchange.approval.answering import waiting_for
from apps.exchange.approval.stamps import headline
from apps.exchange.models import Submission
from apps.languages.dates import day
from apps.projects.models import Member, Project
from apps.ratings.models import Ballot, Round
from apps.ratings.progress import progress

SOON = timedelta(days=7)

Kind = Literal["approval", "returned", "round", "action"]
Urgency = Literal["", "due_soon", "overdue"]


@dataclass(frozen=True)
class Task:
    kind: Kind
    project: Project
    # The primary key of the request, the sending, the round or the action. Asking again gives a new one.
    identity: int
    # Of the action or the revision, or the round's number.
    id: int
    # The action's title or the revision's name.
    title: str = ""
    failure_mode: str = ""
    due: date | None = None
    urgency: Urgency = ""

    @property
    def text(self) -> str:
        if self.kind == "round":
            return _("Round %(number)d is waiting for your ratings") % {"number": self.id}
        if self.kind == "approval":
            return _("Revision %(name)s is waiting for your approval") % {"name": self.title}
        if self.kind == "returned":
            return headline("returned", self.title)
        return self.title

    @property
    def deadline(self) -> str:
        if self.due is None:
            return ""
        sentence = _("Overdue: was due %(date)s") if self.urgency == "overdue" else _("Due %(date)s")
        return sentence % {"date": day(self.due)}

    @property
    def url(self) -> str:
        if self.kind == "round":
            return reverse("ratings:rate", args=[self.project.pk])
        route = "actions:edit" if self.kind == "action" else "exchange:approval"
        return reverse(route, args=[self.project.pk, self.id])


def tasks_of(seats: Iterable[Member]) -> list[Task]:
    """First what keeps others waiting, then the actions by their dates. An archived project asks nothing."""
    live = {seat.pk: seat for seat in seats if not seat.project.archived_at}
    if not live:
        return []
    return [*_approvals(live.values()), *_returns(live.values()), *_rounds(live.values()), *_actions(live)]


def _approvals(seats: Iterable[Member]) -> list[Task]:
    """Guests approve nothing, and the other seats are all one account's."""
    by_project = {seat.project_id: seat for seat in seats if seat.user_id}
    user = next((seat.user for seat in by_project.values()), None)
    if user is None:
        return []
    tasks = []
    for request in waiting_for(user).filter(submission__project__in=by_project).order_by("pk"):
        project, revision = by_project[request.submission.project_id].project, request.submission.revision
        tasks.append(Task("approval", project, request.pk, revision.pk, revision.name))
    return tasks


def _returns(seats: Iterable[Member]) -> list[Task]:
    """A returned revision waits for the facilitators until one is sent again."""
    led = {seat.project_id: seat.project for seat in seats if seat.is_facilitator}
    later = Submission.objects.filter(project=OuterRef("project"), pk__gt=OuterRef("pk"))
    returned = Submission.objects.filter(~Exists(later), project__in=led, state=Submission.State.RETURNED)
    return [
        Task("returned", led[project], pk, revision, name)
        for project, pk, revision, name in returned.values_list("project", "pk", "revision", "revision__name")
    ]


def _actions(seats: dict[int, Member]) -> list[Task]:
    today = timezone.localdate()
    actions = Action.objects.pending().filter(owner__in=seats, failure_mode__state=FailureMode.State.ACTIVE)
    by_date = actions.order_by(F("due").asc(nulls_last=True), "pk")
    return [
        Task("action", seats[owner].project, pk, pk, title, key, due, _urgency(due, today))
        for owner, pk, title, key, due in by_date.values_list("owner", "pk", "title", "failure_mode__key", "due")
    ]


def _urgency(due: date | None, today: date) -> Urgency:
    if due is None or due > today + SOON:
        return ""
    return "overdue" if due < today else "due_soon"


def _rounds(seats: Iterable[Member]) -> list[Task]:
    """A quick vote is for those in the room, and is over before anyone else could hear of it."""
    voters = {seat.project_id: seat for seat in seats if seat.votes}
    rounds = list(Round.objects.filter(project__in=voters, revealed_at=None, is_quick=False).order_by("opened_at"))
    ballots = Ballot.objects.filter(round__in=rounds, member__in=voters.values())
    submitted_at = dict(ballots.values_list("round", "submitted_at"))
    tasks = []
    for round_ in rounds:
        seat = voters[round_.project_id]
        if not submitted_at.get(round_.pk) and _asks(round_, seat, has_begun=round_.pk in submitted_at):
            tasks.append(Task("round", seat.project, round_.pk, round_.number))
    return tasks


def _asks(round_: Round, seat: Member, *, has_begun: bool) -> bool:
    """Whether the facilitator's board waits for this member. Without assignments, that needs no reading of cells."""
    if round_.assignments:
        return any(member["id"] == seat.key and member["cells"] for member in progress(round_)["members"])
    return (has_begun or not seat.is_facilitator) and round_.failure_modes().exists()
