"""Agreed ratings: what the team settles on for a cell, with the reason."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from apps.engine.fields import is_absent, read_text, within
from apps.engine.scales import Scale
from apps.projects.changes import changing, event
from apps.projects.models import Event, Member
from apps.projects.worksheet import require_rows
from apps.ratings.models import AgreedRating, Round


@dataclass(frozen=True)
class Agreement:
    failure_mode: str
    factor: str
    # None withdraws the agreed rating, so that the members' own count again.
    term: Any
    rationale: str = ""


def agree(actor: Member, agreements: Sequence[Agreement], place: str = "") -> None:
    project = actor.project
    with changing(project):
        keys = [agreement.failure_mode for agreement in agreements]
        rows = {row.key: row for row in require_rows(project.failure_modes.active(), keys, "failure_mode")}
        standing = {(old.failure_mode_id, old.factor): old for old in AgreedRating.objects.standing(project)}
        replaced, created, events = [], [], []
        for (key, factor), (term, rationale) in _read(agreements, project.scale, place).items():
            old = standing.get((rows[key].pk, factor))
            before = (old.term, old.rationale) if old else ("", "")
            if (term, rationale) == before:
                continue
            if old:
                replaced.append(old)
            if term:
                new = AgreedRating(failure_mode=rows[key], factor=factor, term=term, rationale=rationale)
                new.recorded_by = actor
                created.append(new)
            summary = f"Agreed on {factor}" if term else f"Withdrew the agreed {factor}"
            events.append(event(actor, Event.Area.AGREED, key, summary, _words(*before), _words(term, rationale)))
        _mark_set_aside(replaced)
        AgreedRating.objects.bulk_create(created)
        Event.objects.bulk_create(events)


def set_aside(actor: Member, round_: Round) -> None:
    """Moves the agreed ratings of a round's failure modes into the history."""
    standing = AgreedRating.objects.standing(actor.project).filter(failure_mode__in=round_.failure_modes())
    ratings = list(standing.select_related("failure_mode"))
    _mark_set_aside(ratings)
    Event.objects.bulk_create(
        event(
            actor,
            Event.Area.AGREED,
            old.failure_mode.key,
            f"Set the agreed {old.factor} aside for round {round_.number}",
            _words(old.term, old.rationale),
        )
        for old in ratings
    )


def _read(agreements: Sequence[Agreement], scale: Scale, place: str) -> dict[tuple[str, str], tuple[str, str]]:
    cells = {}
    for index, agreement in enumerate(agreements):
        at = f"{place}[{index}]" if place else ""
        factor = scale.factor(agreement.factor, within(at, "factor"))
        term = "" if is_absent(agreement.term) else factor.term(agreement.term, within(at, "term")).code
        rationale = read_text(agreement.rationale, within(at, "rationale"))
        cells[agreement.failure_mode, factor.code] = (term, rationale if term else "")
    return cells


def _mark_set_aside(ratings: Sequence[AgreedRating]) -> None:
    now = timezone.now()
    for start in range(0, len(ratings), 500):
        AgreedRating.objects.filter(pk__in=[old.pk for old in ratings[start : start + 500]]).update(set_aside_at=now)


def _words(term: str, rationale: str) -> str:
    return f"{term}: {rationale}" if rationale else term
