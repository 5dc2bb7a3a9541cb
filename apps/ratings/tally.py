"""Which votes and which decision count in each cell.

It is worked out, never stored, so it stays true when a member leaves, a weight changes or a ballot is counted late.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from apps.engine.study.severity import governing_place, group_value, holds_against
from apps.projects.models import Project
from apps.ratings.cells import Cell, about
from apps.ratings.models import ALWAYS, AgreedRating, moment
from apps.ratings.revealed import Revealed, Vote


class Decision(NamedTuple):
    pk: int
    term: str
    rationale: str
    recorded_at: datetime
    votes_since: int
    set_aside_at: datetime | None
    set_aside_for: int | None  # a round's primary key


@dataclass(frozen=True, slots=True)
class Standing:
    """Where one cell stands."""

    # Each voice's term. Under a decision these are the votes behind it.
    votes: dict[str, str] = field(default_factory=dict)
    decision: Decision | None = None
    # Whether the decision is a high severity that stands against these later votes.
    is_challenged: bool = False
    # The decision whose place the votes have taken, and when.
    replaced: Decision | None = None
    replaced_at: datetime | None = None
    # Votes up to this moment never count again.
    votes_since: int = ALWAYS
    # The term of a decision that is only set aside for the open round, and so may stand again.
    suspended: str = ""


UNRATED = Standing()


class Tally:
    """Of all a project's cells, or at least of the given ones. `through_round` looks back at the votes alone."""

    def __init__(
        self, project: Project, cells: Collection[Cell] | None = None, through_round: int | None = None
    ) -> None:
        self.scale = project.scale
        self.revealed = Revealed(project, through_round)
        self.weights = self.revealed.weights
        votes = self.revealed.votes(cells)
        decisions = _latest_decisions(project, cells) if through_round is None else {}
        self._open_rounds = project.rounds.filter(revealed_at=None)
        self.cells = {
            cell: self._resolve(cell, decisions.get(cell), votes.get(cell, [])) for cell in votes.keys() | decisions
        }

    def __getitem__(self, cell: Cell) -> Standing:
        return self.cells.get(cell, UNRATED)

    def value(self, cell: Cell) -> float:
        """The decided value, or else the group value; NaN if the cell has no rating."""
        if decision := self[cell].decision:
            return self.scale.factor(cell.factor).term(decision.term).value
        return self.voted_value(cell, self[cell].votes)

    def voted_value(self, cell: Cell, votes: dict[str, str]) -> float:
        factor = self.scale.factor(cell.factor)
        return group_value((factor.term(term).value, self.weights[voice]) for voice, term in votes.items())

    def governing(self, cells: Sequence[Cell]) -> Cell:
        """Among the cells of a row's severity, the one that the row takes."""
        return cells[0] if len(cells) == 1 else cells[governing_place([self.value(cell) for cell in cells])]

    def _resolve(self, cell: Cell, decision: Decision | None, votes: list[Vote]) -> Standing:
        if decision is None:
            return Standing(_latest(votes))
        since = decision.votes_since
        behind = _latest(vote for vote in votes if vote.cast_at > since)
        if decision.set_aside_at:
            is_suspended = decision.set_aside_for is not None and self._is_open(decision.set_aside_for)
            return Standing(behind, votes_since=since, suspended=decision.term if is_suspended else "")
        decided_at = moment(decision.recorded_at)
        later = [vote for vote in votes if vote.cast_at > decided_at]
        counted = _latest(later)
        revealed = _latest(vote for vote in later if vote.revealed_at)
        if not counted or not revealed:
            return Standing(behind, decision, votes_since=since)
        for against in (revealed, counted):
            if self._holds(cell, decision, against):
                return Standing(against, decision, is_challenged=True, votes_since=since)
        replaced_at = next(vote.revealed_at for vote in later if vote.term)
        return Standing(counted, replaced=decision, replaced_at=replaced_at, votes_since=decided_at)

    def _is_open(self, round_pk: int) -> bool:
        # The query runs once, and only if a decision was ever set aside for a round.
        return any(round_.pk == round_pk for round_ in self._open_rounds)

    def _holds(self, cell: Cell, decision: Decision, votes: dict[str, str]) -> bool:
        severity = self.scale.severity
        if severity is None or cell.factor != severity.code:
            return False
        return holds_against(self.scale, severity.term(decision.term).value, self.voted_value(cell, votes))


def _latest(votes: Iterable[Vote]) -> dict[str, str]:
    terms = {vote.voice: vote.term for vote in votes}
    return {voice: term for voice, term in terms.items() if term}


def _latest_decisions(project: Project, cells: Collection[Cell] | None) -> dict[Cell, Decision]:
    """Each cell's decision in force, or else the one that was withdrawn last."""
    stored = AgreedRating.objects.of(project).filter(about(cells)).order_by("pk")
    decisions: dict[Cell, Decision] = {}
    for row, effect, factor, *fields in stored.values_list("failure_mode", "effect", "factor", *Decision._fields):
        cell = Cell(row, effect, factor)
        if cell not in decisions or decisions[cell].set_aside_at:
            decisions[cell] = Decision(*fields)
    return decisions
