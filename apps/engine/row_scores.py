"""The RPN and the Action Priority that stand beside a row, on a page or a form. They need no run."""

from math import isnan

from apps.engine.methods import ap, rpn
from apps.engine.study import Study, group_values


def row_rpns(study: Study) -> list[float | None]:
    """Of each row's group values; None if it lacks a rating."""
    return [None if isnan(product) else product for product in rpn.product(group_values(study)).tolist()]


def row_priorities(study: Study) -> list[str]:
    """Each row's Action Priority as a letter; empty if it lacks a rating, or the scale has none."""
    letters = [""] * len(study.failure_modes)
    if ap.unavailable(study.scale):
        return letters
    panel = ap.METHOD.panel(study)
    for row, score in zip(panel.rows.tolist(), ap.score(panel, {}).tolist(), strict=True):
        letters[row] = ap.LETTERS[int(score) - 1]
    return letters
