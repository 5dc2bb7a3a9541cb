"""How far the team agrees, round by round."""

from dataclasses import replace
from functools import lru_cache
from typing import TypedDict

import numpy as np

from apps.engine.discussion.agreement import kendalls_w
from apps.engine.study import GAP
from apps.projects.models import Project
from apps.ratings.papers import Paper
from apps.ratings.study import Current, current


class Concordance(TypedDict):
    round: int
    kendalls_w: dict[str, float | None]


def concordance_by_round(project: Project) -> list[Concordance]:
    """Kendall's W of the ratings as they stood after each round."""
    rounds = project.rounds.filter(ballots__counted=True).distinct().values_list("number", flat=True)
    return _concordance(current(project), tuple(rounds))


@lru_cache(maxsize=4)
def _concordance(now: Current, numbers: tuple[int, ...]) -> list[Concordance]:
    """From the votes themselves, since the current study leaves out those that a decision has retired."""
    votes = LatestVotes(now)
    concordance = []
    for number in numbers:
        for paper in now.tally.papers:
            if paper.round_number == number:
                votes.take(paper)
        concordance.append(Concordance(round=number, kendalls_w=kendalls_w(votes.study)))
    return concordance


class LatestVotes:
    """A study with each voice's latest vote on each cell, as the papers are taken in."""

    def __init__(self, now: Current) -> None:
        study, project = now.study, now.project
        ratings, effect_ratings = np.full_like(study.ratings, GAP), np.full_like(study.effect_ratings, GAP)
        self.study = replace(study, ratings=ratings, effect_ratings=effect_ratings)
        self.members = {member.id: index for index, member in enumerate(study.members)}
        places = {row.id: index for index, row in enumerate(study.failure_modes)}
        self.rows = {pk: places[key] for pk, key in project.failure_modes.values_list("pk", "key") if key in places}
        places = study.effect_indexes
        self.effects = {pk: places[key] for pk, key in project.effects.values_list("pk", "key") if key in places}
        self.terms = {
            (factor.code, term): (column, factor.index(term) if term else GAP)
            for column, factor in enumerate(study.scale.factors)
            for term in ("", *(term.code for term in factor.terms))
        }

    def take(self, paper: Paper) -> None:
        rows, effects, factors, terms, _cast_at = paper.unpacked()
        column, term = np.array([self.terms[said] for said in zip(factors, terms, strict=True)]).T
        row = np.array([self.rows.get(pk, GAP) for pk in rows])
        effect = np.array([self.effects.get(pk, GAP) for pk in effects])
        member, on_row, on_effect = self.members[paper.voice], row != GAP, effect != GAP
        self.study.ratings[row[on_row], member, column[on_row]] = term[on_row]
        self.study.effect_ratings[effect[on_effect], member] = term[on_effect]
