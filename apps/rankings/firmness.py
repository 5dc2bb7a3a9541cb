"""What the trust test says of one ranking."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from apps.engine.stability import FIRM_CHANCE, RESAMPLINGS, Interval, RoundCell
from apps.rankings.models import Run, RunQuerySet


@dataclass(frozen=True)
class Firmness:
    test_id: UUID
    top: int
    intervals: dict[str, Interval]  # by row id
    settle: list[RoundCell]

    @property
    def leaders(self) -> list[Interval]:
        return [row for row in self.intervals.values() if row["rank"] <= self.top]

    @property
    def firm(self) -> int:
        return sum(row["tested"] and row["top_chance"] >= FIRM_CHANCE for row in self.leaders)

    @property
    def untested(self) -> int:
        return sum(not row["tested"] for row in self.leaders)

    @property
    def is_tested(self) -> bool:
        return any(row["tested"] for row in self.intervals.values())


def tests_of(ranking: Run) -> RunQuerySet:
    """The tests of the same ratings that are calibrated. Resampling a few members gives too narrow an interval."""
    return Run.objects.light().filter(
        project_id=ranking.project_id,
        kind=Run.Kind.STABILITY,
        basis=ranking.basis,
        frozen__fingerprint=ranking.frozen.fingerprint,
        options__resampling=RESAMPLINGS[0],
    )


def firmness_of(ranking: Run) -> Firmness | None:
    for test in tests_of(ranking).filter(status=Run.Status.DONE):
        if test.options["methods"].get(ranking.method) == ranking.options:
            return firmness_in(test.pk, ranking.method)
    return None


@lru_cache(maxsize=16)
def firmness_in(test_id: UUID, method: str) -> Firmness:
    """A small part of a large result, which never changes."""
    result = Run.objects.get(pk=test_id).result
    findings = result["methods"][method]
    # The other ways of drawing cannot say whether a rank is firm.
    is_calibrated = result["resampling"] == RESAMPLINGS[0]
    intervals = {row["id"]: row | {"tested": row["tested"] and is_calibrated} for row in findings["rows"]}
    return Firmness(test_id, result["top"], intervals, findings.get("settle", []))
