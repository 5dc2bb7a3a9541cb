"""Accepting the team's values: undecided cells become decisions, in one step."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext_noop

from apps.engine.discussion.cells import VotedCell, voted_cells
from apps.engine.figures import rating_figure
from apps.engine.scales import Scale, Term
from apps.projects.changes import changing
from apps.projects.history import line
from apps.projects.models import Member, Project
from apps.ratings.agreed import Verdict, decide
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.rounds import open_round_of
from apps.ratings.study import current_study, current_tally

ACCEPTED = line("value_accepted", gettext_noop("Accepted the team's value of %(factor)s"))

Caution = Literal["dissent", "rounds_below_high", "disputed", "being_rated", ""]


@dataclass(frozen=True)
class Suggestion:
    scale: Scale
    cell: Cell
    votes: VotedCell
    term: Term
    # Why it is skipped unless it is ticked.
    caution: Caution

    @property
    def value_text(self) -> str:
        return rating_figure(self.votes.value, self.scale)

    @property
    def token(self) -> str:
        """Names it in a form. It changes with the term, so nothing is decided that the preview did not show."""
        return f"{self.cell.row or 0}:{self.cell.effect or 0}:{self.cell.factor}:{self.term.code}:{self.caution}"


def suggestions(project: Project) -> list[Suggestion]:
    """For each undecided cell that has votes, the term nearest to the team's value."""
    study, index, round_ = current_study(project), CellIndex(project), open_round_of(project)
    being_rated = round_.cells.rows_served if round_ and round_.ballots.exists() else {}
    found = []
    for votes in voted_cells(study):
        cell = index.of_effect(votes.effect.id) if votes.effect else index.own_cell(votes.row.id, votes.factor.code)
        if cell and votes.decided is None:
            term = votes.factor.nearest(votes.value)
            found.append(
                Suggestion(study.scale, cell, votes, term, _caution(study.scale, votes, term, cell in being_rated))
            )
    return found


def accept_values(actor: Member, tokens: Collection[str] | None = None) -> list[Suggestion]:
    """Decides the suggestions with these tokens, or else all that need no caution. Returns those that it decided."""
    project = actor.project
    with changing(project):
        offered = suggestions(project)
        if tokens is None:
            accepted = [suggestion for suggestion in offered if not suggestion.caution]
        else:
            accepted = [suggestion for suggestion in offered if suggestion.token in tokens]
        verdicts = {suggestion.cell: Verdict(suggestion.term.code, "") for suggestion in accepted}
        decide(actor, verdicts, current_tally(project), CellIndex(project), ACCEPTED)
    return accepted


def _caution(scale: Scale, votes: VotedCell, term: Term, is_being_rated: bool) -> Caution:
    if votes.concern:
        return "dissent"
    is_high = votes.factor is scale.severity and scale.is_high_severity(votes.value)
    if is_high and not scale.is_high_severity(term.value):
        return "rounds_below_high"
    if votes.is_disputed:
        return "disputed"
    # A decision would be newer than the blind votes cast so far, which would then never count.
    return "being_rated" if is_being_rated else ""
