"""Telling apart failure modes of one name. Many a worksheet has "Wearing" under twenty items."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from apps.engine.study.items import LEVELS
from apps.engine.study.model import Study
from apps.engine.study.sharing import once_per_study

ENDING_LENGTH = 32

Titles = Mapping[str, str]


@once_per_study
def row_titles(study: Study) -> dict[str, str]:
    """By id, such as "Gears: Wearing", for the failure modes whose name also stands under another item."""
    items = defaultdict(set)
    for row in study.failure_modes:
        items[row.name.casefold()].add(row.item)
    endings = {name: _telling_endings(group) for name, group in items.items() if len(group) > 1}
    return {
        row.id: f"{short_item(endings[name][row.item], ENDING_LENGTH)}: {row.name}"
        for row in study.failure_modes
        if row.item and (name := row.name.casefold()) in endings
    }


def _telling_endings(items: set[str]) -> dict[str, str]:
    """Each item's last level, or its last two if another item ends in the same."""
    levels = {item: LEVELS.split(item) for item in items}
    uses = Counter(parts[-1] for parts in levels.values())
    return {item: parts[-1] if uses[parts[-1]] == 1 else " › ".join(parts[-2:]) for item, parts in levels.items()}


def titled(rows: Iterable[Mapping[str, Any]], titles: Titles | None) -> list[dict[str, Any]]:
    """Copies of a result's rows, with their titles for names."""
    return [{**row, "name": (titles or {}).get(row["id"], row["name"])} for row in rows]


def short_item(item: str, length: int) -> str:
    """Shortened from the left, since the last level says most."""
    starts = [0, *(separator.end() for separator in LEVELS.finditer(item))]
    start = next((start for start in starts if len(item) - start <= length), starts[-1])
    kept = item[start:] if len(item) - start <= length else f"{item[start : start + length - 1]}…"
    return f"… {kept}" if start else kept
