"""The cell under discussion, as a member who follows it sees it. Only what is revealed."""

from dataclasses import dataclass
from typing import NamedTuple

from apps.analysis.models import FailureMode
from apps.engine.scales import Factor, Term
from apps.projects.models import Member
from apps.ratings.models import Round
from apps.ratings.rating_sheet import factor_kinds, standing_answers
from apps.ratings.revealed import Answer
from apps.ratings.session.following import Topic, find_cell
from apps.ratings.study import current_tally


class TermVotes(NamedTuple):
    term: Term
    votes: int
    reasons: list[Answer]


@dataclass(frozen=True)
class TopicView:
    row: FailureMode
    effect: str
    factor: Factor
    kind: str
    terms: list[TermVotes]
    own_term: str
    agreed: Term | None
    rationale: str


def topic_view(member: Member, topic: Topic, open_round: Round | None) -> TopicView | None:
    """None if the cell has gone from the worksheet."""
    project = member.project
    cell = find_cell(project, topic)
    if cell is None:
        return None
    tally = current_tally(project)
    standing, factor = tally[cell], project.scale.factor(cell.factor)
    latest = {answer.voice.id: answer for answer in tally.revealed.answers({cell}) if answer.term}
    explained = [answer for voice, answer in latest.items() if answer.reason and voice in standing.votes]
    votes = list(standing.votes.values())
    terms = []
    for term in factor.terms:
        reasons = [answer for answer in explained if answer.term == term.code]
        if term.code in votes:
            terms.append(TermVotes(term, votes.count(term.code), reasons))
    row = project.failure_modes.get(key=topic.failure_mode)
    # Its term would anchor a blind vote.
    is_being_rated = open_round is not None and cell in open_round.cells.rows_served
    decision = None if is_being_rated else standing.decision
    return TopicView(
        row=row,
        effect=project.effects.get(pk=cell.effect).name if cell.effect else row.effect,
        factor=factor,
        kind=dict(factor_kinds(project.scale))[factor],
        terms=terms,
        own_term=standing_answers(member, tally, {cell}).get(cell, ""),
        agreed=factor.term(decision.term) if decision else None,
        rationale=decision.rationale if decision else "",
    )
