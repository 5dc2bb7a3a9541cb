"""How much room text takes. These are estimates: the file has to state widths and heights, and no font is at hand."""

import math
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from unicodedata import east_asian_width

from apps.spreadsheets.forms.columns import Cell, FormColumn
from apps.spreadsheets.forms.entries import Figure
from apps.spreadsheets.workbook.table_writer import MAX_ROW_HEIGHT

LINE_HEIGHT, PADDING = 13, 4  # points
# A column's width counts digits, which are wider than the average letter.
LETTERS_PER_WIDTH = 1.08
NARROWEST, NARROWEST_TEXT, WIDEST, DATE_WIDTH = 4, 6, 28, 10
# A longer word is broken, rather than widen its whole column.
LONGEST_WORD = 15
# A column gets this times the square root of its texts' length, which keeps both the form narrow and its lines low.
WIDTH_FACTOR = 2.2
# The share of a column's texts that its width is meant for.
USUAL_SHARE = 0.9


def column_width(column: FormColumn, cells: Sequence[Cell]) -> int:
    distinct = set(cells)
    texts = [_widened(cell) for cell in distinct if cell and isinstance(cell, str)]
    words = {word for text in texts for word in text.split()}
    if not column.is_narrow:
        words.update(_widened(column.header).split())
    needs = [NARROWEST if column.is_narrow else NARROWEST_TEXT]
    needs += [min(len(word), LONGEST_WORD) + 1 for word in words]
    needs += [_number_width(cell) for cell in distinct if cell is not None and not isinstance(cell, str)]
    if texts and not column.is_narrow:
        usual = sorted(map(len, texts))[int(len(texts) * USUAL_SHARE)]
        needs.append(math.ceil(WIDTH_FACTOR * math.sqrt(usual)))
    return min(max(needs), WIDEST)


def _number_width(cell: float | date | Figure) -> int:
    """A number that does not fit shows as ####."""
    if isinstance(cell, date):
        return DATE_WIDTH
    value, mark = cell if isinstance(cell, Figure) else (cell, "")
    return len(str(value).removesuffix(".0") + mark) + 1


@lru_cache(maxsize=4096)
def text_height(text: str, width: int) -> float:
    """In points, for a cell of this column width."""
    letters = max(int(width * LETTERS_PER_WIDTH), 1)
    lines = sum(_wrapped_lines(line, letters) for line in _widened(text).split("\n"))
    return min(lines * LINE_HEIGHT + PADDING, MAX_ROW_HEIGHT)


def _wrapped_lines(line: str, letters: int) -> int:
    count, start = 1, 0
    while len(line) - start > letters:
        space = line.rfind(" ", start + 1, start + letters + 1)
        start = start + letters if space < 0 else space + 1
        count += 1
    return count


def _widened(text: str) -> str:
    """A Chinese, Japanese or Korean character takes the room of two letters."""
    if text.isascii():
        return text
    return "".join(letter * 2 if east_asian_width(letter) in "WF" else letter for letter in text)
