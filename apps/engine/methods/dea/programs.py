"""Small linear programs that share most of their constraints. The programs are the last axis of every array.

Each is, with `sign` +1 or −1 and over x = (w, t):

    maximise sign·t,  where  sign·t ≤ sign·(c·w) for each of its own objectives c,  and  A·w ≤ b.
"""

from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True, eq=False)
class Exceptions:
    """How each program's constraints differ from the shared ones."""

    groups: np.ndarray  # each shared constraint's group
    lifted: np.ndarray  # for each program, the group that does not bind it
    added: np.ndarray  # constraints × weights × programs: further rows a of sign·(a·w) ≤ sign


@dataclass(frozen=True, eq=False)
class Programs:
    sign: int
    objectives: np.ndarray  # objectives × weights × programs; all positive
    constraints: np.ndarray  # A, constraints × weights; when maximising, they must keep every weight below 1
    bounds: np.ndarray  # b
    exceptions: Exceptions | None = None

    def only(self, programs: np.ndarray) -> "Programs":
        own = self.exceptions
        if own:
            own = Exceptions(own.groups, own.lifted[programs], own.added.take(programs, axis=2))
        return Programs(self.sign, self.objectives.take(programs, axis=2), self.constraints, self.bounds, own)

    def under(self, constraints: np.ndarray) -> "Programs":
        own = self.exceptions
        if own:
            own = replace(own, groups=own.groups[constraints])
        return Programs(self.sign, self.objectives, self.constraints[constraints], self.bounds[constraints], own)

    def worst_constraint(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each program's weights, the shared constraint with the least room, and by how much it is exceeded."""
        excess = weights.T @ self.constraints.T
        excess -= self.bounds
        if self.exceptions:
            excess[self.exceptions.lifted[:, None] == self.exceptions.groups] = -np.inf
        worst = excess.argmax(axis=1)
        return worst, excess[np.arange(len(worst)), worst]

    def constraints_of(self, program: int) -> tuple[np.ndarray, np.ndarray]:
        """One program's A and b."""
        if not self.exceptions:
            return self.constraints, self.bounds
        kept = self.exceptions.groups != self.exceptions.lifted[program]
        added = self.sign * self.exceptions.added[..., program]
        return np.vstack([self.constraints[kept], added]), np.append(self.bounds[kept], [self.sign] * len(added))
