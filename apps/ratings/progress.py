"""How far each member is in a round. It counts answers and never reads them, so it is safe while blind."""

from collections import Counter
from typing import TypedDict

from django.db.models import Count, Q, QuerySet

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
    # How many answers the round asks of this member.
    cells: int


class Progress(TypedDict):
    cells: int
    expected: int
    submitted: int
    unsubmitted: int
    members: list[MemberProgress]


def progress(round_: Round) -> Progress:
    project = round_.project
    submitted_at = dict(round_.ballots.values_list("member", "submitted_at"))
    answered = _answered(round_)
    members = []
    for pk, key, name in _expected(round_, set(submitted_at)):
        cells = len(round_.shares.cells_of(pk).rows_served)
        members.append(
            MemberProgress(
                id=key,
                name=name,
                started=pk in submitted_at,
                submitted=submitted_at.get(pk) is not None,
                answered=None if project.anonymous else min(answered.get(pk, 0), cells),
                cells=cells,
            )
        )
    return Progress(
        cells=len(round_.cells.rows_served),
        expected=len(members),
        submitted=sum(member["submitted"] for member in members),
        unsubmitted=sum(member["started"] and not member["submitted"] for member in members),
        members=members,
    )


def _expected(round_: Round, started: set[int]) -> list[tuple[int, str, str]]:
    """Whoever has begun, and whoever is there and is asked something. A facilitator is asked only by name."""
    shares = round_.shares
    named = {pk for share in shares.given if share.rows for pk in share.members}
    has_rows_for_all = not shares.given or bool(round_.cells.row_pks.keys() - shares.given_rows())
    expected = []
    seats = round_.project.members.voting().values_list("pk", "key", "name", "role", "user", "guest_secret")
    for pk, key, name, role, user, guest_secret in seats:
        is_asked = pk in named or (has_rows_for_all and role != Role.FACILITATOR)
        if pk in started or (is_asked and (user or guest_secret)):
            expected.append((pk, key, name))
    return expected


def _answered(round_: Round) -> dict[int, int]:
    ratings = Rating.objects.filter(~Q(term="") | Q(cannot_judge=True), ballot__round=round_)
    if not round_.shares.given:
        return dict(_on_the_worksheet(ratings, round_).values_list("ballot__member").annotate(Count("pk")))
    stored = ratings.values_list("ballot__member", "failure_mode", "effect", "factor")
    return Counter(member for member, *cell in stored if tuple(cell) in round_.shares.cells_of(member).rows_served)


def _on_the_worksheet(ratings: QuerySet[Rating], round_: Round) -> QuerySet[Rating]:
    project = round_.project
    ratings = ratings.exclude(failure_mode__in=project.failure_modes.exclude(state=FailureMode.State.ACTIVE))
    ratings = ratings.exclude(effect__in=project.effects.filter(is_deleted=True))
    if severity := project.scale.severity:
        ratings = ratings.exclude(factor=severity.code, failure_mode__in=project.failure_modes.exclude(effect_ids=[]))
    return ratings
