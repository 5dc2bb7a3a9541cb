"""What a member does in a round: rate, weigh the factors, submit."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.weights import parse_comparisons, parse_importance
from apps.projects.changes import changing, hold_unchanged, refuse_if_archived
from apps.projects.errors import Conflict
from apps.projects.frequent import lock_clause, select, upsert
from apps.projects.models import Member
from apps.projects.size import check_team_size
from apps.ratings.choices import Choice, changed_ratings
from apps.ratings.models import Ballot, Rating
from apps.ratings.rounds import cached_open_round, open_round_of


class RoundClosed(Conflict):
    pass


def save_choices(
    member: Member, round_number: int, choices: Sequence[Choice], place: str = "", premise: Any = None
) -> None:
    """Saves all or none. A choice older than the stored one is passed over, so sending twice or late is safe.

    `premise` is the round's premise as the member's page showed it.
    """
    try:
        with _open_ballot(member, round_number) as ballot:
            if premise not in (None, ballot.round.premise):
                raise Conflict(_("The facilitator has changed the scale or the round's secrecy. Please rate it again."))
            _store(changed_ratings(ballot, choices, place))
            if ballot.round.is_quick:
                _submit_if_answered(ballot)
    except RoundClosed:
        # A retry of choices that did arrive in time is no fault.
        stored = member.ballots.filter(round__number=round_number).first()
        if stored is None or changed_ratings(stored, choices, place):
            raise


def _store(ratings: Sequence[Rating]) -> None:
    on_rows = [rating for rating in ratings if rating.failure_mode_id]
    on_effects = [rating for rating in ratings if rating.effect_id]
    updated = ["term", "cannot_judge", "stamp", "reason", "reason_stamp", "cast_at"]
    for subject, batch in (("failure_mode_id", on_rows), ("effect_id", on_effects)):
        upsert(Rating, batch, ["ballot_id", subject, "factor"], updated)


def _submit_if_answered(ballot: Ballot) -> None:
    has_answer = ballot.ratings.exclude(term="", cannot_judge=False).exists()
    ballot.submitted_at = timezone.now() if has_answer else None
    ballot.save(update_fields=["submitted_at"])


def save_priorities(member: Member, round_number: int, *, importance: Any, comparisons: Any) -> Ballot:
    """How much each factor matters to the member. Either may be partial, and counts only once complete."""
    with _open_ballot(member, round_number) as ballot:
        scale = ballot.round.project.scale
        ballot.importance = parse_importance(importance, scale, "importance")
        ballot.comparisons = parse_comparisons(comparisons, scale, "comparisons")
        ballot.has_priorities = True
        ballot.save(update_fields=["importance", "comparisons", "has_priorities"])
    return ballot


def own_priorities(member: Member) -> tuple[dict[str, str], list[list[str]]]:
    """The member's latest importance ratings and comparisons, from this round or a counted one."""
    ballots = member.ballots.filter(Q(counted=True) | Q(round__revealed_at=None), has_priorities=True)
    latest = ballots.order_by("round__number").last()
    return (latest.importance, latest.comparisons) if latest else ({}, [])


def submit_ballot(member: Member, round_number: int) -> Ballot:
    """Says that the member has finished. They can still change their answers until the reveal."""
    with _open_ballot(member, round_number) as ballot:
        ballot.submitted_at = ballot.submitted_at or timezone.now()
        ballot.save(update_fields=["submitted_at"])
    return ballot


@contextmanager
def _open_ballot(member: Member, round_number: int) -> Iterator[Ballot]:
    """A blind ballot is locked alone, so that a room can rate at once. A reveal waits for them all."""
    refuse_if_archived(member.project)
    if not member.votes:
        raise Conflict(_("Your role in this project does not rate."))
    if member.is_facilitator and not member.ballots.exists():
        check_team_size(member.project)
    with transaction.atomic():
        if ballot := _blind_ballot(member, round_number):
            yield ballot
            return
    with changing(member.project):
        round_ = open_round_of(member.project)
        if round_ is None or round_number != round_.number:
            raise RoundClosed(_closed_message(member, round_number))
        ballots = Ballot.objects.select_for_update(no_key=True)
        ballot, _created = ballots.get_or_create(round=round_, member=member, defaults={"counted": not round_.blind})
        ballot.round = round_
        yield ballot


def _blind_ballot(member: Member, round_number: int) -> Ballot | None:
    """The quick way. None if the round is not open and blind, or the project is not as the member last read it."""
    round_ = cached_open_round(member.project, member.project.version)
    if round_ is None or not round_.blind or round_number != round_.number:
        return None
    is_own = "round_id = %s AND member_id = %s AND is_open AND NOT counted" + lock_clause("NO KEY UPDATE")
    if found := select(Ballot, is_own, round_.pk, member.pk):
        ballot = found[0]
    elif hold_unchanged(member.project):
        own = Ballot.objects.select_for_update(no_key=True)
        ballot, _created = own.get_or_create(round_id=round_.pk, member_id=member.pk)
    else:
        return None
    ballot.round = round_
    return ballot


def _closed_message(member: Member, round_number: int) -> str:
    if member.project.rounds.filter(number=round_number).exists():
        return _("Round %d has been revealed, so it takes no more answers.") % round_number
    return _("No such round is open. Wait for the facilitator to open one.")
