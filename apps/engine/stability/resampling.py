"""The plain draws: a team picked from the members, or, for a single voice, ratings moved by a term."""

from collections.abc import Callable, Iterator

import numpy as np

from apps.engine.stability.baseline import Baseline
from apps.engine.stability.cells import Cells
from apps.engine.stability.tally import Interval, Tally
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel
from apps.engine.study.severity import governed


def raters(study: Study) -> np.ndarray:
    """The members with a rating that counts: in a ranked row, and not replaced by an agreed one."""
    counting = (study.ratings != GAP) & (study.agreed == GAP)[:, None]
    return np.flatnonzero(counting[Panel.of(study).rows].any(axis=(0, 2)))


def can_resample_members(study: Study) -> bool:
    return len(raters(study)) > 1


def tested_rows(panel: Panel) -> np.ndarray:
    """For each row: whether draws can test it. In a team, that takes two raters of a cell that is not agreed."""
    if not can_resample_members(panel.study):
        return np.ones(len(panel.rows), dtype=bool)
    return ((panel.given.sum(axis=0) > 1) & (panel.study.agreed[panel.rows] == GAP)).any(axis=1)


def tested_places(baseline: Baseline) -> np.ndarray:
    """The same in rank order, among the ratings that the method reads."""
    panel = baseline.method.panel(baseline.study)
    return np.isin(baseline.rows, panel.rows[tested_rows(panel)])


def draw_studies(study: Study, draws: int, seed: int) -> Iterator[Study]:
    """The same seed gives the same studies, so every method meets the same draws."""
    generator = np.random.default_rng(seed)
    pool = raters(study)
    others = np.setdiff1d(np.arange(len(study.members)), pool)
    cells = Cells.of(study)
    for _ in range(draws):
        if len(pool) > 1:
            yield governed(study.with_members(np.concatenate([generator.choice(pool, len(pool)), others])))
        else:
            yield _move_terms(cells, generator)


def _move_terms(cells: Cells, generator: np.random.Generator) -> Study:
    """Each cell goes one term down, stays or goes one term up, with equal chances, within the scale."""
    votes, decisions = cells.read(cells.study)
    moves = generator.integers(-1, 2, len(decisions), dtype=np.int8)

    def moved(terms: np.ndarray) -> np.ndarray:
        return np.where(terms == GAP, terms, np.clip(terms + moves, 0, cells.last_terms))

    return cells.study_with(moved(votes), moved(decisions))


def rank_intervals(
    baseline: Baseline, draws: int, seed: int, top: int, step: Callable[[], None]
) -> tuple[list[Interval], int]:
    """One method's intervals under the plain draws, and how many rows were at times left without a rater."""
    tally = Tally(baseline, draws, top)
    for study in draw_studies(baseline.study, draws, seed):
        tally.add(baseline.rescore(study)[None])
        step()
    return tally.intervals(tested_places(baseline)), int(tally.ever_unrated.sum())
