"""Decisions and votes as flat lists. What was said of an effect stands under each row that the effect governs."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from apps.projects.models import Member, Project
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.models import AgreedRating
from apps.ratings.revealed import Answer
from apps.ratings.study import current_tally


@dataclass(frozen=True)
class ListedDecision:
    failure_mode: str
    effect: str | None
    factor: str
    term: str
    rationale: str
    recorded_by: Member | None
    recorded_at: datetime
    # When it was replaced, withdrawn or gave way to votes. None if it stands.
    set_aside_at: datetime | None
    challenged: bool


class ListedAnswer(NamedTuple):
    failure_mode: str
    effect: str | None
    answer: Answer
    # False once the voice has answered again, or a decision has retired it or stands in its place.
    counts: bool


def listed_decisions(project: Project, *, standing: bool = True) -> list[ListedDecision]:
    """In the worksheet's order: those that stand, or else those that no longer do."""
    tally, by_cell = current_tally(project), defaultdict(list)
    members = {member.pk: member for member in project.members.all()}
    for decision in AgreedRating.objects.of(project).order_by("pk"):
        by_cell[decision.cell].append(decision)
    listed = []
    for key, effect, cell in _cells_by_row(project):
        for decision in by_cell[cell]:
            ended_at = decision.set_aside_at or tally[cell].replaced_at
            if (ended_at is None) == standing:
                said = (decision.factor, decision.term, decision.rationale)
                recorded = (members.get(decision.recorded_by_id or 0), decision.recorded_at)
                listed.append(
                    ListedDecision(key, effect, *said, *recorded, ended_at, standing and tally[cell].is_challenged)
                )
    return listed


def listed_answers(project: Project) -> list[ListedAnswer]:
    """By round, voice and row."""
    tally, rows = current_tally(project), defaultdict(list)
    for place, (key, effect, cell) in enumerate(_cells_by_row(project)):
        rows[cell].append((place, key, effect))
    answers = tally.revealed.answers()
    latest = {(answer.cell, answer.voice.id): answer for answer in answers if answer.term or answer.cannot_judge}
    voices = {voice: place for place, voice in enumerate(tally.weights)}
    listed = []
    for answer in answers:
        standing, voice = tally[answer.cell], answer.voice.id
        counts = latest.get((answer.cell, voice)) is answer and voice in standing.votes and not standing.decision
        for place, key, effect in rows[answer.cell]:
            listed.append(((answer.round_number, voices[voice], place), ListedAnswer(key, effect, answer, counts)))
    return [entry for _order, entry in sorted(listed, key=lambda pair: pair[0])]


def _cells_by_row(project: Project) -> list[tuple[str, str | None, Cell]]:
    index, tally = CellIndex(project), current_tally(project)
    governing = [
        (key, tally.governing(index.of_row[key, code])) for key in index.row_pks for code in sorted(tally.scale.codes)
    ]
    return [(key, index.key_of(cell) if cell.effect else None, cell) for key, cell in governing]
