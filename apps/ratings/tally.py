"""Which votes and which decision count in each cell.

It is worked out, never stored, so it stays true when a member leaves, a weight changes or a ballot is counted late.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import starmap
from typing import Any, NamedTuple

from apps.engine.scales import Scale
from apps.engine.study.severity import governing_place, group_value, holds_against
from apps.projects.models import Project
from apps.projects.remembering import memory_of, reread
from apps.ratings.cells import Cell, about
from apps.ratings.models import ALWAYS, AgreedRating, moment
from apps.ratings.papers import Paper, Vote, cells_that_differ, votes_on
from apps.ratings.revealed import Revealed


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


class Count(NamedTuple):
    """All that a tally was worked out from, and its outcome."""

    premises: tuple[Scale, dict[str, float], int | None]
    papers: list[Paper]
    decisions: dict[Cell, Decision]
    cells: dict[Cell, Standing]


class Tally:
    """Of all a project's cells, or at least of the given ones. `through_round` looks back at the votes alone."""

    def __init__(
        self, project: Project, cells: Collection[Cell] | None = None, through_round: int | None = None
    ) -> None:
        self.scale = project.scale
        self.revealed = Revealed(project, through_round)
        self.weights = self.revealed.weights
        is_whole = cells is None and through_round is None
        decisions = _latest_decisions(project, cells) if through_round is None else {}
        self._open_round = _open_round(project) if any(one.set_aside_for for one in decisions.values()) else None
        earlier = memory_of(project.pk).get(Count) if is_whole else None
        papers = self.revealed.papers(cells)
        # They are megabytes, and a tally is kept for each of the last versions.
        papers = self.papers = earlier.papers if earlier and earlier.papers == papers else papers
        premises = (self.scale, {paper.voice: self.weights[paper.voice] for paper in papers}, self._open_round)
        count = Count(premises, papers, decisions, {})
        self.cells = self._recount(count, earlier) if earlier and earlier.premises == premises else self._count(count)
        if is_whole:
            memory_of(project.pk)[Count] = count._replace(cells=self.cells)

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

    def _count(self, count: Count, only: set[Cell] | None = None) -> dict[Cell, Standing]:
        votes = votes_on(count.papers, only)
        decided = count.decisions.keys() if only is None else count.decisions.keys() & only
        return {
            cell: self._resolve(cell, count.decisions.get(cell), votes.get(cell, [])) for cell in votes.keys() | decided
        }

    def _recount(self, count: Count, earlier: Count) -> dict[Cell, Standing]:
        """A cell with the same votes and the same decision stands where it stood."""
        changed = cells_that_differ(earlier.papers, count.papers)
        changed |= {cell for cell, _decision in earlier.decisions.items() ^ count.decisions.items()}
        if not changed:
            return earlier.cells
        cells = earlier.cells.copy()
        for cell in changed:
            cells.pop(cell, None)
        cells.update(self._count(count, changed))
        return cells

    def _resolve(self, cell: Cell, decision: Decision | None, votes: list[Vote]) -> Standing:
        if decision is None:
            return Standing(_latest(votes))
        since = decision.votes_since
        behind = _latest(vote for vote in votes if vote.cast_at > since)
        if decision.set_aside_at:
            is_suspended = decision.set_aside_for is not None and decision.set_aside_for == self._open_round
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
    listed = stored.values_list("failure_mode", "effect", "factor", *Decision._fields)
    decisions: dict[Cell, Decision] = {}
    for cell, decision in reread(project, listed, _placed) if cells is None else starmap(_placed, listed):
        if cell not in decisions or decisions[cell].set_aside_at:
            decisions[cell] = decision
    return decisions


def _placed(row: int | None, effect: int | None, factor: str, *fields: Any) -> tuple[Cell, Decision]:
    return Cell(row, effect, factor), Decision(*fields)


def _open_round(project: Project) -> int | None:
    return project.rounds.filter(revealed_at=None).values_list("pk", flat=True).first()
