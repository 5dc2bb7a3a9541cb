"""Notes where each row that was read stands in its sheet."""

from apps.spreadsheets.recognition.failure_modes import FailureModeReader
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.sources import Cell, Place, RowSource, SheetSource, Sources


def locate(table: Table, reader: FailureModeReader, scale: RatingScale) -> Sources:
    sheet, columns = table.sheet, reader.columns
    by_role = {role: columns.all(role) for role in columns.roles.values()}
    sources = Sources({sheet.name: SheetSource(table.header.rows, by_role, has_members=reader.team is not None)})
    merges = {(merge.top, merge.left): merge for merge in sheet.merges}
    first_rows = dict(zip(reader.first_rows, reader.modes, strict=True))
    holders: dict[int, tuple[int, str]] = {}
    source = None
    for row in reader.rows:
        line = row.number - 1
        holders |= {column: (line, row.cells[column]) for column in columns.roles if row.own(column)}
        if row.number not in first_rows:
            if source:
                source.last_row = line
            continue
        mode = first_rows[row.number]
        made_up = reader.id_column is None or row.cells[reader.id_column] != mode["id"]
        source = sources.rows[mode["id"]] = RowSource(sheet.name, line, line, made_up)
        for column, role in columns.roles.items():
            top, text = holders.get(column, (line, "")) if row.cells[column] or role in mode else (line, "")
            place = Place(
                Cell(sheet.name, line, column), Cell(sheet.name, top, column), text, merges.get((top, column))
            )
            source.places.setdefault(role, []).append(place)
        details = {key: source.places[key][0] for key in ("owner", "due", "status", "evidence") if key in by_role}
        titles = [place for role in ("action", "detection_action") for place in source.places.get(role, ())]
        for action in mode.get("actions", ()):
            title = {"title": place for place in titles if place.text == action["title"]}
            source.actions.append(title | details if title else {})
    for factor in scale.scale.factors:
        written = factor.terms[::-1] if factor.code in scale.backwards else factor.terms
        sources.terms[factor.code] = {term.code: own.code for term, own in zip(factor.terms, written, strict=True)}
        sources.terms[factor.code] |= {code: text for text, code in scale.codes.get(factor.code, {}).items()}
    return sources
