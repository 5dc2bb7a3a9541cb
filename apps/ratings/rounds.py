"""Opening and revealing rounds."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.models import FailureMode
from apps.analysis.rows import require_rows, restore_failure_mode
from apps.engine.errors import InputError
from apps.engine.fields import read_whole_number
from apps.engine.scales import Scale
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import Line, line
from apps.projects.models import Event, Member, Project
from apps.ratings.agreed import reinstate, set_aside
from apps.ratings.models import Ballot, Round
from apps.ratings.outcome import noting_outcome

# With `round_`, inside the transaction.
round_revealed = Signal()

OPENED = line("round_opened", gettext_noop("Opened"))
OPENED_BLIND = line("round_opened_blind", gettext_noop("Opened, blind"))
CANCELLED = line("round_cancelled", gettext_noop("Cancelled"))
REVEALED = line("round_revealed", gettext_noop("Revealed"))
REVEALED_WITHOUT = line(
    "round_revealed_without", gettext_noop("Revealed, leaving out the unsubmitted ratings of %(members)d")
)
COUNTED_LATE = line("round_counted_late", gettext_noop("Took in the unsubmitted ratings"))
ACCEPTED = line("row_accepted", gettext_noop("Accepted the proposal"))


def read_round_number(value: Any) -> int:
    return read_whole_number(value, "round", 1, 1_000_000)


def open_round_of(project: Project) -> Round | None:
    return project.rounds.filter(revealed_at=None).first()


@lru_cache(maxsize=64)
def cached_open_round(project: Project, version: UUID) -> Round | None:
    """For what every phone in the room asks again and again. Shared between requests, so never change it."""
    return Round.objects.select_related("project").filter(project=project, revealed_at=None).first()


def last_counted_round(project: Project) -> Round | None:
    """The latest round whose ratings everyone may see."""
    return project.rounds.filter(Q(revealed_at__isnull=False) | Q(blind=False)).last()


def open_round(
    actor: Member,
    keys: Sequence[str] | None = None,
    *,
    blind: bool = True,
    factors: Sequence[str] | None = None,
    cells: Sequence[tuple[str, str]] | None = None,
) -> Round:
    """Opens a round on these rows and factors, or on all; or else on just these (row, factor) pairs.

    It changes no rating. An open round in which nobody has rated yet is redrawn, not refused.
    """
    project = actor.project
    if cells is not None:
        keys, factors = [key for key, _factor in cells], [factor for _key, factor in cells]
    if keys is not None and not keys:
        raise InputError("failure_modes", _("Choose at least one failure mode."))
    with changing(project):
        round_ = open_round_of(project) or Round(project=project, number=project.rounds.count() + 1)
        if round_.pk and round_.ballots.exists():
            raise Conflict(_("Round %d is under way. Reveal it before you open another.") % round_.number)
        rows = [] if keys is None else require_rows(project.failure_modes.active(), keys, "failure_modes")
        round_.blind = blind
        round_.covers_all = keys is None
        round_.factors = _read_factors(project.scale, factors)
        round_.narrowed = _factors_by_row(project.scale, cells or ())
        round_.only_effect = None
        round_.is_quick = False
        round_.save()
        round_.chosen.set(rows)
        reinstate(project, round_)
        scope = ", ".join(row.key for row in rows) or "all failure modes"
        if round_.factors:
            scope += f" ({', '.join(round_.factors)})"
        _record(actor, round_.number, OPENED_BLIND if blind else OPENED, scope)
    return round_


def _read_factors(scale: Scale, factors: Sequence[str] | None) -> list[str]:
    """In the scale's order; empty for all of them."""
    if factors is None:
        return []
    if not factors:
        raise InputError("factors", _("Choose at least one factor."))
    chosen = {scale.factor(code, f"factors[{index}]").code for index, code in enumerate(factors)}
    return [] if len(chosen) == len(scale.codes) else [code for code in scale.codes if code in chosen]


def _factors_by_row(scale: Scale, cells: Sequence[tuple[str, str]]) -> dict[str, list[str]]:
    chosen = {(key, scale.factor(factor).code) for key, factor in cells}
    return {key: [code for code in scale.codes if (key, code) in chosen] for key, _factor in cells}


def cancel_round(actor: Member, number: int) -> None:
    """Takes back an open round in which nobody has rated."""
    with changing(actor.project):
        round_ = actor.project.rounds.filter(number=number).first()
        if round_ is None:
            return
        if not round_.is_open or round_.ballots.exists():
            raise Conflict(_("Round %d has answers or has been revealed, so it cannot be cancelled.") % number)
        reinstate(actor.project, round_)
        round_.delete()
        _record(actor, number, CANCELLED)


def reveal_round(actor: Member, number: int, *, include_unsubmitted: bool = False) -> bool:
    """False if it was already revealed, as after a double click."""
    with changing(actor.project):
        round_ = actor.project.rounds.filter(number=number).first()
        if round_ is None:
            raise InputError("round", _("This project has no round %d.") % number)
        if not round_.is_open:
            return False
        with noting_outcome(actor, round_):
            round_.revealed_at = timezone.now()
            round_.save(update_fields=["revealed_at"])
            round_.ballots.update(is_open=False, counted=True)
            left_out = 0 if include_unsubmitted else round_.ballots.filter(submitted_at=None).update(counted=False)
            _record(actor, number, REVEALED_WITHOUT(members=left_out) if left_out else REVEALED)
            reinstate(actor.project, round_)
        round_revealed.send(Round, round_=round_)
    return True


def count_unsubmitted(actor: Member, number: int) -> None:
    """Takes in, after all, what a reveal left out. Those ratings were given blind and cannot have changed since."""
    with changing(actor.project):
        ballots = left_out_ballots(actor.project).filter(round__number=number)
        if ballots.exists():
            with noting_outcome(actor, actor.project.rounds.get(number=number)):
                ballots.update(counted=True)
                _record(actor, number, COUNTED_LATE)


def _record(actor: Member, number: int, summary: Line, after: str = "") -> None:
    record(actor, Event.Area.ROUNDS, f"Round {number}", summary, after=after)


def left_out_ballots(project: Project) -> QuerySet[Ballot]:
    revealed = project.rounds.exclude(revealed_at=None)
    return Ballot.objects.filter(round__in=revealed, member__in=project.members.voting(), counted=False)


def set_aside_for_open_round(actor: Member) -> None:
    """Lets the open round's votes count, also those that are older than a decision or lower than a high severity."""
    with changing(actor.project):
        if round_ := open_round_of(actor.project):
            set_aside(actor, round_)


def accept_proposal(actor: Member, row: FailureMode) -> None:
    """The failure mode joins the worksheet, and the open round if there is one."""
    with changing(actor.project):
        restore_failure_mode(actor, row, ACCEPTED)
        round_ = open_round_of(actor.project)
        if round_ and not round_.is_quick:
            round_.chosen.add(row)
