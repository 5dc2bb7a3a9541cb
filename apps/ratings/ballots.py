"""What a member does in a round: rate, weigh the factors, submit."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.weights import parse_comparisons, parse_importance
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.ratings.choices import Choice, changed_ratings
from apps.ratings.models import Ballot, Rating, Round


class RoundClosed(Conflict):
    pass


def save_choices(
    member: Member, round_number: int | None, choices: Sequence[Choice], place: str = "", premise: Any = None
) -> None:
    """Saves all or none. A choice older than the stored one is passed over, so sending twice or late is safe.

    `premise` is the round's premise as the member's page showed it.
    """
    round_ = _find_round(member, round_number)
    try:
        with _open_ballot(member, round_) as ballot:
            if premise not in (None, ballot.round.premise):
                raise Conflict(_("The facilitator has changed the scale or the round's secrecy. Please rate it again."))
            Rating.objects.bulk_create(
                changed_ratings(ballot, choices, place),
                update_conflicts=True,
                unique_fields=["ballot", "failure_mode", "factor"],
                update_fields=["term", "cannot_judge", "stamp", "reason", "reason_stamp"],
            )
    except RoundClosed:
        # A retry of choices that did arrive in time is no fault.
        stored = Ballot.objects.filter(round=round_, member=member).first()
        if stored is None or changed_ratings(stored, choices, place):
            raise


def save_priorities(member: Member, round_number: int | None, *, importance: Any, comparisons: Any) -> Ballot:
    """How much each factor matters to the member. Either may be partial, and counts only once complete."""
    with _open_ballot(member, _find_round(member, round_number)) as ballot:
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


def submit_ballot(member: Member, round_number: int | None) -> Ballot:
    """Says that the member has finished. They can still change their answers until the reveal."""
    with _open_ballot(member, _find_round(member, round_number)) as ballot:
        ballot.submitted_at = ballot.submitted_at or timezone.now()
        ballot.save(update_fields=["submitted_at"])
    return ballot


def _find_round(member: Member, number: int | None) -> Round:
    rounds = Round.objects.filter(project_id=member.project_id)
    try:
        return rounds.get(revealed_at=None) if number is None else rounds.get(number=number)
    except Round.DoesNotExist:
        raise RoundClosed(_("No round is open. Wait for the facilitator to open one.")) from None


@contextmanager
def _open_ballot(member: Member, round_: Round) -> Iterator[Ballot]:
    """Locks only the member's seat, so that a whole room can rate at once while a reveal waits for them all."""
    with transaction.atomic() if round_.blind else changing(member.project):
        if not list(Member.objects.voting().filter(pk=member.pk).select_for_update(no_key=True).values_list("pk")):
            raise Conflict(_("Your role in this project does not rate."))
        # Read again under the lock: the round may have been revealed, or the scale changed, in the meantime.
        try:
            ballot = Ballot.objects.select_related("round").get(round=round_, member=member)
            # The ballot's existence has fixed the scale.
            ballot.round.project = member.project
        except Ballot.DoesNotExist:
            round_ = _find_round(member, round_.number)
            ballot = Ballot.objects.create(round=round_, member=member, counted=not round_.blind)
        if not ballot.round.is_open:
            raise RoundClosed(_("Round %d has been revealed, so it takes no more answers.") % round_.number)
        yield ballot
