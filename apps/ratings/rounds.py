"""Opening and revealing rounds."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.analysis.models import FailureMode
from apps.analysis.rows import require_rows, restore_failure_mode
from apps.engine.errors import InputError
from apps.engine.fields import read_whole_number
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.models import Event, Member, Project
from apps.ratings.agreed import reinstate, set_aside
from apps.ratings.models import Ballot, Rating, Round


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


def open_round(actor: Member, keys: Sequence[str] | None = None, *, blind: bool = True) -> Round:
    """Opens a round on these failure modes, or on all, and sets their agreed ratings aside.

    An open round in which nobody has rated yet is redrawn, not refused.
    """
    project = actor.project
    if keys is not None and not keys:
        raise InputError("failure_modes", _("Choose at least one failure mode."))
    with changing(project):
        round_ = open_round_of(project) or Round(project=project, number=project.rounds.count() + 1)
        if round_.pk and round_.ballots.exists():
            raise Conflict(_("Round %d is under way. Reveal it before you open another.") % round_.number)
        rows = [] if keys is None else require_rows(project.failure_modes.active(), keys, "failure_modes")
        round_.blind, round_.covers_all = blind, keys is None
        round_.save()
        round_.chosen.set(rows)
        scope = "all failure modes" if keys is None else ", ".join(row.key for row in rows)
        record(actor, Event.Area.ROUNDS, f"Round {round_.number}", f"Opened{', blind' if blind else ''}", after=scope)
        reinstate(actor, round_, set(product(round_.failure_modes().values_list("pk", flat=True), project.scale.codes)))
        set_aside(actor, round_)
    return round_


def cancel_round(actor: Member, number: int) -> None:
    """Takes back an open round in which nobody has rated, and puts back the agreed ratings that it set aside."""
    with changing(actor.project):
        round_ = actor.project.rounds.filter(number=number).first()
        if round_ is None:
            return
        if not round_.is_open or round_.ballots.exists():
            raise Conflict(_("Round %d has answers or has been revealed, so it cannot be cancelled.") % number)
        reinstate(actor, round_)
        round_.delete()
        record(actor, Event.Area.ROUNDS, f"Round {number}", "Cancelled")


def reveal_round(actor: Member, number: int, *, include_unsubmitted: bool = False) -> bool:
    """False if it was already revealed, as after a double click."""
    with changing(actor.project):
        round_ = actor.project.rounds.filter(number=number).first()
        if round_ is None:
            raise InputError("round", _("This project has no round %d.") % number)
        if not round_.is_open:
            return False
        round_.revealed_at = timezone.now()
        round_.save(update_fields=["revealed_at"])
        round_.ballots.update(is_open=False, counted=True)
        left_out = 0 if include_unsubmitted else round_.ballots.filter(submitted_at=None).update(counted=False)
        summary = f"Revealed, leaving out the unsubmitted ratings of {left_out}" if left_out else "Revealed"
        record(actor, Event.Area.ROUNDS, f"Round {number}", summary)
        # Or else a row of an imported sheet that the team did not get to would drop out of the ranking.
        rated = Rating.objects.filter(ballot__member__in=actor.project.members.voting()).exclude(term="")
        if round_.set_aside.exists():
            reinstate(actor, round_, set(rated.values_list("failure_mode", "factor").distinct()))
    return True


def count_unsubmitted(actor: Member, number: int) -> None:
    """Takes in, after all, what a reveal left out. Those ratings were given blind and cannot have changed since."""
    with changing(actor.project):
        if left_out_ballots(actor.project).filter(round__number=number).update(counted=True):
            record(actor, Event.Area.ROUNDS, f"Round {number}", "Took in the unsubmitted ratings")


def left_out_ballots(project: Project) -> QuerySet[Ballot]:
    revealed = project.rounds.exclude(revealed_at=None)
    return Ballot.objects.filter(round__in=revealed, member__in=project.members.voting(), counted=False)


def set_aside_for_open_round(actor: Member) -> None:
    """For agreed ratings entered after the round was opened, which would replace what the team says."""
    with changing(actor.project):
        if round_ := open_round_of(actor.project):
            set_aside(actor, round_)


def accept_proposal(actor: Member, row: FailureMode) -> None:
    """The failure mode joins the worksheet, and the open round if there is one."""
    with changing(actor.project):
        restore_failure_mode(actor, row, "Accepted the proposal")
        if round_ := open_round_of(actor.project):
            round_.chosen.add(row)
