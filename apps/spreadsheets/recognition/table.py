"""The rows below a header, cleaned, and with merged cells given to each row that they cover."""

from dataclasses import dataclass, field
from functools import cached_property

from apps.engine.recipes import with_detail
from apps.spreadsheets.formats.sheet import Sheet, column_letter
from apps.spreadsheets.recognition.cells import clean, quoted
from apps.spreadsheets.recognition.header import Header

SAMPLED_ROWS = 400


@dataclass(slots=True)
class Row:
    number: int
    cells: list[str]
    length: int
    """How many cells the file gave. In CSV, a row of another length than the header is suspect."""
    inherited: dict[int, int] = field(default_factory=dict)
    """For each column whose text is that of a row above, by a merge or as a blank, the number of that row."""
    spans_columns: bool = False

    def own(self, column: int) -> str:
        return "" if column in self.inherited else self.cells[column]

    def holder(self, column: int) -> int:
        return self.inherited.get(column, self.number)


@dataclass
class Table:
    sheet: Sheet
    header: Header
    rows: list[Row]
    width: int

    @cached_property
    def samples(self) -> list[list[str]]:
        """Each column's filled cells, from rows spread over the whole table."""
        rows = self.rows[:: len(self.rows) // SAMPLED_ROWS + 1]
        return [[row.cells[column] for row in rows if row.cells[column]] for column in range(self.width)]

    def shown(self, row: Row, column: int) -> str:
        """With a number as its format shows it."""
        return self.sheet.shown.get((row.holder(column) - 1, column)) or row.cells[column]

    def lines(self, row: Row, column: int) -> list[str]:
        """The cell's text as it is broken into lines."""
        written = self.sheet.cell(row.holder(column) - 1, column)
        return [text for line in written.splitlines() if (text := clean(line))]

    def gap_after(self, column: int) -> int:
        """The next column with neither header nor values."""
        empty = (at for at in range(column + 1, self.width) if not self.samples[at] and not self.header.text(at))
        return next(empty, self.width)

    def describe(self, column: int) -> str:
        header = self.header.text(column)
        return with_detail(column_letter(column), quoted(header)) if header else column_letter(column)


def read_table(sheet: Sheet, header: Header) -> Table:
    width = max(map(len, sheet.rows), default=0)
    rows = {}
    for index in range(max(header.rows, default=-1) + 1, len(sheet.rows)):
        cells = [clean(cell) for cell in sheet.rows[index]]
        if any(cells):
            rows[index] = Row(index + 1, cells + [""] * (width - len(cells)), len(cells))
    _spread_merges(sheet, rows, width)
    return Table(sheet, header, list(rows.values()), width)


def _spread_merges(sheet: Sheet, rows: dict[int, Row], width: int) -> None:
    reached: dict[int, int] = {}
    for top, left, bottom, right in sorted(sheet.merges):
        if top not in rows or left >= width or top <= reached.get(left, -1):
            continue
        reached[left] = bottom
        rows[top].spans_columns |= right - left > 1
        for index in range(top + 1, min(bottom + 1, len(sheet.rows))):
            if index in rows and rows[top].cells[left]:
                rows[index].cells[left] = rows[top].cells[left]
                rows[index].inherited[left] = top + 1
