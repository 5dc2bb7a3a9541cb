"""Thousands of small linear programs that share most of their constraints, solved side by side.

Each is, with `sign` +1 or −1 and over x = (w, t):

    maximise sign·t,  where  sign·t ≤ sign·(c·w) for each of its own objectives c,  and  A·w ≤ b.

A solver call costs milliseconds however small the program is, so the dual simplex method runs here on all of them at
once. An answer is accepted only with a proof of optimality; a program without one goes to SciPy's `linprog`.
The programs are the last axis of every array.
"""

from dataclasses import dataclass

import numpy as np

MAX_STEPS = 200
VIOLATION = 1e-12
SMALLEST_PIVOT = 1e-9
PROOF = 1e-11
NUMBERS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Programs:
    sign: int
    objectives: np.ndarray  # objectives × weights × programs; all positive
    constraints: np.ndarray  # A, constraints × weights; when maximising, they must keep every weight below 1
    bounds: np.ndarray  # b

    def only(self, programs: np.ndarray | slice) -> "Programs":
        return Programs(self.sign, self.objectives[..., programs], self.constraints, self.bounds)


def solve(programs: Programs) -> np.ndarray:
    """Weights × programs: the best w of each."""
    objectives, size, count = programs.objectives.shape
    at_once = max(NUMBERS_AT_ONCE // (len(programs.bounds) + objectives * size + (size + 1) ** 2), 64)
    weights = np.empty((size, count))
    for start in range(0, count, at_once):
        batch = slice(start, start + at_once)
        weights[:, batch] = _dual_simplex(programs.only(batch))
    for program in np.flatnonzero(np.isnan(weights[0])).tolist():
        weights[:, program] = _solve_alone(programs, program)
    return weights


class Bases:
    """For each program, the constraints that are held tight, and the point where they meet.

    It starts with the first objective and w = 1 (or w = 0 when minimising), which no feasible point can better.
    """

    def __init__(self, programs: Programs) -> None:
        sign, first = programs.sign, programs.objectives[0]
        size, count = first.shape
        self.sign = sign
        self.rows = np.repeat(sign * np.eye(size + 1)[:, :, None], count, axis=2)
        self.inverse = self.rows.copy()
        self.rows[size, :size], self.inverse[size, :size] = -sign * first, sign * first
        self.bounds = np.zeros((size + 1, count))
        self.bounds[:size] = max(sign, 0)
        self.point = np.einsum("ijp,jp->ip", self.inverse, self.bounds)

    def exchange(self, row: np.ndarray, bound: np.ndarray, excess: np.ndarray) -> None:
        """Make a violated constraint tight, in place of the one whose price first falls to zero."""
        each = np.arange(len(bound))
        direction = np.einsum("ip,ijp->jp", row, self.inverse)
        ratios = np.where(direction > SMALLEST_PIVOT, self.sign * self.inverse[-1] / direction, np.inf)
        leaving = ratios.argmin(axis=0)
        column = self.inverse[:, leaving, each] / direction[leaving, each]
        self.inverse -= column[:, None] * direction
        self.inverse[:, leaving, each] = column
        self.point -= column * excess
        self.rows[leaving, :, each], self.bounds[leaving, each] = row.T, bound

    def proven(self) -> np.ndarray:
        """Whether the tight constraints, at prices of 0 or more, add up to the objective and to its value."""
        prices = np.maximum(self.sign * self.inverse[-1], 0)
        gradient = np.einsum("ip,ijp->jp", prices, self.rows)
        gradient[-1] -= self.sign
        gap = (prices * self.bounds).sum(axis=0) - self.sign * self.point[-1]
        return (np.abs(gradient).max(axis=0) < PROOF) & (np.abs(gap) < PROOF)

    def keep(self, programs: np.ndarray) -> None:
        for name in ("rows", "inverse", "bounds", "point"):
            setattr(self, name, getattr(self, name).take(programs, axis=-1))


# A zero pivot spoils only its own program, which then fails its proof.
@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def _dual_simplex(programs: Programs) -> np.ndarray:
    """Weights × programs, with NaN where no answer was proven."""
    weights = np.full(programs.objectives.shape[1:], np.nan)
    unsolved = np.arange(programs.objectives.shape[2])
    bases = Bases(programs)
    for _ in range(MAX_STEPS):
        row, bound, excess = _most_violated(programs, bases.point)
        feasible = excess <= VIOLATION
        if feasible.any():
            solved = feasible & bases.proven()
            weights[:, unsolved[solved]] = bases.point[:-1, solved]
            if feasible.all():
                break
            rest = np.flatnonzero(~feasible)
            bases.keep(rest)
            programs, unsolved = programs.only(rest), unsolved[rest]
            row, bound, excess = row[:, rest], bound[rest], excess[rest]
        bases.exchange(row, bound, excess)
    return weights


def _most_violated(programs: Programs, point: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each program, the constraint that its point breaks most: its row, its bound, and by how much."""
    sign, weights, each = programs.sign, point[:-1], np.arange(point.shape[1])
    shared = weights.T @ programs.constraints.T - programs.bounds
    worst = shared.argmax(axis=1)
    row = np.zeros_like(point)
    row[:-1], bound, excess = programs.constraints.T.take(worst, axis=1), programs.bounds[worst], shared[each, worst]
    if len(programs.objectives) > 1:
        own = sign * (point[-1] - np.einsum("owp,wp->op", programs.objectives, weights))
        ours = np.flatnonzero(own.max(axis=0) > np.maximum(excess, VIOLATION))
        worst = own[:, ours].argmax(axis=0)
        row[:-1, ours], row[-1, ours] = -sign * programs.objectives[worst, :, ours].T, sign
        bound[ours], excess[ours] = 0, own[worst, ours]
    return row, bound, excess


def _solve_alone(programs: Programs, program: int) -> np.ndarray:
    # Imported here because it takes half a second and is almost never needed.
    from scipy.optimize import linprog

    sign, objectives = programs.sign, programs.objectives[..., program]
    count, size = objectives.shape
    own = sign * np.column_stack([-objectives, np.ones(count)])
    shared = np.column_stack([programs.constraints, np.zeros(len(programs.bounds))])
    result = linprog([*np.zeros(size), -sign], np.vstack([own, shared]), [*np.zeros(count), *programs.bounds])
    if not result.success:
        raise ArithmeticError(f"A linear program of DEA could not be solved: {result.message}")
    return result.x[:-1]
