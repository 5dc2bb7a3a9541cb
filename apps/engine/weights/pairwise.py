"""One member's pairwise comparisons of the factors: the weights that they imply, and how consistent they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypedDict

import numpy as np

from apps.engine.scales import Scale
from apps.engine.weights import MAX_RATIO, parse_ratio, ratio_text

RANDOM_INDEX = {3: 0.52, 4: 0.89, 5: 1.12, 6: 1.26}
CONSISTENCY_LIMIT = 0.1
ANSWERS = np.array([*(1 / np.arange(MAX_RATIO, 1, -1)), *range(1, MAX_RATIO + 1)])

Comparisons = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Judgement:
    lambda_max: float
    ratio: float
    weights: tuple[float, ...]

    @property
    def consistent(self) -> bool:
        return self.ratio < CONSISTENCY_LIMIT


class Consistency(TypedDict):
    complete: bool
    ratio: float | None
    consistent: bool  # False while incomplete
    reconsider: list[str] | None  # two factors, in the order in which they were compared
    suggested: str | None  # the ratio for those two that fits the other answers best
    weights: dict[str, float] | None


def judge(comparisons: Comparisons, scale: Scale) -> Judgement | None:
    """What a member's comparisons say, or None until every pair is compared."""
    return _judge(tuple(map(tuple, comparisons)), scale.codes)


def consistency(comparisons: Comparisons, scale: Scale) -> Consistency:
    """A hint for the member who is comparing. `comparisons` is what `parse_comparisons` returns."""
    judgement = judge(comparisons, scale)
    pair, suggested = _best_change(comparisons, scale) if judgement and not judgement.consistent else (None, None)
    return {
        "complete": judgement is not None,
        "ratio": judgement.ratio if judgement else None,
        "consistent": bool(judgement and judgement.consistent),
        "reconsider": pair,
        "suggested": suggested,
        "weights": dict(zip(scale.codes, judgement.weights, strict=True)) if judgement else None,
    }


# Resampling the team judges the same few matrices hundreds of times.
@lru_cache(maxsize=1024)
def _judge(comparisons: Comparisons, codes: tuple[str, ...]) -> Judgement | None:
    size = len(codes)
    if len(comparisons) < size * (size - 1) // 2:
        return None
    matrix = _matrix(comparisons, codes)
    lambda_max = max(float(_lambda_max(matrix)), size)
    ratio = (lambda_max - size) / (size - 1) / RANDOM_INDEX[size] if size > 2 else 0.0
    weights = (matrix / matrix.sum(axis=0)).mean(axis=1)
    return Judgement(lambda_max, ratio, tuple(weights.tolist()))


def _matrix(comparisons: Comparisons, codes: tuple[str, ...]) -> np.ndarray:
    matrix = np.ones((len(codes), len(codes)))
    for first, second, text in comparisons:
        row, column, ratio = codes.index(first), codes.index(second), parse_ratio(text)
        matrix[row, column], matrix[column, row] = ratio, 1 / ratio
    return matrix


def _lambda_max(matrices: np.ndarray) -> np.ndarray:
    return np.linalg.eigvals(matrices).real.max(axis=-1)


def _best_change(comparisons: Comparisons, scale: Scale) -> tuple[list[str], str]:
    """Try every other answer to every question, and give the one change that leaves the least inconsistency."""
    matrix = _matrix(comparisons, scale.codes)
    changes = []
    for first, second, _ in comparisons:
        row, column = scale.index(first), scale.index(second)
        trials = np.repeat(matrix[None], len(ANSWERS), axis=0)
        trials[:, row, column], trials[:, column, row] = ANSWERS, 1 / ANSWERS
        lambdas = _lambda_max(trials).round(9)
        changes.append((lambdas.min(), [first, second], ratio_text(ANSWERS[lambdas.argmin()])))
    _, pair, suggested = min(changes, key=lambda change: change[0])
    return pair, suggested
