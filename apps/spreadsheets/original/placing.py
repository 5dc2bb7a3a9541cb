"""Decides where new rows, and new lines for actions, go in a sheet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from apps.engine.fields import fold
from apps.engine.language import Translatable
from apps.engine.study.items import path_of
from apps.spreadsheets.original.actions import Line, arrange, title_columns
from apps.spreadsheets.original.editor.cells import is_filled
from apps.spreadsheets.original.editor.insertion import obstacle
from apps.spreadsheets.original.editor.shift import NewRow
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.places import columns_of
from apps.spreadsheets.original.values import RowValues, same_actions
from apps.spreadsheets.sources import RowSource, SheetSource, Sources

Kinship = tuple[str, ...]


@dataclass
class Row:
    """One of the project's rows. One that the file lacks has no `source` until it has been given a line."""

    new: RowValues
    old: RowValues
    source: RowSource | None = None
    sheet: str = ""
    kin: "Row | None" = None  # for a new row, the closest one in the file
    closeness: int = 0
    is_same_mode: bool = False
    own_line: NewRow | None = None
    action_lines: list[Line] = field(default_factory=list)
    further_lines: list[NewRow] = field(default_factory=list)


@dataclass
class SheetPlan:
    rows: list[NewRow] = field(default_factory=list)
    obstacle: str = ""
    heading: NewRow | None = None  # above the new rows, where they stand apart from the table


def action_sheet(row: Row) -> str:
    """With sheets joined by failure mode, it may be another than the row's own."""
    for role in ("action", "detection_action"):
        if row.source and role in row.source.places:
            return row.source.places[role][0].cell.sheet
    return row.sheet


def plan_sheets(workbook: Workbook, sources: Sources, rows: list[Row]) -> dict[str, SheetPlan]:
    _find_kin(sources, rows)
    plans = {}
    for name in dict.fromkeys(row.sheet for row in rows):
        here = [row for row in rows if row.sheet == name]
        table = [source for source in sources.rows.values() if source.sheet == name]
        plan = _plan_beside_kin(sources, here, table)
        if plan.rows and (reason := _obstacle(workbook, name, sources.sheets[name], {new.after for new in plan.rows})):
            plan = _plan_at_end(sources, here, table, workbook.sheet(name).last_filled_row(), reason)
        plans[name] = plan
    return plans


def _obstacle(workbook: Workbook, name: str, sheet: SheetSource, after: set[int]) -> str:
    gap = max(column for columns in columns_of(sheet).values() for column in columns) + 1
    cells = workbook.sheet(name).cells

    def has_neighbour(row: int) -> bool:
        filled = [column for column, cell in cells.get(row, {}).items() if is_filled(cell)]
        return gap not in filled and max(filled, default=0) > gap

    if any(has_neighbour(row) and has_neighbour(row + 1) for row in after):
        return Translatable("another table beside the FMEA would be cut in two")
    return obstacle(workbook, name, after)


def _kinships(values: RowValues) -> Iterator[Kinship]:
    """The closest first: the failure mode, the function, the item, and then the items above it."""
    path = tuple(map(fold, path_of(values.get("item"))))
    item = (*path, "step", fold(values.get("step")))
    function = (*item, "function", fold(values.get("function")))
    yield (*function, "mode", fold(values.get("name")))
    yield function
    yield item
    for depth in range(len(path), 0, -1):
        yield path[:depth]


def _find_kin(sources: Sources, rows: list[Row]) -> None:
    present = sorted((row for row in rows if row.source), key=lambda row: row.source.last_row if row.source else 0)
    lowest = {kinship: row for row in present for kinship in _kinships(row.new)}
    sheet = next(iter(sources.rows.values())).sheet
    for row in rows:
        if row.source is None:
            kinships = list(_kinships(row.new))
            closest = next((kinship for kinship in kinships if kinship in lowest), ())
            row.kin = lowest.get(closest)
            row.closeness = len(closest)
            row.is_same_mode = closest == kinships[0]
        beside = row.kin.source if row.kin else row.source
        sheet = row.sheet = beside.sheet if beside else sheet


def _arrange_actions(sources: Sources, row: Row, *, may_grow: bool) -> int:
    """Returns how many further lines they need."""
    sheet = sources.sheets[action_sheet(row)]
    row.action_lines = []
    if not same_actions(row.old.actions, row.new.actions) and title_columns(sheet, "prevention"):
        may_grow = may_grow and action_sheet(row) == row.sheet
        row.action_lines = arrange(sheet, row.source, row.old.actions, row.new.actions, may_grow=may_grow)
    return max(sum(line.row is None for line in row.action_lines) - (row.source is None), 0)


def _plan_beside_kin(sources: Sources, rows: list[Row], table: list[RowSource]) -> SheetPlan:
    plan, last = SheetPlan(), max(table, key=lambda source: source.last_row)
    above_table = frozenset(range(min(source.first_row for source in table) + 1))
    mode_tops: dict[Kinship, set[int]] = defaultdict(set)
    for row in rows:
        if row.source:
            mode_tops[next(_kinships(row.new))].add(row.source.first_row)
    for row in sorted(rows, key=lambda row: (row.source is None, -row.closeness)):
        beside = row.source or (row.kin.source if row.kin else None) or last
        joins = above_table if beside.last_row == last.last_row else frozenset()
        if row.is_same_mode:
            joins |= mode_tops[next(_kinships(row.new))]
        _add_lines(plan, row, _arrange_actions(sources, row, may_grow=True), beside.last_row, beside.first_row, joins)
    return plan


def _plan_at_end(sources: Sources, rows: list[Row], table: list[RowSource], end: int, reason: str) -> SheetPlan:
    plan, last = SheetPlan(obstacle=reason), max(table, key=lambda source: source.last_row)
    joins = frozenset(range(min(source.first_row for source in table) + 1))
    if end > last.last_row and any(row.source is None for row in rows):
        joins = frozenset()
        plan.heading = NewRow(end, None)
        plan.rows += [NewRow(end, None), plan.heading]
    for row in rows:
        row.kin, row.is_same_mode = None, False
        count = _arrange_actions(sources, row, may_grow=row.source is None)
        _add_lines(plan, row, count, max(end, last.last_row), last.first_row, joins)
    return plan


def _add_lines(plan: SheetPlan, row: Row, further: int, after: int, model: int, joins: frozenset[int]) -> None:
    if row.source is None:
        row.own_line = NewRow(after, model, joins)
        plan.rows.append(row.own_line)
    row.further_lines = [NewRow(after, model, joins) for _line in range(further)]
    plan.rows += row.further_lines
