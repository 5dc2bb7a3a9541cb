"""Notes where each part of the study stands in the file."""

from dataclasses import replace

from apps.engine.scales import Factor
from apps.spreadsheets.layout import OWN
from apps.spreadsheets.recognition.actions import DETAILS
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.recognition.drafts import Draft, DraftAction, line_text
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.statuses import read_status
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.title_block import Field
from apps.spreadsheets.recognition.worksheet import Worksheet
from apps.spreadsheets.sources import Cell, EffectSource, Place, RowSource, SheetSource, Sources


def locate(worksheets: list[Worksheet], drafts: list[Draft], header: dict[str, Field], scale: RatingScale) -> Sources:
    sources = Sources(terms={factor.code: _written_terms(scale, factor) for factor in scale.scale.factors})
    for worksheet in worksheets:
        by_role = {role: columns for role, columns in _columns(worksheet).items() if role != OWN}
        own = {name: column for column, name in worksheet.own_names.items()}
        has_members = bool(worksheet.columns.all("member"))
        sources.sheets[worksheet.name] = SheetSource(worksheet.table.header.rows, by_role, own, has_members)
        for text in (row.cells[column] for column in worksheet.columns.all("status") for row in worksheet.rows):
            if status := read_status(text):
                sources.statuses.setdefault(status, text)
    severity = scale.scale.severity
    sources.rows = {draft.content["id"]: _row_source(draft, severity.code if severity else "") for draft in drafts}
    sources.header = {key: found.place for key, found in header.items() if found.place}
    sources.header_prefixes = {key: found.prefix for key, found in header.items() if found.prefix}
    return sources


def _columns(worksheet: Worksheet) -> dict[str, list[int]]:
    """Without those that were added for members who stand side by side."""
    width = worksheet.written_width
    return {role: columns for role, columns in worksheet.columns.by_role.items() if columns[0] < width}


def _place(worksheet: Worksheet, line: Row, column: int) -> Place:
    holder = line.holder(column) - 1
    merge = worksheet.merges.get((holder, column)) or worksheet.blank_merges.get((line.number - 1, column))
    cell = Cell(worksheet.name, line.number - 1, column)
    top = Cell(worksheet.name, merge.top if merge else holder, column)
    is_rating = worksheet.columns.roles[column].startswith(("rating_", "after_", "rpn"))
    return Place(cell, top, line.cells[column] if is_rating else worksheet.table.shown(line, column), merge)


def _row_source(draft: Draft, severity: str) -> RowSource:
    worksheet, first = draft.worksheet, draft.lines[0]
    source = RowSource(worksheet.name, first.number - 1, _last_row(draft))
    source.id_is_made_up = line_text(worksheet, first, "id") != draft.content["id"]
    for part in (draft, *draft.joined):
        for column, role in part.worksheet.columns.roles.items():
            if column >= part.worksheet.written_width or (role == OWN and column not in part.worksheet.own_names):
                continue
            places = source.fields if role == OWN else source.places
            lines = [line for line in part.lines if line is part.lines[0] or line.own(column)]
            found = places.setdefault(part.worksheet.own_names.get(column, role), [])
            found += [_place(part.worksheet, line, column) for line in lines]
    source.actions = [_action_places(action) for action in draft.actions]
    _add_effects(source, draft, severity)
    return source


def _add_effects(source: RowSource, draft: Draft, severity: str) -> None:
    worksheet, governing = draft.worksheet, draft.severity_line
    column = worksheet.columns.ratings.get(severity)
    # A cause that takes its severity from above has it in that cell.
    if column is not None and governing and not draft.lines[0].cells[column] and governing.cells[column]:
        places = source.places[f"rating_{severity}"]
        places[0] = replace(_place(worksheet, governing, column), cell=places[0].cell)
    for effect in draft.effects if any(effect.id for effect in draft.effects) else ():
        name = _seen_from(draft, effect.line, worksheet.columns.all("effect")[0])
        rating = None if column is None else _seen_from(draft, effect.line, column)
        source.effects.append(EffectSource(effect.id if "effect_ids" in draft.content else "", name, rating))


def _seen_from(draft: Draft, line: Row, column: int) -> Place:
    """That line's cell, from a line of the row's own if one of them shares it."""
    sharing = (own for own in draft.lines if own.holder(column) == line.holder(column))
    return _place(draft.worksheet, next(sharing, line), column)


def _last_row(draft: Draft) -> int:
    """A row that is merged only for height reaches as far as all its filled cells do."""
    last = draft.lines[-1]
    filled = [column for column in draft.worksheet.columns.roles if last.own(column)]
    merges = [draft.worksheet.merges.get((last.number - 1, column)) for column in filled]
    return min((merge.bottom if merge else last.number - 1 for merge in merges), default=last.number - 1)


def _action_places(action: DraftAction) -> dict[str, Place]:
    worksheet, line, title = action
    columns = {key: column for key in DETAILS if (column := worksheet.columns.one(key)) is not None}
    if "owner" in columns and "due" not in columns and worksheet.heads(columns["owner"], "due", "date"):
        columns["due"] = columns["owner"]
    return {key: _place(worksheet, line, column) for key, column in ({"title": title} | columns).items()}


def _written_terms(scale: RatingScale, factor: Factor) -> dict[str, str]:
    """A column of numbers or codes can take any term; one of words or letters only those that it shows."""
    terms = factor.terms[::-1] if factor.code in scale.backwards else factor.terms
    plain = {term.code: own.code for term, own in zip(factor.terms, terms, strict=True)}
    read = scale.codes.get(factor.code, {})
    used = {code: text for text, code in reversed(read.items()) if (factor.code, text) not in scale.rounded}
    # A scale made of the sheet's own amounts has them as its codes, whichever way it runs.
    if any(code[0].isdigit() and not code.isdecimal() for code in plain):
        return used
    is_plain = any(text[0].isdigit() or text.casefold() == plain[code].casefold() for code, text in used.items())
    worded = {code: text for code, text in used.items() if number(text) is None}
    return plain | worded if is_plain or not used else worded
