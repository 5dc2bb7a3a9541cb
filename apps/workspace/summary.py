"""What a member takes away from a round, in plain words: no method, no score and no code."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan
from typing import NamedTuple

from apps.actions.models import Action
from apps.engine.scales import Factor, Term
from apps.engine.study import FailureMode, group_values
from apps.engine.study.severity import severity_dissent
from apps.projects.models import Member
from apps.rankings.models import Run
from apps.rankings.naming import project_method
from apps.rankings.runs import is_stale, latest_runs
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.rating_sheet import standing_answers
from apps.ratings.rounds import cached_open_round
from apps.ratings.study import current_study, current_tally

TOP = 5
LISTED = 8


class Risk(NamedTuple):
    row: FailureMode
    rank: int | None
    words: list[tuple[Factor, Term]]
    is_severe: bool
    has_dissent: bool


class Difference(NamedTuple):
    row: FailureMode
    subject: str  # the effect or the cause
    factor: Factor
    own: Term
    team: Term
    is_agreed: bool

    @property
    def distance(self) -> float:
        return abs(self.own.value - self.team.value)


@dataclass(frozen=True)
class Shortlist:
    """The first few of a list, and how many more there are."""

    first: list[Risk] | list[Difference]
    more: int

    @classmethod
    def of(cls, entries: list[Risk] | list[Difference]) -> "Shortlist":
        return cls(entries[:LISTED], max(len(entries) - LISTED, 0))


class Summary:
    def __init__(self, member: Member) -> None:
        self.member = member
        self.project = member.project
        self.study = current_study(self.project)
        self.round = cached_open_round(self.project, self.project.version)
        self.method = project_method(self.project)
        # Asked before the finished run is, so that one which finishes in between is not missed.
        self.is_being_ranked = self.project.runs.filter(method=self.method).unfinished().exists()
        self.run: Run | None = latest_runs(self.project).get(self.method)

    @property
    def is_rating_blind(self) -> bool:
        """The team's ratings then stay off the page, where they would anchor the member's next votes."""
        return bool(self.round and self.round.blind and self.member.votes)

    @property
    def is_out_of_date(self) -> bool:
        return self.run is not None and is_stale(self.run, self.project)

    @cached_property
    def top(self) -> list[Risk]:
        """Those that tie with the last place too, within reason."""
        leading = [(id, rank) for id, rank in self._ranks.items() if rank <= TOP]
        return [self._risk(self._places[id], rank) for id, rank in leading[: 2 * TOP]]

    @property
    def tied_beyond_top(self) -> int:
        return sum(rank <= TOP for rank in self._ranks.values()) - len(self.top)

    @cached_property
    def serious(self) -> Shortlist:
        """What the top leaves out, though its effect is or may be very serious. Outvoted warnings come first."""
        shown = {risk.row.id for risk in self.top}
        places = [place for id, place in self._places.items() if id not in shown]
        flagged = [place for place in places if self._is_severe(place) or self._dissent[place]]
        flagged.sort(key=lambda place: not self._dissent[place])
        return Shortlist.of([self._risk(place, None) for place in flagged])

    @property
    def unranked(self) -> int:
        return len(self._places) - len(self._ranks)

    @cached_property
    def own_answers(self) -> dict[Cell, str]:
        return standing_answers(self.member, current_tally(self.project)) if self.member.votes else {}

    @cached_property
    def differences(self) -> Shortlist:
        """The widest first."""
        index = CellIndex(self.project)
        found = [self._difference(cell, index) for cell in index.rows_served if cell in self.own_answers]
        differing = [difference for difference in found if difference and difference.distance]
        return Shortlist.of(sorted(differing, key=lambda difference: -difference.distance))

    @cached_property
    def actions(self) -> list[Action]:
        return list(self.member.actions.of(self.project).pending().select_related("failure_mode"))

    @cached_property
    def _places(self) -> dict[str, int]:
        return {row.id: place for place, row in enumerate(self.study.failure_modes)}

    @cached_property
    def _ranks(self) -> dict[str, int]:
        ranking = self.run.result["ranking"] if self.run else []
        return {row["id"]: row["rank"] for row in ranking if row["id"] in self._places}

    @cached_property
    def _values(self) -> list[list[float]]:
        return group_values(self.study).tolist()

    @cached_property
    def _dissent(self) -> list[bool]:
        return severity_dissent(self.study).tolist()

    def _is_severe(self, place: int) -> bool:
        scale = self.study.scale
        return scale.severity_index is not None and scale.is_high_severity(self._values[place][scale.severity_index])

    def _risk(self, place: int, rank: int | None) -> Risk:
        rated = zip(self.study.scale.factors, self._values[place], strict=True)
        words = [(factor, factor.nearest(value)) for factor, value in rated if not isnan(value)]
        return Risk(self.study.failure_modes[place], rank, words, self._is_severe(place), self._dissent[place])

    def _difference(self, cell: Cell, index: CellIndex) -> Difference | None:
        tally, scale = current_tally(self.project), self.study.scale
        place = self._places.get(index.rows_served[cell][0])
        if place is None or isnan(tally.value(cell)):
            return None
        row, factor = self.study.failure_modes[place], scale.factor(cell.factor)
        subject = row.effect if factor == scale.severity else row.cause
        if cell.effect:
            subject = self.study.effects[self.study.effect_indexes[index.key_of(cell)]].name
        own, team = factor.term(self.own_answers[cell]), factor.nearest(tally.value(cell))
        return Difference(row, subject, factor, own, team, is_agreed=tally[cell].decision is not None)
