"""Decisions and votes as flat lists. What was said of an effect stands under each row that the effect governs."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from apps.engine.study import GAP
from apps.engine.study.severity import governing_effects
from apps.projects.models import Member, Project
from apps.projects.remembering import reread
from apps.ratings.cells import Cell
from apps.ratings.models import AgreedRating
from apps.ratings.revealed import Answer
from apps.ratings.study import Current, current, current_tally


@dataclass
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


class Recorded(NamedTuple):
    factor: str
    term: str
    rationale: str
    recorded_by: int | None
    recorded_at: datetime
    set_aside_at: datetime | None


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
    fields = ("failure_mode", "effect", *Recorded._fields)
    for cell, decision in reread(
        project, AgreedRating.objects.of(project).order_by("pk").values_list(*fields), _placed
    ):
        if not (standing and decision.set_aside_at):
            by_cell[cell].append(decision)
    listed = []
    for key, effect, cell in _cells_by_row(current(project)):
        for decision in by_cell.get(cell, ()):
            ended_at = decision.set_aside_at or tally[cell].replaced_at
            if (ended_at is None) == standing:
                said = (decision.factor, decision.term, decision.rationale)
                recorded = (members.get(decision.recorded_by or 0), decision.recorded_at)
                listed.append(
                    ListedDecision(key, effect, *said, *recorded, ended_at, standing and tally[cell].is_challenged)
                )
    return listed


def listed_answers(project: Project) -> list[ListedAnswer]:
    """By round, voice and row."""
    now, places = current(project), defaultdict(list)
    tally, cells = now.tally, _cells_by_row(now)
    for place, (_key, _effect, cell) in enumerate(cells):
        places[cell].append(place)
    whose = attrgetter("round_number", "voice.id")
    ballots = [list(answers) for _whose, answers in groupby(tally.revealed.answers(), whose)]
    latest: dict[str, dict[Cell, Answer]] = defaultdict(dict)
    for answers in ballots:
        latest[answers[0].voice.id] |= {answer.cell: answer for answer in answers if answer.term or answer.cannot_judge}
    undecided = {cell: standing.votes for cell, standing in tally.cells.items() if not standing.decision}
    listed = []
    for answers in ballots:
        voice = answers[0].voice.id
        placed = {place: answer for answer in answers for place in places.get(answer.cell, ())}
        for place in sorted(placed):
            key, effect, cell = cells[place]
            counts = voice in undecided.get(cell, ()) and latest[voice].get(cell) is placed[place]
            listed.append(ListedAnswer(key, effect, placed[place], counts))
    return listed


def _placed(row: int | None, effect: int | None, *fields: Any) -> tuple[Cell, Recorded]:
    decision = Recorded(*fields)
    return Cell(row, effect, decision.factor), decision


@lru_cache(maxsize=2)
def _cells_by_row(now: Current) -> list[tuple[str, str | None, Cell]]:
    study, project = now.study, now.project
    row_pks = dict(project.failure_modes.order_by().values_list("key", "pk"))
    effect_pks = dict(project.effects.values_list("key", "pk"))
    severity, codes = study.scale.severity, sorted(study.scale.codes)
    cells: list[tuple[str, str | None, Cell]] = []
    for row, governing in zip(study.failure_modes, governing_effects(study).tolist(), strict=True):
        for code in codes:
            if governing != GAP and severity and code == severity.code:
                effect = study.effects[governing].id
                cells.append((row.id, effect, Cell(None, effect_pks.get(effect), code)))
            else:
                cells.append((row.id, None, Cell(row_pks.get(row.id), None, code)))
    return cells
