"""Solving thousands of small linear programs side by side.

A solver call costs milliseconds however small the program is, so the dual simplex method runs here on all of them at
once. An answer is accepted only with a proof of optimality; a program without one goes to SciPy's `linprog`.
"""

import numpy as np

from apps.engine.methods.dea.programs import Programs

MAX_STEPS = 200
VIOLATION = 1e-12
SMALLEST_PIVOT = 1e-9
PROOF = 1e-11
FIRST_CONSTRAINTS = 64
NUMBERS_AT_ONCE = 250_000


def solve(programs: Programs) -> np.ndarray:
    """Weights × programs: the best w of each.

    With many factors there are thousands of constraints, of which few ever bind. So only the first are used at the
    start, and another joins them when an answer breaks it.
    """
    objectives, size, count = programs.objectives.shape
    weights = np.empty((size, count))
    in_use = np.arange(len(programs.bounds)) < FIRST_CONSTRAINTS
    waiting = np.arange(count)
    while len(waiting):
        at_once = NUMBERS_AT_ONCE // (in_use.sum() + objectives * size + (size + 1) ** 2) + 1
        batch, waiting = waiting[:at_once], waiting[at_once:]
        weights[:, batch] = _dual_simplex(programs.only(batch).under(in_use))
        if not in_use.all():
            unused = np.flatnonzero(~in_use)
            broken = _worst_broken(programs.only(batch).under(unused), weights[:, batch])
            in_use[unused[broken[broken >= 0]]] = True
            waiting = np.concatenate([batch[broken >= 0], waiting])
    for program in np.flatnonzero(np.isnan(weights[0])).tolist():
        weights[:, program] = _solve_alone(programs, program)
    return weights


def _worst_broken(programs: Programs, weights: np.ndarray) -> np.ndarray:
    """For each program's weights, the index of the shared constraint that they break most, or −1."""
    count = weights.shape[1]
    parts = np.array_split(np.arange(count), count * len(programs.bounds) // NUMBERS_AT_ONCE + 1)
    found = [programs.only(part).worst_constraint(weights[:, part]) for part in parts]
    worst, excess = np.concatenate([pair[0] for pair in found]), np.concatenate([pair[1] for pair in found])
    return np.where(excess > VIOLATION, worst, -1)


class Bases:
    """For each program, the constraints that are held tight, and the point where they meet.

    It starts with the first objective and w = 1 (or w = 0 when minimising), which no feasible point can better.
    """

    def __init__(self, programs: Programs) -> None:
        sign, first = programs.sign, programs.objectives[0]
        size, count = first.shape
        self.sign = sign
        # The tight constraints are the second axis of both of these.
        self.rows = np.repeat(sign * np.eye(size + 1)[:, :, None], count, axis=2)
        self.inverse = self.rows.copy()
        self.rows[:size, size], self.inverse[size, :size] = -sign * first, sign * first
        self.bounds = np.zeros((size + 1, count))
        self.bounds[:size] = max(sign, 0)
        self.point = np.einsum("ijp,jp->ip", self.inverse, self.bounds)

    def exchange(self, row: np.ndarray, bound: np.ndarray, excess: np.ndarray) -> None:
        """Make a violated constraint tight, in place of the one whose price first falls to zero."""
        direction = np.einsum("ip,ijp->jp", row, self.inverse)
        ratios = np.where(direction > SMALLEST_PIVOT, self.sign * self.inverse[-1] / direction, np.inf)
        # One flat index for (constraint, program) is much quicker than two.
        leaving = ratios.argmin(axis=0) * len(bound) + np.arange(len(bound))
        column = self.inverse.reshape(len(row), -1).take(leaving, axis=1) / direction.take(leaving)
        self.inverse -= column[:, None] * direction
        self.point -= column * excess
        self.bounds.put(leaving, bound)
        for variable in range(len(row)):
            self.inverse[variable].put(leaving, column[variable])
            self.rows[variable].put(leaving, row[variable])

    def proven(self) -> np.ndarray:
        """Whether the tight constraints, at prices of 0 or more, add up to the objective and to its value."""
        prices = np.maximum(self.sign * self.inverse[-1], 0)
        gradient = np.einsum("ijp,jp->ip", self.rows, prices)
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
            row, bound, excess = row.take(rest, axis=1), bound[rest], excess[rest]
        bases.exchange(row, bound, excess)
    return weights


def _most_violated(programs: Programs, point: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each program, the constraint that its point breaks most: its row, its bound, and by how much."""
    sign, weights = programs.sign, point[:-1]
    worst, excess = programs.worst_constraint(weights)
    row, bound = np.zeros(point.shape), programs.bounds[worst]
    row[:-1] = programs.constraints.T.take(worst, axis=1)
    if programs.exceptions and len(added := programs.exceptions.added):
        own = sign * (np.einsum("awp,wp->ap", added, weights) - 1)
        ours = np.flatnonzero(own.max(axis=0) > excess)
        worst = own[:, ours].argmax(axis=0)
        row[:-1, ours] = sign * added[worst, :, ours].T
        bound[ours], excess[ours] = sign, own[worst, ours]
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
    constraints, bounds = programs.constraints_of(program)
    shared = np.column_stack([constraints, np.zeros(len(bounds))])
    result = linprog([*np.zeros(size), -sign], np.vstack([own, shared]), [*np.zeros(count), *bounds])
    if not result.success:
        raise ArithmeticError(f"A linear program of DEA could not be solved: {result.message}")
    return result.x[:-1]
