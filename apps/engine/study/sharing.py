"""A large study is read by many steps of one page. These keep them from doing the same work again."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from apps.engine.study.model import GAP, Study

Result = TypeVar("Result")
Frozen = TypeVar("Frozen")


def once_per_study(work: Callable[[Study], Result]) -> Callable[[Study], Result]:
    """For work on a study's rows and texts, which never change as its arrays can. Never change the result."""
    name = f"{work.__module__}.{work.__name__}"

    @wraps(work)
    def remembering(study: Study) -> Result:
        kept = vars(study)
        if name not in kept:
            kept[name] = work(study)
        return kept[name]

    return remembering


def amended(row: Frozen, **changes: Any) -> Frozen:
    """`dataclasses.replace` for a row, in a tenth of the time."""
    copy = object.__new__(type(row))
    vars(copy).update(vars(row), **changes)
    return copy


@once_per_study
def effect_table(study: Study) -> np.ndarray:
    """Rows × the most effects that a row has: their indexes, and then GAP."""
    counts = np.array([len(row.effect_ids) for row in study.failure_modes], dtype=int)
    table = np.full((len(counts), counts.max(initial=1)), GAP)
    indexes = study.effect_indexes
    named = [indexes[id] for row in study.failure_modes for id in row.effect_ids]
    table[np.arange(table.shape[1]) < counts[:, None]] = named
    return table
