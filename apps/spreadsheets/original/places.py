"""Going through the places of a file's rows, and moving them when rows are put in."""

from collections.abc import Iterator
from dataclasses import replace

from apps.spreadsheets.original.editor.shift import Shift
from apps.spreadsheets.original.ratings import DERIVED
from apps.spreadsheets.original.values import AFTER, FIELD, RATING
from apps.spreadsheets.original.wishes import Formulas
from apps.spreadsheets.sources import Cell, EffectSource, Place, RowSource, SheetSource, Sources


def position(source: RowSource) -> str:
    """Names a row by where it stands, which holds whatever ids a reader makes up."""
    return f"{source.sheet}!{source.first_row + 1}"


def places_of(source: RowSource, key: str) -> list[Place]:
    if key.startswith(FIELD):
        return source.fields.get(key.removeprefix(FIELD), [])
    return source.places.get(key, [])


def columns_of(sheet: SheetSource) -> dict[str, list[int]]:
    return sheet.columns | {FIELD + name: [column] for name, column in sheet.own_columns.items()}


def has_column(sources: Sources, key: str) -> bool:
    return any(key in columns_of(sheet) for sheet in sources.sheets.values())


def every_place(source: RowSource) -> Iterator[tuple[str, Place]]:
    """Each with its key. A cell may come more than once."""
    for key, places in source.places.items():
        yield from ((key, place) for place in places)
    for name, places in source.fields.items():
        yield from ((FIELD + name, place) for place in places)
    for action in source.actions:
        yield from action.items()
    for effect in source.effects:
        yield "effect", effect.name
        if effect.severity:
            yield RATING, effect.severity


def formulas_in(key: str) -> Formulas:
    if key in DERIVED or key == "id":
        return "kept"
    return "guarded" if key.startswith((RATING, AFTER)) else "free"


def move_cell(cell: Cell, shifts: dict[str, Shift]) -> Cell:
    return cell._replace(row=shifts[cell.sheet].row(cell.row)) if cell.sheet in shifts else cell


def move_place(place: Place, shifts: dict[str, Shift]) -> Place:
    return Place(move_cell(place.cell, shifts), move_cell(place.holder, shifts), place.text)


def move_source(source: RowSource, shifts: dict[str, Shift]) -> RowSource:
    if not shifts:
        return source

    def moved(places: list[Place]) -> list[Place]:
        return [move_place(place, shifts) for place in places]

    def moved_effect(effect: EffectSource) -> EffectSource:
        severity = move_place(effect.severity, shifts) if effect.severity else None
        return EffectSource(effect.id, move_place(effect.name, shifts), severity)

    return replace(
        source,
        first_row=move_cell(Cell(source.sheet, source.first_row, 0), shifts).row,
        last_row=move_cell(Cell(source.sheet, source.last_row, 0), shifts).row,
        places={key: moved(places) for key, places in source.places.items()},
        fields={name: moved(places) for name, places in source.fields.items()},
        actions=[{key: move_place(place, shifts) for key, place in action.items()} for action in source.actions],
        effects=[moved_effect(effect) for effect in source.effects],
    )
