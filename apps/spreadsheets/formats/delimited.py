"""CSV and TSV, with whichever separator."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.spreadsheets import limits
from apps.spreadsheets.csv_output import remove_formula_guard
from apps.spreadsheets.formats.sheet import Sheet, check_extent, row_place, too_many_cells, too_many_rows

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS = 60_000
SAMPLE_ROWS = 200
HEADER_ROWS = 20
KEPT_PADDING = 64
OPEN_QUOTE = Translatable(
    "A quotation mark opens a cell here and is not closed, so the rows below would be lost. Remove or close it."
)
END_MARK = "\uffff"


def read_delimited(text: str, is_header: Callable[[list[str]], bool] = lambda cells: False) -> Sheet:
    declared = re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE)
    if declared and declared[1] in SEPARATORS:
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fitness(text[:SAMPLE_CHARACTERS], candidate, is_header))
    # Excel writes a row of separators for every row that was ever formatted, up to a million.
    text = text.rstrip(f"{separator} \r\n\x1a")
    if text.count(separator) > 2 * limits.MAX_CELLS:
        raise too_many_cells()
    rows = _read_rows(text, separator)
    if '"' in text:
        _check_quotes(rows, separator)
    if "'" in text:
        rows = [[remove_formula_guard(cell) for cell in row] for row in rows]
    return Sheet("", rows)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = (line[0] for line in re.finditer(r"[^\r\n]*+(?:\r{0,2}\n|\r)|[^\r\n]++", text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _fitness(sample: str, separator: str, is_header: Callable[[list[str]], bool]) -> tuple[bool, int]:
    """The true separator brings out a header, and cuts many rows into the same, large number of cells."""
    rows = list(islice(filter(any, _records(sample, separator)), SAMPLE_ROWS))
    widths = Counter(map(len, rows))
    regularity = max(((width - 1) * count**2 for width, count in widths.items()), default=0)
    return any(len(row) > 1 and is_header(row) for row in rows[:HEADER_ROWS]), regularity


def _read_rows(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    filled, width = 0, 1
    try:
        # The mark comes back as a row of its own unless an open quote swallows it.
        for row in _records(f"{text}\n{END_MARK}", separator):
            while len(row) > KEPT_PADDING and not row[-1]:
                row.pop()
            rows.append(row if any(row) else [])
            filled += bool(rows[-1])
            width = max(width, len(rows[-1]))
            if filled > limits.MAX_FILLED_ROWS:
                raise too_many_rows("")
            check_extent("", len(rows) - 1, width)
    except csv.Error:
        raise InputError(
            row_place(len(rows) + 1),
            Translatable("A cell is far too long. Look for a quotation mark that is not closed."),
        ) from None
    if rows[-1] != [END_MARK]:
        raise InputError(row_place(len(rows)), OPEN_QUOTE)
    return rows[:-1]


def _check_quotes(rows: list[list[str]], separator: str) -> None:
    """Two stray quotation marks make valid CSV, in which one cell holds all the rows between them."""
    mark = re.escape(separator)
    rating = re.compile(rf"{mark} *\d{{1,2}} *(?={mark}|[\r\n])")
    width = max(map(len, rows), default=0)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell and cell.count(separator) >= width - 1 and len(rating.findall(cell)) >= 2:
                raise InputError(row_place(number), OPEN_QUOTE)
