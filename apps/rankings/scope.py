"""The part of the structure that results are narrowed to. Ranks stay those of the whole project."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from apps.engine.study import FailureMode, Study
from apps.engine.study.items import Path, item_text, lies_under, path_of


@dataclass(frozen=True)
class ItemChoice:
    item: str
    label: str
    rows: int


@dataclass(frozen=True)
class Scope:
    item: str = ""
    function: str = ""

    @classmethod
    def read(cls, query: Mapping[str, str]) -> "Scope":
        return cls(item_text(path_of(query.get("item", "").strip())), query.get("function", "").strip())

    def __bool__(self) -> bool:
        return bool(self.item or self.function)

    @property
    def name(self) -> str:
        return item_text([part for part in (self.item, self.function) if part])

    def holds(self, row: FailureMode) -> bool:
        return not self or lies_under(row, self.item, self.function)

    def ids(self, study: Study) -> set[str]:
        return {row.id for row in study.failure_modes if self.holds(row)}

    def functions(self, study: Study) -> list[str]:
        """Those that would narrow it further."""
        if not self:
            return []
        under = [row for row in study.failure_modes if lies_under(row, self.item)]
        own = dict.fromkeys(row.function for row in under if row.function and lies_under(row, self.item, row.function))
        could_narrow = len({(row.item, row.function) for row in under}) > 1
        return list(own) if self.function or could_narrow else []


def item_choices(study: Study) -> list[ItemChoice]:
    """The tree of the items that have rows, in the worksheet's order. Empty if choosing could narrow nothing."""
    counts: Counter[Path] = Counter()
    for row in study.failure_modes:
        path = path_of(row.item)
        counts.update(path[:depth] for depth in range(1, len(path) + 1))
    if all(rows == len(study.failure_modes) for rows in counts.values()):
        return []
    places = {path: place for place, path in enumerate(counts)}

    def tree_order(path: Path) -> list[int]:
        return [places[path[:depth]] for depth in range(1, len(path) + 1)]

    return [
        ItemChoice(item_text(path), "\u2003" * (len(path) - 1) + path[-1], counts[path])
        for path in sorted(counts, key=tree_order)
    ]
