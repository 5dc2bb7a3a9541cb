"""Reads a file that was filled in as its receiver would, and names whatever does not read as in the project."""

from dataclasses import replace

from apps.engine.errors import InputError
from apps.engine.scales import Scale
from apps.engine.study import parse_study
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.places import places_of, position
from apps.spreadsheets.original.placing import Row
from apps.spreadsheets.original.ratings import DerivedColumn
from apps.spreadsheets.original.values import FIELD, RATING, RowValues, key_label, values_of
from apps.spreadsheets.reading import Choices, Reading, read_file
from apps.spreadsheets.sources import Cell, Sources


def read_again(data: bytes, first: Reading, choices: Choices) -> Reading | None:
    """On the scale of the first reading, which new ratings must not make the reader guess anew."""
    if first.layout and isinstance(first.layout.scale, str):
        choices = replace(choices, scale=first.layout.scale, backwards=first.layout.backwards)
    try:
        return read_file(data, choices=choices)
    except InputError:
        return None


def read_back(reading: Reading | None, rows: list[Row], scale: Scale, notes: Notes) -> dict[str, str]:
    """Returns the project's id for each of the reading's rows."""
    study = parse_study(reading.document) if reading else None
    sources = (reading.sources if reading else None) or Sources()
    values = values_of(study) if study else {}
    by_position = {position(source): values[id] for id, source in sources.rows.items()}
    found = {}
    for row in rows:
        if row.source is None:
            continue
        read = by_position.get(position(row.source))
        if read is None:
            notes.add_row("check", row.source.sheet, row.source.first_row, row.new.id)
            continue
        found[read.id] = row.new.id
        has_votes = sources.sheets[row.source.sheet].has_members
        for key in read.differing_keys(row.new):
            places = places_of(row.source, key)
            # An own column may be calculated, and then rightly shows something new.
            if places and not key.startswith(FIELD) and not (has_votes and key.startswith(RATING)):
                notes.add("check", places[0].cell, key_label(key, scale))
    return found


def check_formula_results(
    workbook: Workbook, results: list[tuple[Cell, DerivedColumn, RowValues]], notes: Notes
) -> None:
    for cell, column, row in results:
        text = workbook.text(cell)
        if text and column.value(row) != "" and not column.agrees(row, text):
            notes.add("formula_differs", cell)
