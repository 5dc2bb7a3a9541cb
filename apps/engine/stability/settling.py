"""Which few cells a further round should cover: those whose draws most decide what is in the top."""

from typing import TypedDict

import numpy as np

from apps.engine.stability.cells import Cells
from apps.engine.stability.tally import FIRM_CHANCE, Tally

MAX_CELLS = 6
# A correlation within this many standard errors of 0 may be the draws' own noise.
NOISE = 2


class RoundCell(TypedDict):
    id: str  # of the row; for an effect, of the row on which it has most bearing
    name: str
    factor: str
    effect: str | None  # the effect's id, where the cell is the severity of an effect


class Bearing:
    """For each row and each of its cells, how the cell's level and the row's being in the top vary together."""

    def __init__(self, cells: Cells, tally: Tally) -> None:
        self.cells = cells
        self.tally = tally
        pairs = []
        for place, row in enumerate(tally.baseline.rows.tolist()):
            pairs += [(place, cell) for cell in cells.of_row(row)]
        self.places, self.pair_cells = np.array(pairs, dtype=int).reshape(-1, 2).T
        self.sums, self.squares, self.sums_in_top = np.zeros((3, len(pairs)))

    def add(self, scores: np.ndarray, moves: np.ndarray) -> None:
        """Takes draws × rows of scores, and draws × cells of how far the levels moved."""
        in_top = self.tally.add(scores) <= self.tally.top
        moves = moves[:, self.pair_cells]
        self.sums += moves.sum(axis=0)
        self.squares += (moves**2).sum(axis=0)
        self.sums_in_top += (moves * in_top[:, self.places]).sum(axis=0)

    def cells_to_cover(self) -> list[RoundCell]:
        gains = self._gains()
        totals = np.bincount(self.pair_cells, weights=gains)
        chosen: list[RoundCell] = []
        for cell in np.argsort(-totals, kind="stable")[: min(MAX_CELLS, np.count_nonzero(totals))].tolist():
            pair = np.argmax(gains * (self.pair_cells == cell))
            row = self.tally.baseline.failure_mode(self.places[pair])
            factor = self.cells.study.scale.codes[self.cells.factors[cell]]
            chosen.append({"id": row.id, "name": row.name, "factor": factor, "effect": self.cells.effect_id(cell)})
        return chosen

    def _gains(self) -> np.ndarray:
        """How much of the variance of being in the top each cell explains, for the rows that are in doubt."""
        draws = len(self.tally.ranks)
        chances = self.tally.top_chances()[self.places]
        means = self.sums / draws
        variances = self.squares / draws - means**2
        covariances = self.sums_in_top / draws - means * chances
        explained = np.divide(covariances**2, variances, out=np.zeros(len(means)), where=variances > 1e-9)
        in_doubt = np.maximum(chances, 1 - chances) < FIRM_CHANCE
        is_clear = explained > chances * (1 - chances) * NOISE**2 / draws
        return explained * (in_doubt & is_clear)
