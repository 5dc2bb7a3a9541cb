"""An HTML table as a block, with its columns' widths and the rows that must stay on one page."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from lxml.html import HtmlElement

from apps.exchange.pdf import widths
from apps.exchange.pdf.text import Run, classes_of, content_of, runs_of

SIZE = 8
PADDING = 8
LONGEST_WORD = 90
LONGEST_LINE = 320
# More lines than this may break across pages. A row that could not would run off the paper.
KEPT_LINES = 16
LINES_OF_A_REPEATED_ROW = 4


@dataclass
class Cell:
    runs: list[Run]
    row: int
    column: int
    rows: int
    columns: int
    is_number: bool
    breakable: bool = False


def table_block(table: HtmlElement, room: float) -> dict[str, Any]:
    heads, bodies = table.xpath("thead/tr"), table.xpath("tr | tbody/tr | tfoot/tr")
    rows = _placed([*heads, *bodies])
    column_widths = _column_widths(rows, len(heads), room)
    lines = [_fit_row(row, column_widths) for row in rows]
    for cell in (cell for row in rows for cell in row):
        cell.breakable = sum(lines[cell.row : cell.row + cell.rows]) > KEPT_LINES
    titles = [index for index, row in enumerate(bodies, len(heads)) if row.xpath("th[@scope='rowgroup']")]
    # A title repeats until the next, so under a group without one it would be the wrong one.
    every_group_has_one = len(titles) == len(table.findall("tbody"))
    return {
        "kind": "table",
        "widths": column_widths,
        "head": [cell for row in rows[: len(heads)] for cell in row],
        "rows": [{"cells": row, "is_title": index in titles} for index, row in enumerate(rows) if index >= len(heads)],
        "repeats_titles": every_group_has_one and all(lines[index] <= LINES_OF_A_REPEATED_ROW for index in titles),
        "repeats_head": sum(lines[: len(heads)]) <= KEPT_LINES,
        "breakable": sum(lines) > KEPT_LINES,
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
    lines = [min(widths.widest_line(cell.runs, SIZE), LONGEST_LINE) for cell in cells if cell.row >= head_rows] or [0]
    if any(cell.is_number for cell in cells):
        least = max(least, min(max(lines), LONGEST_WORD))
    return least + PADDING, max(least, fmean([max(lines), fmean(lines)])) + PADDING


def _fit_row(row: list[Cell], column_widths: list[float]) -> int:
    """Fits each cell's words to its column. Returns the lines that the row may need."""
    needed = 1
    for cell in row:
        room = max(sum(column_widths[cell.column : cell.column + cell.columns]) - PADDING, SIZE)
        needed = max(needed, widths.lines_needed(cell.runs, SIZE, room))
        cell.runs = widths.fitted(cell.runs, SIZE, room)
    return needed
