"""How far each member is in a round. It counts answers and never reads them, so it is safe while blind."""

from typing import TypedDict

from django.db.models import Count, Q

from apps.analysis.models import FailureMode
from apps.projects.models import Role
from apps.ratings.models import Rating, Round


class MemberProgress(TypedDict):
    id: str
    name: str
    started: bool
    submitted: bool
    # None in an anonymous project, where the number of gaps could match a name to a voice.
    answered: int | None


class Progress(TypedDict):
    cells: int
    expected: int
    submitted: int
    unsubmitted: int
    members: list[MemberProgress]


def progress(round_: Round) -> Progress:
    """Observers are never expected, and a facilitator only once they have begun to rate."""
    project = round_.project
    submitted_at = dict(round_.ballots.values_list("member", "submitted_at"))
    ratings = Rating.objects.filter(~Q(term="") | Q(cannot_judge=True), ballot__round=round_)
    ratings = ratings.exclude(failure_mode__in=project.failure_modes.exclude(state=FailureMode.State.ACTIVE))
    ratings = ratings.exclude(effect__in=project.effects.filter(is_deleted=True))
    if severity := project.scale.severity:
        ratings = ratings.exclude(factor=severity.code, failure_mode__in=project.failure_modes.exclude(effect_ids=[]))
    cells = len(round_.cells.rows_served)
    answered = dict(ratings.values_list("ballot__member").annotate(Count("pk")))
    members = [
        MemberProgress(
            id=key,
            name=name,
            started=pk in submitted_at,
            submitted=submitted_at.get(pk) is not None,
            answered=None if project.anonymous else min(answered.get(pk, 0), cells),
        )
        for pk, key, name, role in project.members.voting().values_list("pk", "key", "name", "role")
        if pk in submitted_at or role != Role.FACILITATOR
    ]
    return Progress(
        cells=cells,
        expected=len(members),
        submitted=sum(member["submitted"] for member in members),
        unsubmitted=sum(member["started"] and not member["submitted"] for member in members),
        members=members,
    )
