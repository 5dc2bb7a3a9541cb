"""What a member does in a round: rate, weigh the factors, submit."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import is_absent, quote, read_flag, read_id, read_text, read_whole_number, within
from apps.engine.weights import parse_comparisons, parse_importance
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.projects.worksheet import find_rows
from apps.ratings.models import Ballot, Rating, Round

MAX_REASON_LENGTH = 1000
# A stamp from far in the future would block every later choice for its cell.
CLOCK_TOLERANCE_MS = 5 * 60 * 1000


class RoundClosed(Conflict):
    pass


@dataclass(frozen=True)
class Choice:
    """The whole of a member's answer for one cell. With no term and no `cannot_judge`, it clears the answer."""

    failure_mode: str
    factor: str
    term: Any = None
    cannot_judge: bool = False
    reason: str = ""
    # When it was chosen, in milliseconds since 1970. None means now.
    stamp: int | None = None


def now_stamp() -> int:
    return time.time_ns() // 1_000_000


def save_choices(member: Member, round_number: int | None, choices: Sequence[Choice], place: str = "") -> None:
    """Saves all or none. A choice older than the stored one is passed over, so sending twice or late is safe."""
    round_ = _find_round(member, round_number)
    try:
        with _open_ballot(member, round_) as ballot:
            Rating.objects.bulk_create(
                _newer_than_stored(ballot, choices, place),
                update_conflicts=True,
                unique_fields=["ballot", "failure_mode", "factor"],
                update_fields=["term", "cannot_judge", "reason", "stamp"],
            )
    except RoundClosed:
        # A retry of choices that did arrive in time is no fault.
        stored = Ballot.objects.filter(round=round_, member=member).first()
        if stored is None or _newer_than_stored(stored, choices, place):
            raise


def save_priorities(member: Member, round_number: int | None, *, importance: Any, comparisons: Any) -> Ballot:
    """How much each factor matters to the member. Either may be partial, and counts only once complete."""
    with _open_ballot(member, _find_round(member, round_number)) as ballot:
        scale = ballot.round.project.scale
        ballot.importance = parse_importance(importance, scale, "importance")
        ballot.comparisons = parse_comparisons(comparisons, scale, "comparisons")
        ballot.save(update_fields=["importance", "comparisons"])
    return ballot


def own_priorities(member: Member) -> tuple[dict[str, str], list[list[str]]]:
    """The member's latest importance ratings and comparisons, from this round or a counted one."""
    ballots = member.ballots.filter(Q(counted=True) | Q(round__revealed_at=None)).order_by("-round__number")
    return (
        next((ballot.importance for ballot in ballots if ballot.importance), {}),
        next((ballot.comparisons for ballot in ballots if ballot.comparisons), []),
    )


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
            round_ = Round.objects.select_related("project").get(pk=round_.pk)
            ballot = Ballot.objects.create(round=round_, member=member, counted=not round_.blind)
        if not ballot.round.is_open:
            raise RoundClosed(_("Round %d has been revealed, so it takes no more answers.") % round_.number)
        yield ballot


def _newer_than_stored(ballot: Ballot, choices: Sequence[Choice], place: str) -> list[Rating]:
    rows = find_rows(ballot.round.failure_modes().only("key"), {read_id(c.failure_mode, place) for c in choices})
    stored = ballot.ratings.filter(failure_mode__in=rows.values()) if len(rows) <= 500 else ballot.ratings.all()
    stamps = {(row, factor): stamp for row, factor, stamp in stored.values_list("failure_mode", "factor", "stamp")}
    scale, now, newest = ballot.round.project.scale, now_stamp(), {}
    for index, choice in enumerate(choices):
        at = f"{place}[{index}]" if place else ""
        if choice.failure_mode not in rows:
            message = _("%s is not a failure mode of this round.") % quote(choice.failure_mode)
            raise InputError(within(at, "failure_mode"), message)
        factor = scale.factor(choice.factor, within(at, "factor"))
        cell = (rows[choice.failure_mode].pk, factor.code)
        rating = Rating(
            ballot=ballot,
            failure_mode_id=cell[0],
            factor=factor.code,
            term="" if is_absent(choice.term) else factor.term(choice.term, within(at, "term")).code,
            cannot_judge=read_flag(choice.cannot_judge, within(at, "cannot_judge")),
            reason=read_text(choice.reason, within(at, "reason"), MAX_REASON_LENGTH),
            stamp=max(now, stamps.get(cell, 0) + 1)
            if choice.stamp is None
            else read_whole_number(choice.stamp, within(at, "stamp"), 1, now + CLOCK_TOLERANCE_MS),
        )
        if rating.term and rating.cannot_judge:
            raise InputError(within(at, "term"), _("Give a term or say that you cannot judge, not both."))
        if rating.stamp > stamps.get(cell, 0):
            stamps[cell], newest[cell] = rating.stamp, rating
    return list(newest.values())
