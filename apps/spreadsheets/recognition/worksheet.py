"""One sheet with its header and columns found, and how much speaks for it being the FMEA."""

from dataclasses import dataclass, field
from functools import cached_property

from apps.engine.scales import Scale
from apps.spreadsheets.formats.sheet import Merge, Sheet
from apps.spreadsheets.layout import OWN, RowWarning
from apps.spreadsheets.limits import MAX_CELLS
from apps.spreadsheets.recognition.columns import Columns, map_columns
from apps.spreadsheets.recognition.content import could_be_rating
from apps.spreadsheets.recognition.header import find_header
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.own_columns import own_names
from apps.spreadsheets.recognition.screening import Screened, screen_rows
from apps.spreadsheets.recognition.table import Row, Table, read_table
from apps.spreadsheets.recognition.vocabulary import phrases, words

HEADER_IN_A_DOCUMENT = 3
SAMPLE_NAMES = phrases("sample_sheet")
# What a row is worth to its sheet, beside one that is rated. A hidden sheet, an example and a guess each weigh little.
UNRATED_ROW, PROVEN_ROW, DOUBT = 0.01, 1.5, 0.001


@dataclass(eq=False)
class Worksheet:
    table: Table
    columns: Columns
    scale: Scale | None = None
    """The user's own, whose terms count as ratings."""
    rows: list[Row] = field(default_factory=list)
    """Those that are read, with their blanks filled in."""
    outline: list[dict[str, str]] = field(default_factory=list)
    """The functions that stand in it without a failure mode."""
    warnings: list[RowWarning] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.table.sheet.name

    @cached_property
    def screened(self) -> Screened:
        return screen_rows(self.table, self.columns) if self.columns.all("name") else Screened()

    @cached_property
    def merges(self) -> dict[tuple[int, int], Merge]:
        return {(merge.top, merge.left): merge for merge in self.table.sheet.merges}

    @cached_property
    def blank_merges(self) -> dict[tuple[int, int], Merge]:
        """The merge that covers a cell, where it has no text to hand down."""
        sheet = self.table.sheet
        covered: dict[tuple[int, int], Merge] = {}
        for merge in sheet.merges:
            if merge.top < len(sheet.rows) and not sheet.cell(merge.top, merge.left) and len(covered) < MAX_CELLS:
                covered |= {
                    (row, merge.left): merge for row in range(merge.top, min(merge.bottom + 1, len(sheet.rows)))
                }
        return covered

    @cached_property
    def written_width(self) -> int:
        return max(map(len, self.table.sheet.rows), default=0)

    @cached_property
    def own_names(self) -> dict[int, str]:
        """A column without a header counts only if a row that is read fills it."""
        filled = (at for at in self.columns.all(OWN) if any(row.cells[at] for row in self.screened.rows))
        headed = (at for at in self.columns.all(OWN) if self.table.header.text(at))
        return own_names(self.table, sorted({*filled, *headed}))

    @cached_property
    def names(self) -> list[str]:
        """The failure modes that it names, as they are compared."""
        columns = self.columns.all("name")
        names = (" ".join(row.cells[column] for column in columns).strip() for row in self.screened.rows)
        return [name.casefold() for name in names if name]

    @cached_property
    def rated_rows(self) -> int:
        ratings = self.columns.ratings
        if len(ratings) < 2:
            return 0
        texts = {(code, row.cells[column]) for code, column in ratings.items() for row in self.screened.rows}
        readable = {(code, text) for code, text in texts if could_be_rating(text, code, self.scale)}
        return sum(all((code, row.cells[at]) in readable for code, at in ratings.items()) for row in self.screened.rows)

    @property
    def is_proven(self) -> bool:
        return any(found.proven for found in self.columns.candidates)

    @property
    def holds_failure_modes(self) -> bool:
        if not self.names or (self.columns.name_is_guessed and not self.is_proven):
            return False
        is_headed = any(self.heads(column, "mode") for column in self.columns.all("name"))
        # A glossary has a line on the failure mode too, but it is not the table's first.
        is_at_top = not self.table.sheet.is_in_document or min(self.table.header.rows, default=0) < HEADER_IN_A_DOCUMENT
        return self.is_proven or self.rated_rows > 0 or (is_at_top and (is_headed or self.table.header.score >= 5))

    @property
    def is_aside(self) -> bool:
        return self.table.sheet.hidden or any(map(_names_a_sample, words(self.name)))

    @property
    def merit(self) -> tuple[float, float]:
        rated = self.rated_rows * len(self.columns.ratings) / 3 * (PROVEN_ROW if self.is_proven else 1)
        doubts = self.is_aside + 2 * (not self.holds_failure_modes)
        return (rated + UNRATED_ROW * len(self.names)) * DOUBT**doubts, self.table.header.score + bool(self.table.rows)

    def heads(self, column: int, *tags: str) -> bool:
        return meaning(self.table.header.text(column)).has(*tags)

    def warn(self, row: Row | None, message: str, left_out: bool = False) -> None:
        self.warnings.append(RowWarning(row.number if row else None, message, left_out))


def _names_a_sample(word: str) -> bool:
    """Also "Examples" and "Beispieldaten". Other scripts write no spaces."""
    return any(word.startswith(name) or (not word.isascii() and name in word) for name in SAMPLE_NAMES)


def examine(sheet: Sheet, scale: Scale | None) -> Worksheet:
    table = read_table(sheet, find_header(sheet))
    return Worksheet(table, map_columns(table, {}, scale), scale)
