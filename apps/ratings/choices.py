"""Checking a member's choices, and laying them over what is stored."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import fold, is_absent, quote, read_flag, read_text, read_whole_number, within
from apps.engine.language import shown
from apps.engine.scales import Factor
from apps.projects.frequent import select
from apps.ratings.cells import Cell, CellIndex, about
from apps.ratings.models import Ballot, Rating, Round, moment
from apps.ratings.tally import Tally

MAX_REASON_LENGTH = 1000
# A stamp from far in the future would block every later choice for its cell.
CLOCK_TOLERANCE_MS = 5 * 60 * 1000


@dataclass(frozen=True)
class Choice:
    """A member's answer for one cell, their reason, or both. With neither, it clears the answer.

    The two are ordered apart, so that a reason typed on one device never undoes an answer given on another.
    """

    # The severity of a row with effects is that of its governing effect.
    failure_mode: str | None
    factor: str
    term: Any = None
    cannot_judge: bool = False
    reason: str | None = None
    # When it was chosen, in milliseconds since 1970. None means now.
    stamp: int | None = None
    # In place of a failure mode.
    effect: str | None = None

    @property
    def is_reason_alone(self) -> bool:
        return self.reason is not None and self.term is None and not self.cannot_judge


def now_stamp() -> int:
    return time.time_ns() // 1_000_000


def changed_ratings(ballot: Ballot, choices: Sequence[Choice], place: str) -> list[Rating]:
    """The ballot's ratings for which a choice is newer than what is stored, changed and not yet saved."""
    places = [f"{place}[{index}]" if place else "" for index in range(len(choices))]
    cells = _chosen_cells(ballot, choices, places)
    ratings = {rating.cell: rating for rating in _stored(ballot, cells)}
    scale, changed = ballot.round.project.scale, {}
    _refuse_two_severities(ballot.round, choices, cells, places)
    for choice, cell, at in zip(choices, cells, places, strict=True):
        if cell not in ratings:
            ratings[cell] = Rating(ballot=ballot, **cell.columns)
        if _apply(choice, ratings[cell], scale.factor(cell.factor), at):
            changed[cell] = ratings[cell]
    return list(changed.values())


def _stored(ballot: Ballot, cells: Sequence[Cell]) -> Iterable[Rating]:
    if len(cells) != 1:
        return Rating.objects.filter(about(cells), ballot=ballot.pk)
    [cell] = cells
    subject = "effect_id" if cell.effect else "failure_mode_id"
    condition = f"ballot_id = %s AND {subject} = %s AND factor = %s"
    return select(Rating, condition, ballot.pk, cell.effect or cell.row, cell.factor)


def _refuse_two_severities(
    round_: Round, choices: Sequence[Choice], cells: Sequence[Cell], places: Sequence[str]
) -> None:
    """Two rows can name one effect. Only stamps can say which of two answers for it is meant."""
    first: dict[Cell, Choice] = {}
    for choice, cell, at in zip(choices, cells, places, strict=True):
        if not cell.effect or choice.is_reason_alone:
            continue
        earlier = first.setdefault(cell, choice)
        is_ordered = choice.stamp is not None and earlier.stamp is not None
        if fold(choice.term) != fold(earlier.term) and not is_ordered:
            message = _("These rows share the effect %s, which cannot have two severities.")
            raise InputError(within(at, "term"), message % quote(round_.cells.key_of(cell)))


def _chosen_cells(ballot: Ballot, choices: Sequence[Choice], places: Sequence[str]) -> list[Cell]:
    round_ = ballot.round
    own = round_.shares.cells_of(ballot.member_id)
    candidates = []
    for choice, at in zip(choices, places, strict=True):
        candidates.append(_candidates(round_, choice, at))
        _refuse_if_not_own(choice, candidates[-1], own, at)
    if all(len(cells) == 1 for cells in candidates):
        return [cells[0] for cells in candidates]
    tally = Tally(round_.project, {cell for cells in candidates for cell in cells})
    return [tally.governing(cells) for cells in candidates]


def _candidates(round_: Round, choice: Choice, at: str) -> list[Cell]:
    asked = round_.cells
    if choice.effect is None and choice.failure_mode not in asked.row_pks:
        message = _("%s is not a failure mode of this round.") % quote(choice.failure_mode)
        raise InputError(within(at, "failure_mode"), message)
    factor = round_.project.scale.factor(choice.factor, within(at, "factor"))
    if choice.effect is None:
        cells = asked.of_row.get((str(choice.failure_mode), factor.code), [])
    elif (cell := asked.of_effect(choice.effect)) in asked.rows_served:
        cells = [cell] if cell.factor == factor.code else []
    else:
        raise InputError(within(at, "effect"), _("%s is not an effect of this round.") % quote(choice.effect))
    if not cells:
        raise InputError(within(at, "factor"), _("This round does not ask for %s here.") % shown(factor.name))
    return cells


def _refuse_if_not_own(choice: Choice, cells: Sequence[Cell], own: CellIndex, at: str) -> None:
    if all(cell in own.rows_served for cell in cells):
        return
    message = _("This round gives %s to other members.") % quote(choice.effect or choice.failure_mode)
    raise InputError(within(at, "effect" if choice.effect else "failure_mode"), message)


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
        rating.cast_at = moment(timezone.now())
    if is_newer_reason:
        rating.reason, rating.reason_stamp = reason, stamp
    return is_newer_answer or is_newer_reason
