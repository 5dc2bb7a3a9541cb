"""Fills in the blanks that mean "as above": those of items, functions and failure modes, and of a cause's effect."""

from dataclasses import replace

from apps.engine.study.columns import OUTLINE_COLUMNS
from apps.spreadsheets.layout import TEXT_ROLES
from apps.spreadsheets.recognition.cells import is_dash, is_ditto
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.table import Row, Table

# For each level, those whose change ends what was carried down: a new item's blank function is not the last item's.
ABOVE = {
    "step": ("item",),
    "item": ("item", "function"),
    "function": ("item", "function"),
    "requirement": ("item", "function", "requirement"),
    "higher_item": (),
    "higher_function": ("higher_item",),
    "lower_item": ("item",),
    "lower_function": ("item", "lower_item"),
}


def carried_down(table: Table, rows: list[Row], columns: Columns, is_our_form: bool) -> list[Row]:
    texts = columns.all(*TEXT_ROLES)
    # Riskroom's form merges what rows share, but someone may add a row under an item by hand.
    roles = [column.key for column in OUTLINE_COLUMNS] if is_our_form else list(ABOVE)
    levels = [] if _is_our_export(table) else columns.all(*roles)
    names = columns.all("name")
    carried_with_name = [*names, *columns.all("effect")]
    filled: list[Row] = []
    for written in rows:
        row = replace(written, cells=list(written.cells), inherited=dict(written.inherited))
        above = filled[-1] if filled else Row(0, [""] * len(row.cells), 0)
        repeated = [column for column in texts if is_ditto(row.cells[column])]
        changed = [column for column in levels if column not in repeated and _differs(row, above, column)]
        repeated += [column for column in levels if not row.cells[column] and not _is_ended(column, changed, columns)]
        if not any(row.own(column) for column in names if column not in repeated):
            repeated += [column for column in carried_with_name if not row.cells[column]]
        for column in repeated:
            row.cells[column] = above.cells[column]
            if above.cells[column]:
                row.inherited[column] = above.holder(column)
        for column in texts:
            if is_dash(row.cells[column]):
                row.cells[column] = ""
        filled.append(row)
    return filled


def _is_our_export(table: Table) -> bool:
    """Riskroom's own CSV writes every text out, so its blanks are blanks."""
    headers = [table.header.text(column) for column in range(table.width)]
    return "Action owner" in headers and any(header.endswith(" after the actions") for header in headers)


def _differs(row: Row, above: Row, column: int) -> bool:
    return (
        bool(row.cells[column] and above.cells[column])
        and row.cells[column].casefold() != above.cells[column].casefold()
    )


def _is_ended(column: int, changed: list[int], columns: Columns) -> bool:
    role = columns.roles[column]
    return any(columns.roles[other] in ABOVE[role] and (other < column or role == "step") for other in changed)
