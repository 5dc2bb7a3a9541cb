"""Members' views on how much each factor matters, as another team might have held them."""

from dataclasses import replace

import numpy as np

from apps.engine.stability.scatter import Scatter
from apps.engine.stability.terms import Answers
from apps.engine.study.model import Member, Study
from apps.engine.weights import IMPORTANCE_TERMS, MAX_RATIO, parse_ratio, ratio_text
from apps.engine.weights.pairwise import judge
from apps.engine.weights.team import asks_the_team, expert_weights, judgements

IMPORTANCE_CODES = list(IMPORTANCE_TERMS)
# The standard deviations that are assumed until the members' answers say otherwise.
ASSUMED_IMPORTANCE_SCATTER = 1.0  # in terms
ASSUMED_WEIGHT_SCATTER = 0.5  # in the logarithm of a weight


class ImportanceViews:
    def __init__(self, study: Study) -> None:
        self.codes = study.scale.codes
        complete = [len(member.importance) == len(self.codes) for member in study.members]
        self.holders = np.flatnonzero(complete).tolist() if asks_the_team(study) else []
        members = [study.members[index] for index in self.holders]
        if not members:
            return
        terms = np.array([self._terms(member) for member in members])
        weights = np.array([member.weight for member in members])
        self.answers = Answers.of(terms, np.array(len(IMPORTANCE_CODES) - 1))
        self.scatter = Scatter.of(terms, np.ones(terms.shape, dtype=bool), weights, ASSUMED_IMPORTANCE_SCATTER)

    def _terms(self, member: Member) -> list[int]:
        return [IMPORTANCE_CODES.index(member.importance[code]) for code in self.codes]

    def redraw(self, teams: list[list[Member]], generator: np.random.Generator) -> None:
        if not self.holders:
            return
        errors = self.scatter.draw_errors(generator, generator.standard_normal((len(teams), len(self.holders))))
        for team, answers in zip(teams, self.answers.moved(errors, generator).tolist(), strict=True):
            for index, terms in zip(self.holders, answers, strict=True):
                importance = {code: IMPORTANCE_CODES[term] for code, term in zip(self.codes, terms, strict=True)}
                team[index] = replace(team[index], importance=importance)


class ComparedViews:
    """Each factor gains or loses weight alike in everyone's comparisons, which leaves them as consistent as before."""

    def __init__(self, study: Study) -> None:
        self.scale = study.scale
        experts, judged = expert_weights(study), judgements(study)
        self.ratios = {index: self._ratios(study.members[index]) for index in experts}
        if not experts:
            return
        logs = np.log([judged[index].weights for index in experts])
        weights = np.array(list(experts.values()))
        self.scatter = Scatter.of(logs, np.ones(logs.shape, dtype=bool), weights, ASSUMED_WEIGHT_SCATTER)

    @staticmethod
    def _ratios(member: Member) -> dict[tuple[str, str], float]:
        return {(first, second): parse_ratio(text) for first, second, text in member.comparisons}

    def redraw(self, teams: list[list[Member]], generator: np.random.Generator) -> None:
        if not self.ratios:
            return
        errors = self.scatter.draw_errors(generator, np.zeros((len(teams), len(self.ratios))))
        # No gain can usefully exceed the whole range of the ratios.
        reach = np.log(MAX_RATIO**2)
        for team, gains in zip(teams, np.exp(errors.clip(-reach, reach)).tolist(), strict=True):
            for index, ratios in self.ratios.items():
                comparisons = _compared(ratios, dict(zip(self.scale.codes, gains, strict=True)))
                # Stopping at 9 can spoil the consistency, and F-AHP would then drop the member's ratings too.
                judgement = judge(comparisons, self.scale)
                if judgement and judgement.consistent:
                    team[index] = replace(team[index], comparisons=comparisons)


def _compared(ratios: dict[tuple[str, str], float], gains: dict[str, float]) -> list[list[str]]:
    comparisons = []
    for (first, second), ratio in ratios.items():
        moved = ratio * gains[first] / gains[second]
        comparisons.append([first, second, ratio_text(min(max(moved, 1 / MAX_RATIO), MAX_RATIO))])
    return comparisons
