"""Keeps the causes of one failure mode together, as far as their edited texts still agree."""

from collections.abc import Collection

from apps.engine.fields import fold
from apps.engine.limits import MAX_ID_LENGTH
from apps.engine.recipes import phrase
from apps.engine.study.columns import MODE_COLUMNS
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.failure_modes import UNNAMED
from apps.spreadsheets.workbook.fmea_sheet import FailureMode, FmeaSheet

KEYS = [column.key for column in MODE_COLUMNS]


def settle_modes(fmea: FmeaSheet, rows: list[FailureMode], exported_ids: Collection[str]) -> None:
    by_mode: dict[str, list[FailureMode]] = {}
    for row in sorted(rows, key=lambda row: row["id"] not in exported_ids):
        if "mode" in row:
            by_mode.setdefault(row["mode"], []).append(row)
    taken = set(by_mode)
    for causes in by_mode.values():
        for row in causes[1:]:
            if row["id"] not in exported_ids:
                _continue_mode(row, causes[0])
        _part_differing(fmea, causes, taken)
    for row in rows:
        if "name" not in row:
            row["name"] = UNNAMED
            fmea.table.warn(
                fmea.records[row["id"]],
                phrase("No failure mode is named; it is called %(name)s.", name=quoted(UNNAMED)),
            )


def _continue_mode(row: FailureMode, first: FailureMode) -> None:
    """A new cause need not repeat what its failure mode says."""
    if all(key not in row or fold(row[key]) == fold(first.get(key)) for key in KEYS):
        row |= {key: first[key] for key in KEYS if key in first}


def _part_differing(fmea: FmeaSheet, causes: list[FailureMode], taken: set[str]) -> None:
    """A text that was changed on some rows is changed for those alone."""
    by_texts: dict[tuple[str, ...], list[FailureMode]] = {}
    for row in causes:
        by_texts.setdefault(tuple(fold(row.get(key)) for key in KEYS), []).append(row)
    kept, *parted = sorted(by_texts.values(), key=len, reverse=True)
    for rows in parted:
        key = next(key for key in KEYS if fold(rows[0].get(key)) != fold(kept[0].get(key)))
        mode = _free_id(rows[0]["mode"], taken)
        message = phrase(
            "This differs from %(id)s, so the row is now a failure mode of its own. To keep them together, "
            "give them the same text.",
            id=quoted(kept[0]["id"]),
        )
        for row in rows:
            row["mode"] = mode
            fmea.table.warn(fmea.records[row["id"]], message, column=fmea.texts[key])


def _free_id(stem: str, taken: set[str]) -> str:
    number = len(taken)
    while (identifier := f"{stem[: MAX_ID_LENGTH - 8]}-{number}") in taken:
        number += 1
    taken.add(identifier)
    return identifier
