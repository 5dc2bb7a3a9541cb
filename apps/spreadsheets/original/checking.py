"""Reads a file that was filled in as its receiver would, and finds whatever does not read as in the project."""

from dataclasses import dataclass, field, replace

from apps.engine.errors import InputError
from apps.engine.scales import Scale
from apps.engine.study import parse_study
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.places import has_column, places_of, position
from apps.spreadsheets.original.placing import Row
from apps.spreadsheets.original.ratings import DerivedColumn
from apps.spreadsheets.original.values import FIELD, RATING, RowValues, key_label, severity_key, values_of
from apps.spreadsheets.reading import Choices, Layout, Reading, read_file
from apps.spreadsheets.sources import Cell, RowSource, Sources


@dataclass
class ReadBack:
    data: bytes
    reading: Reading | None
    ids: dict[str, str] = field(default_factory=dict)
    """The project's id for each of the reading's rows."""
    misread: list[Row] = field(default_factory=list)
    """With the values that were read as their `old` ones. Only keys that have a column differ."""
    stray: list[RowSource] = field(default_factory=list)
    """Rows that were written and not read, or the other way round."""
    misrated: list[RowSource] = field(default_factory=list)
    """Rows in which an effect reads with another severity than it has."""

    @property
    def faults(self) -> set[tuple[str, str]]:
        cells = {(row.new.id, key) for row in self.misread for key in row.old.differing_keys(row.new)}
        return cells | {(position(source), "") for source in self.stray}

    def tell(self, notes: Notes, scale: Scale) -> None:
        for source in self.stray:
            notes.add_row("check", source.sheet, source.first_row)
        for source in self.misrated:
            notes.add_row("check", source.sheet, source.first_row, key_label(severity_key(scale), scale))
        for row in self.misread:
            for key in row.old.differing_keys(row.new):
                if row.source and (places := places_of(row.source, key)):
                    notes.add("check", places[0].cell, key_label(key, scale))
                elif row.source:
                    notes.add_row("check", row.source.sheet, row.source.first_row, key_label(key, scale))


def roles_of(layout: Layout) -> dict[int, str]:
    return {column.index: column.role for column in layout.columns}


def read_again(data: bytes, first: Reading, choices: Choices) -> Reading | None:
    """With the scale and the roles of the first reading, which new ratings must not make the reader guess anew."""
    if first.layout is None:
        return None
    if isinstance(first.layout.scale, str):
        choices = replace(choices, scale=first.layout.scale, backwards=first.layout.backwards)
    try:
        reading = read_file(data, choices=choices)
        if reading.layout and roles_of(reading.layout) == roles_of(first.layout):
            return reading
        return read_file(data, choices=replace(choices, columns=roles_of(first.layout)))
    except InputError:
        return None


def read_back(data: bytes, reading: Reading | None, rows: list[Row]) -> ReadBack:
    result = ReadBack(data, reading)
    sources = (reading.sources if reading else None) or Sources()
    values = values_of(parse_study(reading.document)) if reading else {}
    unclaimed = {position(source): id for id, source in sources.rows.items()}
    for row in rows:
        id = unclaimed.pop(position(row.source), None) if row.source else None
        if id is None:
            result.stray += [row.source] if row.source else []
            continue
        result.ids[id] = row.new.id
        read = _comparable(values[id], row.new, sources, sources.rows[id])
        if read.differing_keys(row.new):
            result.misread.append(Row(row.new, read, sources.rows[id]))
        elif _has_misrated_effect(read, row.new) and not sources.sheets[sources.rows[id].sheet].has_members:
            result.misrated.append(sources.rows[id])
    result.stray += [sources.rows[id] for id in unclaimed.values()]
    return result


def _has_misrated_effect(read: RowValues, wanted: RowValues) -> bool:
    """A row's severity is its worst effect's, so that of any other could be wrong unseen."""
    names = {effect.name for effect in wanted.effects}
    allowed = {(effect.name, effect.severity) for effect in wanted.effects}
    rated = [effect for effect in read.effects if effect.severity and effect.name in names]
    return any((effect.name, effect.severity) not in allowed for effect in rated)


def _comparable(read: RowValues, wanted: RowValues, sources: Sources, source: RowSource) -> RowValues:
    """Leaves aside what the file cannot hold, members' votes, and own columns, which may be calculated."""
    texts = dict(read.texts)
    for key in read.differing_keys(wanted):
        is_votes = key.startswith(RATING) and sources.sheets[source.sheet].has_members
        if is_votes or key.startswith(FIELD) or not has_column(sources, key):
            texts[key] = wanted.get(key)
    return replace(read, texts=texts)


def check_formula_results(
    workbook: Workbook, results: list[tuple[Cell, DerivedColumn, RowValues]], notes: Notes
) -> None:
    for cell, column, row in results:
        text = workbook.text(cell)
        if text and column.value(row) != "" and not column.agrees(row, text):
            notes.add("formula_differs", cell)
