"""What a round's votes did to decisions."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypedDict

from django.utils.translation import gettext_noop

from apps.engine.phrases import figure
from apps.projects.changes import event
from apps.projects.history import line
from apps.projects.models import Event, Member
from apps.ratings.cells import CellIndex
from apps.ratings.models import AgreedRating, Round
from apps.ratings.tally import Tally

GAVE_WAY = line("decision_gave_way", gettext_noop("The agreed %(factor)s gave way to the votes of round %(round)d"))
STANDS = line("decision_stands", gettext_noop("The agreed %(factor)s stands against the votes of round %(round)d"))


class Change(TypedDict):
    failure_mode: str  # for an effect, its first row
    effect: str | None
    factor: str
    before: str  # the decided term
    after: float  # the group value of the votes
    stands: bool  # a high severity never falls by votes alone


@contextmanager
def noting_outcome(actor: Member, round_: Round) -> Iterator[None]:
    """Around the step that makes ballots count. Notes the decisions that it replaces or challenges."""
    project = actor.project
    if not AgreedRating.objects.of(project).filter(set_aside_at=None).exists():
        yield
        return
    before = Tally(project)
    yield
    changes = list(_changes(before, Tally(project), CellIndex(project)))
    cells = {_cell_of(change) for change in changes}
    round_.outcome = [change for change in round_.outcome if _cell_of(change) not in cells] + changes
    round_.save(update_fields=["outcome"])
    Event.objects.bulk_create(_event(actor, round_, change) for change in changes)


def _changes(before: Tally, after: Tally, index: CellIndex) -> Iterator[Change]:
    for cell, rows in index.rows_served.items():
        old, new = before[cell], after[cell]
        decision = new.decision or new.replaced
        has_given_way = bool(old.decision and new.replaced)
        is_challenged_anew = new.is_challenged and (not old.is_challenged or new.votes != old.votes)
        if decision and (has_given_way or is_challenged_anew):
            yield Change(
                failure_mode=rows[0],
                effect=index.key_of(cell) if cell.effect else None,
                factor=cell.factor,
                before=decision.term,
                after=after.voted_value(cell, new.votes),
                stands=new.is_challenged,
            )


def _cell_of(change: Change) -> tuple[str | None, ...]:
    return change["failure_mode"], change["effect"], change["factor"]


def _event(actor: Member, round_: Round, change: Change) -> Event:
    factor = actor.project.scale.factor(change["factor"]).name
    said = (STANDS if change["stands"] else GAVE_WAY)(factor=factor, round=round_.number)
    after = change["before"] if change["stands"] else figure(change["after"])
    return event(actor, Event.Area.AGREED, change["effect"] or change["failure_mode"], said, change["before"], after)
