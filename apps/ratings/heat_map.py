"""The lines of the disagreement heat map."""

from bisect import bisect_right
from dataclasses import dataclass, field

from apps.engine.discussion.cells import WIDE_SPREAD, VotedCell, voted_cells
from apps.engine.scales import Factor
from apps.engine.study import GAP, Effect, FailureMode, Study

HEAT_STEPS = (0.001, WIDE_SPREAD, 0.5, 0.7)


@dataclass(frozen=True)
class Square:
    factor: Factor
    agreed: str = ""
    votes: VotedCell | None = None

    @property
    def heat(self) -> int:
        return bisect_right(HEAT_STEPS, self.votes.spread) if self.votes else 0


@dataclass
class Line:
    """A row, or an effect that rows share. A square is None where the factor is not rated on this line."""

    row: FailureMode
    effect: Effect | None
    served: int
    squares: list[Square | None] = field(default_factory=list)

    @property
    def cells(self) -> list[VotedCell]:
        return [square.votes for square in self.squares if square and square.votes]

    @property
    def concern(self) -> str:
        return max(cell.concern for cell in self.cells)

    @property
    def widest_unsettled_spread(self) -> float:
        return max((cell.spread for cell in self.cells if cell.decided is None), default=0)


def heat_map(study: Study) -> list[Line]:
    """What somebody rated: first where a high severity is at stake, and then by the widest unsettled spread."""
    lines: dict[tuple[bool, str], Line] = {}
    for cell in voted_cells(study):
        key = (True, cell.effect.id) if cell.effect else (False, cell.row.id)
        if key not in lines:
            lines[key] = Line(cell.row, cell.effect, len(cell.rows), _squares_without_votes(study, cell))
        agreed = cell.decided.code if cell.decided else ""
        lines[key].squares[study.scale.codes.index(cell.factor.code)] = Square(cell.factor, agreed, cell)
    return sorted(lines.values(), key=lambda line: (not line.concern, -line.widest_unsettled_spread))


def _squares_without_votes(study: Study, cell: VotedCell) -> list[Square | None]:
    squares: list[Square | None] = []
    for factor, agreed in zip(study.scale.factors, study.agreed[cell.rows[0]].tolist(), strict=True):
        is_elsewhere = cell.effect or (cell.row.effect_ids and factor is study.scale.severity)
        squares.append(None if is_elsewhere else Square(factor, "" if agreed == GAP else factor.terms[agreed].code))
    return squares
