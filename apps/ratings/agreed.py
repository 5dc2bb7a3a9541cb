"""Decisions: what the team settles on for a cell, with the reason."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.rows import KEYS_PER_QUERY
from apps.engine.errors import InputError
from apps.engine.fields import is_absent, quote, read_id, read_text, within
from apps.engine.study.severity import TOLERANCE
from apps.projects.changes import changing, event
from apps.projects.errors import Conflict
from apps.projects.history import Line, line
from apps.projects.models import Event, Member, Project
from apps.ratings.cells import Cell, CellIndex, about
from apps.ratings.models import AgreedRating, Ballot, Round
from apps.ratings.revealed import Revealed
from apps.ratings.tally import Standing, Tally

AGREED = line("rating_agreed", gettext_noop("Agreed on a rating of %(factor)s"))
WITHDREW = line("rating_withdrawn", gettext_noop("Withdrew the agreed rating of %(factor)s"))


@dataclass(frozen=True)
class Agreement:
    # The severity of a row with effects is that of its governing effect.
    failure_mode: str | None
    factor: str
    # None withdraws the decision, so that the votes behind it count again.
    term: Any
    # None takes the rationale that this term last had in the cell, so that it comes back with an undo.
    rationale: str | None = None
    # In place of a failure mode.
    effect: str | None = None


class Verdict(NamedTuple):
    term: str
    rationale: str | None


def agree(actor: Member, agreements: Sequence[Agreement], place: str = "") -> None:
    project = actor.project
    with changing(project):
        index = CellIndex(project)
        places = [f"{place}[{number}]" if place else "" for number in range(len(agreements))]
        candidates = [_cells(project, index, *entry) for entry in zip(agreements, places, strict=True)]
        tally = Tally(project, {cell for cells in candidates for cell in cells})
        verdicts: dict[Cell, Verdict] = {}
        for agreement, cells, at in zip(agreements, candidates, places, strict=True):
            cell = tally.governing(cells)
            verdict = _read_verdict(project, agreement, at)
            if cell.effect and verdicts.get(cell, verdict).term != verdict.term:
                message = _("These rows share the effect %s, which cannot have two severities.")
                raise InputError(within(at, "term"), message % quote(index.key_of(cell)))
            verdicts[cell] = verdict
        for cells, at in zip(candidates, places, strict=True):
            _refuse_if_overruled(verdicts, cells, tally, index, at)
        decide(actor, verdicts, tally, index)


def decide(
    actor: Member, verdicts: Mapping[Cell, Verdict], tally: Tally, index: CellIndex, summary: Line = AGREED
) -> None:
    """Inside a change. An empty term withdraws."""
    project, now = actor.project, timezone.now()
    rationales = _earlier_rationales(project, verdicts)
    may_count_later = Ballot.objects.filter(Q(is_open=True) | Q(counted=False), round__project=project).exists()
    ended, created, events = [], [], []
    for cell, (term, rationale) in verdicts.items():
        standing = tally[cell]
        before = _verdict_of(standing)
        after = Verdict(term, rationales.get((cell, term), "") if rationale is None else rationale)
        # Deciding the same again answers a challenge, and outranks the votes that do not count yet.
        if after == before and not (term and (standing.is_challenged or may_count_later)):
            continue
        if old := standing.decision or standing.replaced:
            ended.append(old.pk)
        if term:
            fields = {**cell.columns, **after._asdict(), "votes_since": standing.votes_since}
            created.append(AgreedRating(**fields, recorded_by=actor, recorded_at=now))
        said = (summary if term else WITHDREW)(factor=project.scale.factor(cell.factor).name)
        events.append(event(actor, Event.Area.AGREED, index.key_of(cell), said, _words(before), _words(after)))
    _update(ended, set_aside_at=now)
    AgreedRating.objects.bulk_create(created)
    Event.objects.bulk_create(events)


def set_aside(actor: Member, round_: Round) -> None:
    """Withdraws the decisions on a round's cells, until `reinstate`."""
    cells = round_.cells.rows_served
    tally = Tally(actor.project, cells)
    decisions = {cell: decision.pk for cell in cells if (decision := tally[cell].decision)}
    decide(actor, dict.fromkeys(decisions, Verdict("", "")), tally, round_.cells)
    _update(list(decisions.values()), set_aside_for=round_)


