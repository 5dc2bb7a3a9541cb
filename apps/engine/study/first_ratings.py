"""The ratings that a row had first. They are kept when a re-rating is adopted as the current rating."""

from dataclasses import replace
from math import isnan

import numpy as np

from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import group_values


def has_first_ratings(study: Study) -> bool:
    return any(row.first for row in study.failure_modes)


def as_first(study: Study) -> Study:
    """The study as it was before any re-rating was adopted.

    A rating that was not decided then goes back to its votes, so that every method gives its former score. If later
    votes no longer lead to the same term, that term stands for them.
    """
    adopted = [index for index, row in enumerate(study.failure_modes) if row.first]
    if not adopted:
        return study
    part = study.with_rows(adopted)
    voted = group_values(replace(part, agreed=np.full_like(part.agreed, GAP))).tolist()
    agreed = study.agreed.copy()
    for index, row, values in zip(adopted, part.failure_modes, voted, strict=True):
        for code, term in row.first.items():
            at = study.scale.index(code)
            factor, value = study.scale.factors[at], values[at]
            has_its_votes = code in row.first_undecided and not isnan(value) and factor.nearest(value).code == term
            agreed[index, at] = GAP if has_its_votes else factor.index(term)
    return replace(study, agreed=agreed)


def as_on_a_form(study: Study) -> Study:
    """A form has the first ratings on its left, and the adopted ones among those after the actions."""
    adopted = [index for index, row in enumerate(study.failure_modes) if row.first]
    if not adopted:
        return study
    rows = list(study.failure_modes)
    for index, values in zip(adopted, group_values(study.with_rows(adopted)).tolist(), strict=True):
        row, rated = rows[index], zip(study.scale.factors, values, strict=True)
        now = {factor.code: factor.nearest(value).code for factor, value in rated if not isnan(value)}
        rows[index] = replace(row, after={code: now[code] for code in row.first if code in now} | row.after)
    return replace(as_first(study), failure_modes=tuple(rows))
