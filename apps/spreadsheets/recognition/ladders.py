"""Finds the ladders of a legend: 1, 2, 3… or A, B, C… down or up a column, with steps such as "9-10" among them."""

import re
from dataclasses import dataclass

from apps.spreadsheets.recognition.cells import clean, rating_number
from apps.spreadsheets.recognition.rating_words import LETTER_STEPS, ROMAN_STEPS

Grid = list[list[str]]

SPAN = re.compile(r"(\d{1,2}) ?(?:[-–—~,/]|to|or) ?(\d{1,2})")
FEWEST_STEPS, MOST_STEPS = 3, 10


@dataclass(frozen=True)
class Ladder:
    column: int
    rows: dict[int, int]
    """The row of each step, from step 1 on."""

    @property
    def top(self) -> int:
        return len(self.rows)


def find_ladders(grid: Grid) -> list[Ladder]:
    ladders = []
    for start, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            if 1 in _steps(cell, 1):
                climbed = [_climb(grid, start, column, direction) for direction in (1, -1)]
                ladders += [ladder for ladder in climbed if _is_legend(ladder)]
    return sorted(ladders, key=lambda ladder: ladder.column)


def cell_at(grid: Grid, row: int, column: int) -> str:
    return grid[row][column] if 0 <= row < len(grid) and 0 <= column < len(grid[row]) else ""


def _is_legend(ladder: Ladder) -> bool:
    return len(set(ladder.rows.values())) >= FEWEST_STEPS and ladder.top <= MOST_STEPS


def _climb(grid: Grid, row: int, column: int, direction: int) -> Ladder:
    rows: dict[int, int] = {}
    while len(rows) + 1 in (steps := _steps(cell_at(grid, row, column), len(rows) + 1)) and min(steps) > len(rows):
        rows |= dict.fromkeys(steps, row)
        row += direction
    return Ladder(column, rows)


def _steps(cell: str, expected: int) -> range:
    text = clean(cell[:60]).casefold()
    if span := SPAN.fullmatch(text):
        lowest, highest = sorted(map(int, span.groups()))
        return range(lowest, highest + 1)
    is_expected = expected in (rating_number(text), ROMAN_STEPS.get(text), LETTER_STEPS.get(text))
    return range(expected, expected + is_expected)