def reinstate(project: Project, round_: Round) -> None:
    """Undoes `set_aside`, but for cells that have been decided since, or that have a counted vote of the round."""
    if not round_.set_aside.exists():
        return
    latest = {decision.cell: decision for decision in AgreedRating.objects.of(project).order_by("pk")}
    voted = {
        answer.cell for answer in Revealed(project).answers() if answer.round_number == round_.number and answer.term
    }
    aside = [old.pk for cell, old in latest.items() if old.set_aside_for_id == round_.pk and cell not in voted]
    _update(aside, set_aside_at=None, set_aside_for=None)


def _cells(project: Project, index: CellIndex, agreement: Agreement, at: str) -> list[Cell]:
    factor = project.scale.factor(agreement.factor, within(at, "factor")).code
    if agreement.effect is not None:
        cell = index.of_effect(agreement.effect)
        if cell is None or cell.factor != factor:
            message = _("The worksheet has no effect %s with this factor.")
            raise InputError(within(at, "effect"), message % quote(agreement.effect))
        return [cell]
    key = read_id(agreement.failure_mode, within(at, "failure_mode"))
    if key not in index.row_pks:
        raise InputError(within(at, "failure_mode"), _("The worksheet has no failure mode %s.") % quote(key))
    return index.of_row[key, factor]


def _read_verdict(project: Project, agreement: Agreement, at: str) -> Verdict:
    if is_absent(agreement.term):
        return Verdict("", "")
    term = project.scale.factor(agreement.factor).term(agreement.term, within(at, "term")).code
    if agreement.rationale is None:
        return Verdict(term, None)
    return Verdict(term, read_text(agreement.rationale, within(at, "rationale")))


def _refuse_if_overruled(
    verdicts: Mapping[Cell, Verdict], cells: Sequence[Cell], tally: Tally, index: CellIndex, at: str
) -> None:
    """A row must not be said to have one severity, and then show another once all the verdicts are in."""

    def value_after(cell: Cell) -> float:
        if cell not in verdicts:
            return tally.value(cell)
        if term := verdicts[cell].term:
            return tally.scale.factor(cell.factor).term(term).value
        return tally.voted_value(cell, tally[cell].votes)

    decided = tally.governing(cells)
    if not verdicts[decided].term:
        return
    for other in cells:
        if value_after(other) > value_after(decided) + TOLERANCE:
            message = _("This row also has the effect %s, whose severity is higher. Rate its effects one by one.")
            raise Conflict(message % quote(index.key_of(other)), within(at, "term"))


def _earlier_rationales(project: Project, verdicts: Mapping[Cell, Verdict]) -> dict[tuple[Cell, str], str]:
    wanted = [cell for cell, verdict in verdicts.items() if verdict.rationale is None]
    decisions = AgreedRating.objects.of(project).filter(about(wanted)).order_by("pk")
    stored = decisions.values_list("failure_mode", "effect", "factor", "term", "rationale")
    return {(Cell(row, effect, factor), term): rationale for row, effect, factor, term, rationale in stored}


def _verdict_of(standing: Standing) -> Verdict:
    return Verdict(standing.decision.term, standing.decision.rationale) if standing.decision else Verdict("", "")


def _update(pks: Sequence[int], **values: Any) -> None:
    for start in range(0, len(pks), KEYS_PER_QUERY):
        AgreedRating.objects.filter(pk__in=pks[start : start + KEYS_PER_QUERY]).update(**values)


def _words(verdict: Verdict) -> str:
    return f"{verdict.term}: {verdict.rationale}" if verdict.rationale else verdict.term
