"""Rank stability: how the ranks would vary with a slightly different team, or slightly different ratings."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypedDict

import numpy as np

from apps.engine.ranks import ranks_of
from apps.engine.stability.baseline import Baseline
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel


class Interval(TypedDict):
    id: str
    name: str
    rank: int
    low: int  # from `low` to `high` lie at least 90% of the draws' ranks
    median: int
    high: int
    top_chance: float  # the share of draws with a rank of at most k
    tested: bool  # false if the draws had no choice of ratings for it, so that it is firm only by construction


def raters(study: Study) -> np.ndarray:
    """The members with a rating that counts: in a ranked row, and not replaced by an agreed one."""
    counting = (study.ratings != GAP) & (study.agreed == GAP)[:, None]
    return np.flatnonzero(counting[Panel.of(study).rows].any(axis=(0, 2)))


def can_resample_members(study: Study) -> bool:
    return len(raters(study)) > 1


def tested_rows(panel: Panel) -> np.ndarray:
    """For each row: whether draws can vary it. Among members, that takes two raters of a cell that is not agreed."""
    if not can_resample_members(panel.study):
        return np.ones(len(panel.rows), dtype=bool)
    return ((panel.given.sum(axis=0) > 1) & (panel.study.agreed[panel.rows] == GAP)).any(axis=1)


def draw_studies(study: Study, draws: int, seed: int) -> Iterator[Study]:
    """The same seed gives the same studies, so every method meets the same draws."""
    generator = np.random.default_rng(seed)
    pool = raters(study)
    others = np.setdiff1d(np.arange(len(study.members)), pool)
    for _ in range(draws):
        if len(pool) > 1:
            yield study.with_members(np.concatenate([generator.choice(pool, len(pool)), others]))
        else:
            yield _move_terms(study, generator)


def _move_terms(study: Study, generator: np.random.Generator) -> Study:
    """Each cell goes one term down, stays or goes one term up, with equal chances, within the scale."""
    moves = generator.integers(-1, 2, study.agreed.shape, dtype=np.int8)
    last = np.array([len(factor.terms) - 1 for factor in study.scale.factors], dtype=np.int8)

    def moved(terms: np.ndarray, by: np.ndarray) -> np.ndarray:
        return np.where(terms == GAP, terms, np.clip(terms + by, 0, last))

    return replace(study, ratings=moved(study.ratings, moves[:, None]), agreed=moved(study.agreed, moves))


def rank_intervals(
    baseline: Baseline, draws: int, seed: int, top: int, step: Callable[[], None]
) -> tuple[list[Interval], int]:
    """Each ranked row's interval, and how many rows were at times left without a rater.

    Such a row keeps its score for that draw: dropping it would lift all the rows below it.
    """
    ranks = np.empty((draws, len(baseline.rows)), dtype=np.int32)
    ever_unrated = np.zeros(len(baseline.rows), dtype=bool)
    for draw, study in enumerate(draw_studies(baseline.study, draws, seed)):
        scores = baseline.rescore(study)
        unrated = np.isnan(scores)
        ever_unrated |= unrated
        ranks[draw] = ranks_of(np.where(unrated, baseline.scores, scores))
        step()
    ranks.sort(axis=0)
    tail = draws // 20
    chances = (ranks <= top).mean(axis=0)
    panel = baseline.method.panel(baseline.study)
    tested = np.isin(baseline.rows, panel.rows[tested_rows(panel)])
    intervals: list[Interval] = [
        {
            "id": baseline.failure_mode(place).id,
            "name": baseline.failure_mode(place).name,
            "rank": rank,
            "low": int(ranks[tail, place]),
            "median": int(ranks[draws // 2, place]),
            "high": int(ranks[-1 - tail, place]),
            "top_chance": float(chances[place]),
            "tested": bool(tested[place]),
        }
        for place, rank in enumerate(baseline.ranks.tolist())
    ]
    return intervals, int(ever_unrated.sum())
