"""An HTML table as a block, with its columns' widths and the rows that must stay on one page."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import chain
from statistics import fmean
from typing import Any

from lxml.html import HtmlElement

from apps.exchange.pdf import widths
from apps.exchange.pdf.text import Run, classes_of, content_of, runs_of, starts_right_to_left, text_of

SIZE = 8
PADDING = 8
LONGEST_WORD = 90
LONGEST_LINE = 320
# A column whose lines are all as short as a date does not wrap.
SHORT_LINE = 70
# A landscape page holds 44 lines. What cannot break must fit under the repeated rows, or it would run off the paper.
KEPT_LINES = 30
REPEATED_LINES = 6
PADDING_IN_LINES = 0.6
SHORT_TABLE_LINES = 20


@dataclass
class Cell:
    runs: list[Run]
    row: int
    column: int
    rows: int
    columns: int
    is_number: bool
    is_ltr: bool = False
    lines: float = 0
    breakable: bool = False


def table_block(table: HtmlElement, room: float) -> dict[str, Any]:
    heads, bodies = table.xpath("thead/tr"), table.xpath("tr | tbody/tr | tfoot/tr")
    rows = _placed([*heads, *bodies])
    column_widths = _column_widths(rows, len(heads), room)
    for cell in chain(*rows):
        _fit(cell, column_widths)
    lines = [max((cell.lines for cell in row), default=1) for row in rows]
    _keep_together(rows)
    titles = [index for index, row in enumerate(bodies, len(heads)) if row.xpath("th[@scope='rowgroup']")]
    # A title repeats until the next, so under a group without one it would be the wrong one.
    every_group_has_one = len(titles) == len(table.findall("tbody"))
    return {
        "kind": "table",
        "widths": column_widths,
        "head": [cell for row in rows[: len(heads)] for cell in row],
        "rows": [{"cells": row, "is_title": index in titles} for index, row in enumerate(rows) if index >= len(heads)],
        "repeats_titles": every_group_has_one and all(lines[index] <= REPEATED_LINES for index in titles),
        "repeats_head": sum(lines[: len(heads)]) <= REPEATED_LINES,
        "breakable": sum(lines) > SHORT_TABLE_LINES,
    }


def _placed(rows: list[HtmlElement]) -> list[list[Cell]]:
    """A cell stands in the first column that no cell from above reaches into."""
    free_from: dict[int, int] = defaultdict(int)
    placed: list[list[Cell]] = []
    for number, row in enumerate(rows):
        placed.append([])
        column = 0
        for element in (part for part in content_of(row) if not isinstance(part, str)):
            while free_from[column] > number:
                column += 1
            down, across = int(element.get("rowspan", 1)), int(element.get("colspan", 1))
            placed[-1].append(Cell(runs_of(element), number, column, down, across, "num" in classes_of(element)))
            free_from.update(dict.fromkeys(range(column, column + across), number + down))
    return placed


def _column_widths(rows: list[list[Cell]], head_rows: int, room: float) -> list[float]:
    count = max((cell.column + cell.columns for row in rows for cell in row), default=1)
    columns: list[list[Cell]] = [[] for _ in range(count)]
    for cell in (cell for row in rows for cell in row if cell.columns == 1 and cell.runs):
        columns[cell.column].append(cell)
    least, wanted = zip(*(_needs(cells, head_rows) for cells in columns), strict=True)
    return widths.share_out(least, wanted, room)


def _needs(cells: list[Cell], head_rows: int) -> tuple[float, float]:
    """The least width of a column, and the one beyond which it gains little."""
    least = min(max((widths.widest_word(cell.runs, SIZE) for cell in cells), default=SIZE), LONGEST_WORD)
    body = [cell.runs for cell in cells if cell.row >= head_rows] or [[]]
    longest = min(max(widths.widest_line(runs, SIZE) for runs in body), LONGEST_LINE)
    if longest <= SHORT_LINE:
        return max(least, longest) + PADDING, max(least, longest) + PADDING
    usual = min(fmean(widths.width_of(text_of(runs), SIZE) for runs in body), LONGEST_LINE)
    return least + PADDING, max(least, fmean([longest, usual, usual])) + PADDING


def _fit(cell: Cell, column_widths: list[float]) -> None:
    room = max(sum(column_widths[cell.column : cell.column + cell.columns]) - PADDING, SIZE)
    cell.lines = widths.lines_needed(cell.runs, SIZE, room) + PADDING_IN_LINES
    # From right to left, "7 → 3" would show as "3 → 7".
    cell.is_ltr = cell.is_number and not starts_right_to_left(text_of(cell.runs))
    cell.runs = widths.fitted(cell.runs, SIZE, room)


def _keep_together(rows: list[list[Cell]]) -> None:
    """A cause on a page without its failure mode and effects would mislead.

    So rows that share a cell stay on one page. If they are too many, the shared cells are repeated.
    """
    shared: list[Cell] = []
    start = 0
    for number, row in enumerate(rows):
        shared = [cell for cell in shared if cell.row + cell.rows > number]
        if shared and _height(rows[start : number + 1]) > KEPT_LINES:
            row += [_cut(cell, number) for cell in shared]
            row.sort(key=lambda cell: cell.column)
            shared = []
        start = start if shared else number
        shared += [cell for cell in row if cell.rows > 1]
        is_too_long = any(cell.lines > KEPT_LINES for cell in row)
        for cell in chain(row, shared):
            cell.breakable |= is_too_long


def _height(rows: list[list[Cell]]) -> float:
    """In lines. A row ends where the lowest cell that ends in it does."""
    bottoms = [0.0] * (len(rows) + 1)
    for index, row in enumerate(rows):
        bottoms[index + 1] = max(bottoms[index + 1], bottoms[index])
        for cell in row:
            end = min(index + cell.rows, len(rows))
            bottoms[end] = max(bottoms[end], bottoms[index] + cell.lines)
    return bottoms[-1]


def _cut(cell: Cell, row: int) -> Cell:
    """Ends the cell above that row, and returns a copy for the rest."""
    rest = replace(cell, row=row, rows=cell.row + cell.rows - row, breakable=False)
    cell.rows -= rest.rows
    return rest
