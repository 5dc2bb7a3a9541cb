"""Mamdani inference for many rows at once. Inputs are rows × (severity, occurrence, detection), from 1 to 10."""

from collections.abc import Iterator
from functools import cache, reduce

import numpy as np

from apps.engine.study.mamdani_rules import RuleTable

INPUT_CENTRES = np.array([1, 2.5, 5, 7.5, 10])
OUTPUT_CENTRES = np.arange(1, 11)
INPUT_SIGMA = 1.0
OUTPUT_SIGMA = 0.425

# Steps of 0.025 put the centroid well within 0.005 of the exact one; steps of 0.05 barely do.
GRID = np.linspace(0, 11, 441)
TRAPEZIUM_RULE = np.array([0.5, *np.ones(len(GRID) - 2), 0.5])
MOMENT_AND_AREA = np.array([TRAPEZIUM_RULE * GRID, TRAPEZIUM_RULE])
NEGLIGIBLE = 1e-6
POINTS_AT_ONCE = 21
ROWS_AT_ONCE = 1024


def input_memberships(inputs: np.ndarray, shape: str) -> np.ndarray:
    """Input terms × factors × rows."""
    if shape == "gaussian":
        return _bell(inputs.T - INPUT_CENTRES[:, None, None], INPUT_SIGMA)
    return np.array([np.interp(inputs.T, INPUT_CENTRES, peak) for peak in np.eye(len(INPUT_CENTRES))])


def output_terms(shape: str) -> np.ndarray:
    """Output terms × grid points."""
    offsets = GRID - OUTPUT_CENTRES[:, None]
    return _bell(offsets, OUTPUT_SIGMA) if shape == "gaussian" else np.maximum(1 - np.abs(offsets), 0)


def rule_strengths(inputs: np.ndarray, shape: str) -> np.ndarray:
    """Severity terms × occurrence terms × detection terms × rows."""
    severity, occurrence, detection = input_memberships(inputs, shape).swapaxes(0, 1)
    return np.minimum(np.minimum(severity[:, None], occurrence)[:, :, None], detection)


def output_sets(inputs: np.ndarray, rules: RuleTable, shape: str) -> np.ndarray:
    """Grid points × rows: each output term clipped at its strongest rule, and the terms joined."""
    heights = _heights(inputs, rules, shape)
    joined = np.empty((len(GRID), len(inputs)))
    for points, sets in _stretches(heights, shape):
        joined[points] = sets
    return joined


def infer(inputs: np.ndarray, rules: RuleTable, shape: str) -> np.ndarray:
    """The centroid of each row's output set."""
    scores = np.empty(len(inputs))
    for start in range(0, len(inputs), ROWS_AT_ONCE):
        rows = slice(start, start + ROWS_AT_ONCE)
        heights = _heights(np.asfortranarray(inputs[rows]), rules, shape)
        parts = [MOMENT_AND_AREA[:, points] @ sets for points, sets in _stretches(heights, shape)]
        moment, area = np.sum(parts, axis=0)
        scores[rows] = moment / area
    return scores


def _heights(inputs: np.ndarray, rules: RuleTable, shape: str) -> np.ndarray:
    """Output terms × rows: the strength of each term's strongest rule."""
    strengths, table = rule_strengths(inputs, shape), np.array(rules)
    return np.array([strengths[table == term].max(axis=0, initial=0) for term in OUTPUT_CENTRES])


def _stretches(heights: np.ndarray, shape: str) -> Iterator[tuple[slice, np.ndarray]]:
    """The output sets, a few grid points at a time, which fit in the processor's cache."""
    for points, terms in _terms_by_stretch(shape):
        clipped = (np.minimum(membership[:, None], heights[term]) for term, membership in terms)
        yield points, reduce(np.maximum, clipped)


@cache
def _terms_by_stretch(shape: str) -> list[tuple[slice, list[tuple[int, np.ndarray]]]]:
    """For each stretch of the grid, the output terms that reach it, with their memberships there."""
    memberships = output_terms(shape)
    memberships[memberships <= NEGLIGIBLE] = 0
    stretches = []
    for start in range(0, len(GRID), POINTS_AT_ONCE):
        points = slice(start, start + POINTS_AT_ONCE)
        reaching = [(term, part) for term, part in enumerate(memberships[:, points]) if part.any()]
        stretches.append((points, reaching))
    return stretches


def _bell(offsets: np.ndarray, sigma: float) -> np.ndarray:
    return np.exp(-0.5 * (offsets / sigma) ** 2)
