"""How far a team's mean answer may lie from that of a very large team, judged by how its members differ.

An answer is taken as the question's level, plus the member's offset, plus noise with a variance of the question's own.
"""

from dataclasses import dataclass

import numpy as np

from apps.engine.study.panel import normalise

# A few answers say little about a variance, so each is drawn towards a broader guess, worth this many answers:
POOLED_DEGREES = 6  # a question's, towards that of all the questions
ASSUMED_DEGREES = 2  # that of all the questions, and that of the offsets, towards what is assumed
# The variance of the offsets that is assumed, as a share of that of the noise.
OFFSET_SHARE = 0.25
# Drawn scores spread further than true ones, so an error moves a rank less than it should. benchmarks/calibration.py
# shows that this much makes up for it.
WIDENING = 1.12


@dataclass(frozen=True, eq=False)
class Scatter:
    shares: np.ndarray  # members × questions: each answer's part in the team's mean
    squares: np.ndarray  # for each question, the sum of the squares of its noise
    degrees: np.ndarray  # and the degrees of freedom of that sum
    pooled_squares: float
    pooled_degrees: float
    offset_squares: float
    offset_degrees: float

    @classmethod
    def of(cls, answers: np.ndarray, given: np.ndarray, weights: np.ndarray, assumed: float) -> "Scatter":
        """From members × questions. `assumed` is the noise's standard deviation before any answer is seen."""
        degrees = np.maximum(given.sum(axis=0) - 1, 0)
        offsets, offsets_found = _offsets(answers, given)
        squares = (_deviations(answers - offsets[:, None], given) ** 2).sum(axis=0)
        # Fitting the offsets used up some degrees of freedom, which every question pays alike.
        free = degrees.sum() - offsets_found
        pooled_squares = squares.sum() + ASSUMED_DEGREES * assumed**2
        pooled_degrees = free + ASSUMED_DEGREES
        return cls(
            shares=normalise(given * weights[:, None]),
            squares=squares,
            degrees=degrees * free / max(degrees.sum(), 1),
            pooled_squares=pooled_squares,
            pooled_degrees=pooled_degrees,
            offset_squares=offsets @ offsets + ASSUMED_DEGREES * OFFSET_SHARE * pooled_squares / pooled_degrees,
            offset_degrees=offsets_found + ASSUMED_DEGREES,
        )

    def draw_errors(self, generator: np.random.Generator, leniency: np.ndarray) -> np.ndarray:
        """Draws × questions: errors of the means. `leniency` is draws × members of offsets, in standard deviations."""
        draws = len(leniency)
        shape = (draws, len(self.squares))
        pooled = self.pooled_squares / generator.chisquare(self.pooled_degrees, (draws, 1))
        # Two degrees fewer, so that the mean of a variance, before its own answers are seen, is the pooled one.
        squares = self.squares + (POOLED_DEGREES - 2) * pooled
        variances = squares / generator.chisquare(self.degrees + POOLED_DEGREES, shape)
        noise = generator.standard_normal(shape) * np.sqrt(variances * (self.shares**2).sum(axis=0))
        offset_variances = self.offset_squares / generator.chisquare(self.offset_degrees, (draws, 1))
        return WIDENING * noise + (leniency * np.sqrt(offset_variances)) @ self.shares


def _deviations(answers: np.ndarray, given: np.ndarray) -> np.ndarray:
    means = (answers * given).sum(axis=0) / np.maximum(given.sum(axis=0), 1)
    return (answers - means) * given


def _offsets(answers: np.ndarray, given: np.ndarray) -> tuple[np.ndarray, int]:
    """The members' offsets by least squares, and how many of them the answers can tell apart."""
    overlap = (given / np.maximum(given.sum(axis=0), 1)) @ given.T
    equations = np.diag(given.sum(axis=1)) - overlap
    strengths, directions = np.linalg.eigh(equations)
    known = strengths > 1e-6
    totals = _deviations(answers, given).sum(axis=1) @ directions[:, known]
    return directions[:, known] @ (totals / strengths[known]), int(known.sum())
