"""The calibrated draws: the study as a very large team might have rated it.

Each draw moves a cell's votes together, by an error as large as that of their mean. The votes keep their pattern, so
a method that weighs them in its own way still meets the disagreement that there was.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from apps.engine.scales import Factor
from apps.engine.stability.cells import Cells
from apps.engine.stability.factor_views import ComparedViews, ImportanceViews
from apps.engine.stability.scatter import Scatter
from apps.engine.stability.terms import Answers
from apps.engine.study.model import GAP, Study


def calibrated_studies(study: Study, draws: int, seed: int, left_out: Collection[int] = ()) -> Iterator[Study]:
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
    for _ in range(draws):
        errors = np.empty(len(decisions))
        for (own, scatter), leniency in zip(scatters, _leniencies(study, generator), strict=True):
            errors[own] = scatter.draw_errors(generator, leniency)
        drawn = cells.study_with(answers.moved(errors, generator), decisions)
        members = list(study.members)
        for view in views:
            view.redraw(members, generator)
        yield replace(drawn, members=tuple(members))


def _assumed_scatter(factor: Factor) -> float:
    """One term in ten, and at least half a term."""
    return max(len(factor.terms) / 10, 0.5)


def _leniencies(study: Study, generator: np.random.Generator) -> np.ndarray:
    """Factors × members, of variance 1. Half of it is shared: who rates one factor low tends to rate all low."""
    normal = generator.standard_normal((1 + len(study.scale.factors), len(study.members)))
    return (normal[0] + normal[1:]) / np.sqrt(2)
