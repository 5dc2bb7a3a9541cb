"""Agreed ratings: what the team settles on for a cell, with the reason."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from apps.analysis.rows import KEYS_PER_QUERY, require_rows
from apps.engine.fields import is_absent, read_text, within
from apps.engine.scales import Scale
from apps.projects.changes import changing, event
from apps.projects.models import Event, Member
from apps.ratings.models import AgreedRating, Round


@dataclass(frozen=True)
class Agreement:
    failure_mode: str
    factor: str
    # None withdraws the agreed rating, so that the members' own count again.
    term: Any
    # None keeps the standing rationale, as long as the term stays.
    rationale: str | None = None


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
            if rationale is None:
                rationale = before[1] if term == before[0] else ""
            if (term, rationale) == before:
                continue
            if old:
                replaced.append(old)
            if term:
                new = AgreedRating(failure_mode=rows[key], factor=factor, term=term, rationale=rationale)
                new.recorded_by = actor
                created.append(new)
            summary = (
                f"{'Agreed on a' if term else 'Withdrew the agreed'} rating of {project.scale.factor(factor).name}"
            )
            events.append(event(actor, Event.Area.AGREED, key, summary, _words(*before), _words(term, rationale)))
        _update(replaced, set_aside_at=timezone.now())
        AgreedRating.objects.bulk_create(created)
        Event.objects.bulk_create(events)


def set_aside(actor: Member, round_: Round) -> None:
    """Moves the agreed ratings of a round's failure modes into the history."""
    standing = AgreedRating.objects.standing(actor.project).filter(failure_mode__in=round_.failure_modes())
    ratings = list(standing.select_related("failure_mode"))
    standing.update(set_aside_at=timezone.now(), set_aside_for=round_)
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


def reinstate(actor: Member, round_: Round, kept_aside: Container[tuple[int, str]] = ()) -> None:
    """Undoes `set_aside`, but for cells agreed on anew, and for the (row, factor) pairs in `kept_aside`."""
    taken = set(AgreedRating.objects.standing(actor.project).values_list("failure_mode", "factor"))
    latest = {
        (old.failure_mode_id, old.factor): old for old in round_.set_aside.select_related("failure_mode").order_by("pk")
    }
    ratings = [old for cell, old in latest.items() if cell not in taken and cell not in kept_aside]
    _update(ratings, set_aside_at=None, set_aside_for=None)
    Event.objects.bulk_create(
        event(
            actor,
            Event.Area.AGREED,
            old.failure_mode.key,
            f"Put the agreed {old.factor} back",
            after=_words(old.term, old.rationale),
        )
        for old in ratings
    )


def _read(agreements: Sequence[Agreement], scale: Scale, place: str) -> dict[tuple[str, str], tuple[str, str | None]]:
    cells = {}
    for index, agreement in enumerate(agreements):
        at = f"{place}[{index}]" if place else ""
        factor = scale.factor(agreement.factor, within(at, "factor"))
        term = "" if is_absent(agreement.term) else factor.term(agreement.term, within(at, "term")).code
        rationale = None if agreement.rationale is None else read_text(agreement.rationale, within(at, "rationale"))
        cells[agreement.failure_mode, factor.code] = (term, rationale if term else "")
    return cells


def _update(ratings: Sequence[AgreedRating], **values: Any) -> None:
    for start in range(0, len(ratings), KEYS_PER_QUERY):
        batch = ratings[start : start + KEYS_PER_QUERY]
        AgreedRating.objects.filter(pk__in=[old.pk for old in batch]).update(**values)


def _words(term: str, rationale: str) -> str:
    return f"{term}: {rationale}" if rationale else term
