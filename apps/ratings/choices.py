"""Checking a member's choices, and laying them over what is stored."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.analysis.rows import KEYS_PER_QUERY
from apps.engine.errors import InputError
from apps.engine.fields import is_absent, quote, read_flag, read_text, read_whole_number, within
from apps.engine.scales import Factor
from apps.ratings.models import Ballot, Rating

MAX_REASON_LENGTH = 1000
# A stamp from far in the future would block every later choice for its cell.
CLOCK_TOLERANCE_MS = 5 * 60 * 1000


@dataclass(frozen=True)
class Choice:
    """A member's answer for one cell, their reason, or both. With neither, it clears the answer.

    The two are ordered apart, so that a reason typed on one device never undoes an answer given on another.
    """

    failure_mode: str
    factor: str
    term: Any = None
    cannot_judge: bool = False
    reason: str | None = None
    # When it was chosen, in milliseconds since 1970. None means now.
    stamp: int | None = None

    @property
    def is_reason_alone(self) -> bool:
        return self.reason is not None and self.term is None and not self.cannot_judge


def now_stamp() -> int:
    return time.time_ns() // 1_000_000


def changed_ratings(ballot: Ballot, choices: Sequence[Choice], place: str) -> list[Rating]:
    """The ballot's ratings for which a choice is newer than what is stored, changed and not yet saved."""
    rows = ballot.round.row_ids
    chosen = {rows.get(choice.failure_mode, 0) for choice in choices}
    narrowed = {"failure_mode__in": chosen} if len(chosen) <= KEYS_PER_QUERY else {}
    stored = Rating.objects.filter(ballot=ballot.pk, **narrowed)
    ratings = {(rating.failure_mode_id, rating.factor): rating for rating in stored}
    scale, changed = ballot.round.project.scale, {}
    for index, choice in enumerate(choices):
        at = f"{place}[{index}]" if place else ""
        if choice.failure_mode not in rows:
            message = _("%s is not a failure mode of this round.") % quote(choice.failure_mode)
            raise InputError(within(at, "failure_mode"), message)
        factor = scale.factor(choice.factor, within(at, "factor"))
        cell = (rows[choice.failure_mode], factor.code)
        if cell not in ratings:
            ratings[cell] = Rating(ballot=ballot, failure_mode_id=cell[0], factor=factor.code)
        if _apply(choice, ratings[cell], factor, at):
            changed[cell] = ratings[cell]
    return list(changed.values())


def _apply(choice: Choice, rating: Rating, factor: Factor, at: str) -> bool:
    term = "" if is_absent(choice.term) else factor.term(choice.term, within(at, "term")).code
    cannot_judge = read_flag(choice.cannot_judge, within(at, "cannot_judge"))
    reason = read_text(choice.reason, within(at, "reason"), MAX_REASON_LENGTH)
    if term and cannot_judge:
        raise InputError(within(at, "term"), _("Give a term or say that you cannot judge, not both."))
    if choice.stamp is None:
        stamp = max(now_stamp(), rating.stamp + 1, rating.reason_stamp + 1)
    else:
        stamp = read_whole_number(choice.stamp, within(at, "stamp"), 1, now_stamp() + CLOCK_TOLERANCE_MS)

    is_newer_answer = not choice.is_reason_alone and stamp > rating.stamp
    is_newer_reason = choice.reason is not None and stamp > rating.reason_stamp
    if is_newer_answer:
        rating.term, rating.cannot_judge, rating.stamp = term, cannot_judge, stamp
    if is_newer_reason:
        rating.reason, rating.reason_stamp = reason, stamp
    return is_newer_answer or is_newer_reason
