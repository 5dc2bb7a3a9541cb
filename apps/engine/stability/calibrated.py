"""The calibrated draws: the study as a very large team might have rated it.

Each draw moves a cell's votes together, by an error as large as that of their mean. The votes keep their pattern, so
a method that weighs them in its own way still meets the disagreement that there was.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from apps.engine.scales import Factor
from apps.engine.stability.batches import batch_sizes
from apps.engine.stability.between_terms import Draw
from apps.engine.stability.cells import Cells
from apps.engine.stability.factor_views import ComparedViews, ImportanceViews
from apps.engine.stability.scatter import Scatter
from apps.engine.stability.terms import Answers
from apps.engine.study.model import GAP, Study

# Who rates one factor low tends to rate them all low: this much of the variance of an offset is common to the factors.
SHARED_LENIENCY = 0.8


def calibrated_draws(study: Study, draws: int, seed: int, left_out: Collection[int] = ()) -> Iterator[Draw]:
    """`left_out` are the members whose ratings the method does not read, which makes its means less sure."""
    generator = np.random.default_rng(seed)
    cells = Cells.of(study)
    votes, decisions = cells.read(study)
    answers = Answers.of(votes, cells.last_terms)
    weights = np.array([member.weight for member in study.members])
    weights[list(left_out)] = 0
    scatters = []
    for index, factor in enumerate(study.scale.factors):
        # The votes behind a decision no longer count, but they too show how this team scatters.
        own = np.flatnonzero(cells.factors == index)
        scatters.append((own, Scatter.of(votes[:, own], votes[:, own] != GAP, weights, _assumed_scatter(factor))))
    views = (ImportanceViews(study), ComparedViews(study))
    for size in batch_sizes(study, draws):
        errors = np.empty((size, len(decisions)))
        for (own, scatter), leniency in zip(scatters, _leniencies(study, size, generator), strict=True):
            errors[:, own] = scatter.draw_errors(generator, leniency)
        errors = answers.within_scale(errors)
        teams = [list(study.members) for _ in range(size)]
        for view in views:
            view.redraw(teams, generator)
        whole = answers.moved(errors, generator)
        fractions = answers.moved_exactly(errors) - whole
        for index, team in enumerate(teams):
            drawn = replace(cells.study_with(whole[index], decisions), members=tuple(team))
            yield Draw(drawn, cells.by_row(fractions[index], drawn))


def _assumed_scatter(factor: Factor) -> float:
    """One term in ten, and at least half a term."""
    return max(len(factor.terms) / 10, 0.5)


def _leniencies(study: Study, draws: int, generator: np.random.Generator) -> np.ndarray:
    """Factors × draws × members, of variance 1."""
    normal = generator.standard_normal((1 + len(study.scale.factors), draws, len(study.members)))
    return np.sqrt(SHARED_LENIENCY) * normal[0] + np.sqrt(1 - SHARED_LENIENCY) * normal[1:]
