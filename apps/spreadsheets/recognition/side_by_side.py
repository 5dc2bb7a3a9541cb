"""Sheets that give each member columns of their own. They are rewritten with a member column."""

from dataclasses import replace

from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.labels import column_label
from apps.spreadsheets.recognition.table import Row, Table


def one_row_per_member(table: Table, rows: list[Row], columns: Columns) -> tuple[Table, list[Row], Columns, list[str]]:
    """The nth column of each factor is the nth member's. The members' names come last."""
    if not columns.factors("further") or not columns.ratings:
        return table, rows, columns, []
    by_factor = _in_one_order(
        table, {code: columns.all(f"rating_{code}", f"further_{code}") for code in columns.ratings}
    )
    count = max(map(len, by_factor.values()))
    members = [[found[nth] if nth < len(found) else None for found in by_factor.values()] for nth in range(count)]
    names = _names(table, members)
    spread = [
        Row(row.number, [*row.cells, name, *cells], row.length, dict(row.inherited))
        for row in rows
        for nth, (name, own) in enumerate(zip(names, members, strict=True))
        if any(cells := ["" if column is None else row.cells[column] for column in own]) or nth == 0
    ]
    dropped = ("rating_", "further_", "rpn", "member")
    roles = {column: role for column, role in columns.roles.items() if not role.startswith(dropped)}
    roles |= dict(enumerate(["member", *(f"rating_{code}" for code in by_factor)], table.width))
    stacks = [*table.header.stacks, *([] for _ in range(len(table.header.stacks), table.width))]
    stacks += [[], *([table.header.text(column)] for column in columns.ratings.values())]
    wider = Table(table.sheet, replace(table.header, stacks=stacks), spread, len(stacks))
    return wider, spread, Columns(roles), names


def _names(table: Table, members: list[list[int | None]]) -> list[str]:
    names = [_label(table, min(column for column in own if column is not None)) for own in members]
    if all(names) and len({name.casefold() for name in names}) == len(names):
        return names
    return [f"Member {nth}" for nth in range(1, len(members) + 1)]


def _in_one_order(table: Table, by_factor: dict[str, list[int]]) -> dict[str, list[int]]:
    """The same names may stand in another order under each factor."""
    named = {code: {_label(table, at).casefold(): at for at in found} for code, found in by_factor.items()}
    first = next(iter(named.values()))
    if any(own.keys() != first.keys() or len(own) < len(by_factor[code]) for code, own in named.items()):
        return by_factor
    return {code: [own[name] for name in first] for code, own in named.items()}


def _label(table: Table, column: int) -> str:
    return column_label(table.header.stacks[column]) if table.header.text(column) else ""
