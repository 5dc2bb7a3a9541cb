"""Mamdani inference for many rows at once. Inputs are rows × (severity, occurrence, detection), from 1 to 10."""

import numpy as np

from apps.engine.study.mamdani_rules import RuleTable

INPUT_CENTRES = np.array([1, 2.5, 5, 7.5, 10])
OUTPUT_CENTRES = np.arange(1, 11)
INPUT_SIGMA = 1.0
OUTPUT_SIGMA = 0.425

# Steps of 0.025 put the centroid well within 0.005 of the exact one; steps of 0.05 barely do.
GRID = np.linspace(0, 11, 441)
TRAPEZIUM_RULE = np.array([0.5, *np.ones(len(GRID) - 2), 0.5])
NEGLIGIBLE = 1e-6
# Keeps the output sets to a few megabytes.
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
    strengths, table = rule_strengths(inputs, shape), np.array(rules)
    joined = np.zeros((len(GRID), len(inputs)))
    for term, membership in enumerate(output_terms(shape), start=1):
        height = strengths[table == term].max(axis=0, initial=0)
        first, last = np.flatnonzero(membership > NEGLIGIBLE)[[0, -1]]
        reach = joined[first : last + 1]
        np.maximum(reach, np.minimum(membership[first : last + 1, None], height), out=reach)
    return joined


def infer(inputs: np.ndarray, rules: RuleTable, shape: str) -> np.ndarray:
    """The centroid of each row's output set."""
    scores = np.empty(len(inputs))
    for start in range(0, len(inputs), ROWS_AT_ONCE):
        rows = slice(start, start + ROWS_AT_ONCE)
        sets = output_sets(np.asfortranarray(inputs[rows]), rules, shape)
        scores[rows] = (TRAPEZIUM_RULE * GRID) @ sets / (TRAPEZIUM_RULE @ sets)
    return scores


def _bell(offsets: np.ndarray, sigma: float) -> np.ndarray:
    return np.exp(-0.5 * (offsets / sigma) ** 2)
