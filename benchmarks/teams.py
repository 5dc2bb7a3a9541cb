"""Simulated teams, whose members scatter about true ratings that are known."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_of
from apps.engine.study import parse_study
from apps.engine.study.model import GAP, Member, Study
from apps.engine.study.severity import governed
from apps.engine.weights import IMPORTANCE_TERMS, ratio_text

LARGE_TEAM = 1000
IMPORTANCE_CODES = list(IMPORTANCE_TERMS)


@dataclass(frozen=True)
class Habits:
    """How people rate. Distances are standard deviations, in terms of the scale."""

    scatter: float = 1.2  # of one vote about the true rating
    offsets: float = 0.5  # of a member's habit of rating high or low
    unevenness: float = 0  # of the logarithm of the scatter, among cells; among members it is half of this
    heavy_tails: bool = False  # Student's t with 3 degrees of freedom, in place of the normal distribution
    gaps: float = 0  # the share of votes that are missing, though every cell keeps one
    weights: bool = False  # members weigh 1 to 4
    effects: int = 0  # how many effects the rows share, one or two to a row
    views: bool = False  # members rate the factors' importance, and compare them, not always consistently
    decided: float = 0  # the share of cells that are decided, at the term nearest to the truth
    margin: float = 1  # how far the true ratings keep from the ends of the scale
    mostly_low: bool = False  # true ratings crowd towards the foot of the scale; otherwise they are uniform
    scale: str = "1-10"


class World:
    """A worksheet with true ratings, from which any number of teams can be drawn."""

    def __init__(self, habits: Habits, rows: int, generator: np.random.Generator) -> None:
        self.habits = habits
        self.generator = generator
        self.blank = _worksheet(habits, rows, generator)
        # The cells are each row's three, and then the effects.
        self.factors = np.append(np.tile([0, 1, 2], rows), np.zeros(habits.effects, dtype=int))
        self.last = np.array([len(factor.terms) - 1 for factor in self.blank.scale.factors])[self.factors]
        count = len(self.factors)
        heights = generator.beta(1, 3 if habits.mostly_low else 1, count)
        self.levels = habits.margin + heights * (self.last - 2 * habits.margin)
        self.scatters = habits.scatter * _uneven(habits.unevenness, count, generator)
        self.decisions = np.where(generator.random(count) < habits.decided, np.rint(self.levels), GAP)
        self.importance = generator.uniform(1, 4, 3)
        self.log_weights = generator.normal(0, 0.5, 3)

    def opinions(self, size: int) -> np.ndarray:
        """Members × cells, before they are put on the scale."""
        habits, generator = self.habits, self.generator
        shape = (size, len(self.levels))
        noise = generator.standard_t(3, shape) / np.sqrt(3) if habits.heavy_tails else generator.standard_normal(shape)
        noise *= self.scatters * _uneven(habits.unevenness / 2, size, generator)[:, None]
        return self.levels + noise + generator.normal(0, habits.offsets, (size, 1))

    def votes(self, opinions: np.ndarray) -> np.ndarray:
        chances = self.generator.random(opinions.shape)
        missing = (chances < self.habits.gaps) & (chances < chances.max(axis=0))
        return np.where(missing, GAP, np.clip(np.rint(opinions), 0, self.last)).astype(np.int8)

    def team(self, size: int) -> Study:
        return self.study(self.votes(self.opinions(size)))

    def study(self, votes: np.ndarray) -> Study:
        own = self.blank.agreed.size
        decisions = self.decisions.astype(np.int8)
        study = replace(
            self.blank,
            members=tuple(self._member(number) for number in range(len(votes))),
            ratings=votes[:, :own].reshape(len(votes), -1, 3).transpose(1, 0, 2),
            agreed=decisions[:own].reshape(-1, 3),
            effect_ratings=votes[:, own:].T,
            effect_agreed=decisions[own:],
        )
        return governed(study)

    def _member(self, number: int) -> Member:
        generator = self.generator
        member = Member(f"m{number}", weight=float(generator.integers(1, 5)) if self.habits.weights else 1)
        if not self.habits.views:
            return member
        terms = np.clip(np.rint(generator.normal(self.importance, 0.8)), 0, 4).astype(int)
        importance = {code: IMPORTANCE_CODES[term] for code, term in zip("SOD", terms, strict=True)}
        logs = dict(zip("SOD", generator.normal(self.log_weights, 0.4), strict=True))
        comparisons = []
        for first, second in combinations("SOD", 2):
            ratio = np.exp(logs[first] - logs[second] + generator.normal(0, 0.4))
            whole = min(round(max(ratio, 1 / ratio)), 9)
            comparisons.append([first, second, ratio_text(whole if ratio > 1 else 1 / whole)])
        return replace(member, importance=importance, comparisons=comparisons)


def scores_of(study: Study, key: str, options: Options | None = None) -> np.ndarray:
    """Each row's score, in worksheet order; NaN if it is unrated."""
    method = METHODS[key]
    panel = method.panel(study)
    scores = np.full(len(study.failure_modes), np.nan)
    scores[panel.rows] = method.score(panel, check_options(study, key, options))
    return scores


def top_shares(scores: np.ndarray, places: float) -> np.ndarray:
    """How much of each row is in the first places. Tied rows share alike the places that are left for them."""
    ranks = ranks_of(scores)
    tied = np.bincount(ranks)[ranks]
    return np.clip((places - ranks + 1) / tied, 0, 1)


def recovery(scores: np.ndarray, true_scores: np.ndarray, places: int) -> float:
    """The share of the true top that the scores put in the top."""
    return float(np.minimum(top_shares(scores, places), top_shares(true_scores, places)).sum() / places)


def _uneven(unevenness: float, count: int, generator: np.random.Generator) -> np.ndarray:
    """Multipliers whose mean square is 1."""
    return np.exp(generator.normal(-(unevenness**2), unevenness, count))


def _worksheet(habits: Habits, rows: int, generator: np.random.Generator) -> Study:
    """A row's id is its index, and so is an effect's, after an E."""
    effects = [{"id": f"E{index}", "name": f"Effect {index}"} for index in range(habits.effects)]
    failure_modes = []
    for index in range(rows):
        served = generator.permutation(habits.effects)[: generator.integers(1, 3)]
        failure_modes.append({"id": str(index), "name": f"Mode {index}", "effect_ids": [f"E{e}" for e in served]})
    head = {"format": "riskroom-study", "version": 1, "title": "Simulated", "scale": habits.scale}
    return parse_study(head | {"members": [], "effects": effects, "failure_modes": failure_modes})
