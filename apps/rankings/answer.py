"""What the results page opens with: the rows to act on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from apps.engine.methods import get_method
from apps.engine.methods.base import RiskClass
from apps.engine.ranks import top_size
from apps.engine.results import RankedRow
from apps.rankings.shown import Entry

NAMED = 10


@dataclass(frozen=True)
class Answer:
    leaders: list[str]  # row ids
    worst_class: RiskClass | None  # the leaders', under a method that has classes
    without_action: int  # of the leaders
    severe: int  # rows of high severity that are not among the leaders
    dissent: int

    @classmethod
    def of(
        cls, method: str, ranking: list[RankedRow], entries: Mapping[str, Entry], covered: Collection[str], top: int = 0
    ) -> "Answer":
        """`ranking` and `entries` hold the rows in view. A row that has been deleted needs no action."""
        ranking = [row for row in ranking if not entries[row["id"]].deleted]
        classes = {grade.label: grade for grade in get_method(method).classes}
        size = 1 if classes else top or top_size(None, len(ranking))
        last_rank = max((row["rank"] for row in ranking[:size]), default=0)
        leaders = [row["id"] for row in ranking if row["rank"] <= last_rank]
        # A wide tie for the last place would bury the rows above it.
        if not classes and len(leaders) > 2 * size:
            leaders = [row["id"] for row in ranking if row["rank"] < last_rank] or leaders
        listed = {id: entry for id, entry in entries.items() if not entry.deleted}
        return cls(
            leaders,
            worst_class=classes.get(ranking[0]["label"]) if ranking else None,
            without_action=sum(id not in covered for id in leaders),
            severe=sum(listed[id].high for id in listed.keys() - leaders),
            dissent=sum(entry.dissent for entry in listed.values()),
        )

    @property
    def named(self) -> list[str]:
        return self.leaders[:NAMED]
