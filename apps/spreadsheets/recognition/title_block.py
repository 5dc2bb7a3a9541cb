"""The labelled fields above a table, which become the project's header."""

import re
from dataclasses import dataclass, field

from apps.engine.limits import MAX_HEADER_FIELDS, MAX_TEXT_LENGTH
from apps.engine.study.own_columns import HEADER_FIELDS
from apps.spreadsheets.formats.sheet import Merge, Sheet
from apps.spreadsheets.recognition.cells import clean, is_dash
from apps.spreadsheets.recognition.ladders import Grid, cell_at
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.vocabulary import keys_by_word, phrases, squash
from apps.spreadsheets.sources import Cell, Place

OUR_LABELS = {squash(label): key for key, label in HEADER_FIELDS.items()}
KEYS = keys_by_word("title_block") | OUR_LABELS
OTHER_LABELS = phrases("closing") | phrases("title_label")
LABELLED = re.compile(r"([^\W\d_][^:：=]{0,59}?) ?[:：](?!//) ?(.*)")
# Riskroom's own form writes these itself.
FORM_LABELS = ("Form revision", "Form date", "Form approval")
SCALE_LABEL = "Rating scale"
SEARCHED_ROWS, SEARCHED_COLUMNS = 80, 80


@dataclass(frozen=True)
class Field:
    label: str
    text: str
    place: Place | None = None
    prefix: str = ""
    """What stands before the value in the same cell."""
    heads_a_table: bool = False
    """It has no colon and many neighbours, as "Owner" has above a list."""


@dataclass
class TitleBlock:
    fields: list[Field] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Whatever else stands there."""

    def value(self, label: str) -> str:
        return next((found.text for found in self.fields if found.label == label), "")

    @property
    def is_our_form(self) -> bool:
        return any(found.label in FORM_LABELS for found in self.fields)

    def by_key(self) -> dict[str, Field]:
        """A field that the form does not know, or knows already, goes under its own label."""
        keys = OUR_LABELS if self.is_our_form else KEYS
        header: dict[str, Field] = {}
        for found in sorted(self.fields, key=lambda found: (not found.text, squash(found.label) not in OUR_LABELS)):
            if self.is_our_form and found.label in (*FORM_LABELS, SCALE_LABEL):
                continue
            key = keys.get(_plain(found.label), found.label)
            if key in header and found.text in ("", header[key].text):
                continue
            if key in header:
                key = (
                    f"{found.label} ({len(header)})"
                    if found.label in header or squash(found.label) in OUR_LABELS
                    else found.label
                )
            if len(header) < MAX_HEADER_FIELDS:
                header[key] = found
        return header


def read_title_block(sheet: Sheet, end: int) -> TitleBlock:
    """From the rows before `end`, and from a document's text above the table."""
    grid = [[clean(cell) for cell in row[:SEARCHED_COLUMNS]] for row in sheet.rows[: min(end, SEARCHED_ROWS)]]
    merges = {(merge.top, merge.left): merge for merge in sheet.merges if merge.top < end}
    is_our_form = any(f"{label}:" in cells for label in FORM_LABELS for cells in grid)
    block = TitleBlock()
    for note in map(clean, sheet.notes):
        labelled = LABELLED.fullmatch(note)
        if labelled and labelled[2] and _is_known(labelled[1]):
            block.fields.append(Field(labelled[1], labelled[2][:MAX_TEXT_LENGTH]))
    values: set[tuple[int, int]] = set()
    for row, cells in enumerate(grid):
        rest = []
        for column, text in enumerate(cells):
            if not text or (row, column) in values:
                continue
            found = _field(sheet, grid, merges, row, column, is_our_form)
            if found is None or found.place is None:
                rest.append(text)
                continue
            values.add((found.place.cell.row, found.place.cell.column))
            block.fields.append(found)
        # "Process Failure Mode and Effects Analysis" says nothing of this one.
        if rest and not (len(rest) == 1 and meaning(rest[0]).known_share > 0.9 and not re.search(r"\d", rest[0])):
            block.notes.append(" ".join(rest))
    return block


def is_known_field(found: Field) -> bool:
    return _is_known(found.label)


def _field(
    sheet: Sheet, grid: Grid, merges: dict[tuple[int, int], Merge], row: int, column: int, is_our_form: bool
) -> Field | None:
    label, value = _split(grid[row][column])
    if not label:
        return None
    is_in_cell = bool(value)
    at = (row, column) if is_in_cell else _value_cell(grid, merges, row, column, is_our_form)
    prefix = grid[row][column].removesuffix(value) if is_in_cell else ""
    value = value or sheet.shown.get(at) or cell_at(grid, *at)
    if not is_in_cell and _is_label(value):
        at, prefix, value = (row, column), f"{grid[row][column]} ", ""
    heads_a_table = label == grid[row][column] and sum(map(bool, grid[row])) > 2
    cell = Cell(sheet.name, *at)
    place = Place(cell, cell, cell_at(grid, *at), merges.get(at))
    return Field(label, "" if is_dash(value) else value.strip("_ ")[:MAX_TEXT_LENGTH], place, prefix, heads_a_table)


def _split(text: str) -> tuple[str, str]:
    """The label and the value in one cell. "Severity: 1 = minor" is a legend."""
    labelled = LABELLED.fullmatch(text)
    if labelled:
        return ("", "") if meaning(labelled[1]).factor and labelled[2] else (labelled[1], labelled[2])
    return (text.rstrip(":： "), "") if _is_known(text) else ("", "")


def _value_cell(
    grid: Grid, merges: dict[tuple[int, int], Merge], row: int, column: int, is_our_form: bool
) -> tuple[int, int]:
    """The next filled cell to the right; or the one below, in a row of labels; or else the blank beside the label."""
    span = merges.get((row, column), Merge(row, column, row, column))
    if is_our_form:
        # What stands below a blank field is the legend.
        return row, span.right + 1
    beside = next((at for at in range(span.right + 1, len(grid[row])) if grid[row][at]), None)
    if beside is not None and beside <= span.right + 3 and not _is_label(grid[row][beside], beside == span.right + 1):
        return row, beside
    below = cell_at(grid, span.bottom + 1, column)
    if below and sum(map(bool, grid[row])) > 1 and not any(map(_is_label, grid[span.bottom + 1])):
        return span.bottom + 1, column
    return row, span.right + 1


def _is_label(text: str, adjoins_a_label: bool = True) -> bool:
    """Right beside a label, "Note: see the drawing" is its value."""
    label, value = _split(text)
    return bool(label) and (not value or _is_known(label) or not adjoins_a_label)


def _is_known(label: str) -> bool:
    return len(label) < 60 and not re.search(r"\d", label) and (_plain(label) in KEYS or _plain(label) in OTHER_LABELS)


def _plain(label: str) -> str:
    return re.sub("^[dp]fmea", "fmea", squash(label.replace("#", " no")))
