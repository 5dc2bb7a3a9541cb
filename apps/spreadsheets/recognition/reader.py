"""Reads a team's own worksheet: sheet, header, columns, rows, scale, failure modes."""

import re

from apps.engine.errors import InputError
from apps.engine.scales import Scale, parse_scale
from apps.engine.study import FORMAT, VERSION
from apps.spreadsheets.formats.sheet import Sheet, column_letter, sheet_place, too_many_rows
from apps.spreadsheets.layout import (
    IGNORE,
    ROLES,
    Choices,
    Column,
    Layout,
    LayoutError,
    Reading,
    RowWarning,
    factor_roles,
    is_repeatable,
)
from apps.spreadsheets.limits import MAX_ROWS
from apps.spreadsheets.recognition.cells import quoted, words
from apps.spreadsheets.recognition.columns import Columns, map_columns
from apps.spreadsheets.recognition.failure_modes import FailureModeReader
from apps.spreadsheets.recognition.header import find_header
from apps.spreadsheets.recognition.legend import Legend, read_legend
from apps.spreadsheets.recognition.locating import locate
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_columns import NUMBERS, column_content
from apps.spreadsheets.recognition.rating_scale import RatingScale, choose_scale
from apps.spreadsheets.recognition.ratings import check_rpns, collect_notations
from apps.spreadsheets.recognition.screening import Screened, screen_rows
from apps.spreadsheets.recognition.sheet_choice import Candidate, examine, find_named
from apps.spreadsheets.recognition.side_by_side import one_row_per_member
from apps.spreadsheets.recognition.table import SAMPLED_ROWS, Row, Table, read_table

SAMPLES = 3
SAMPLE_LENGTH = 80
LEGEND_ROWS = 80
KINDS = {
    "process": re.compile(r"\b(p|process|prozess) ?fmea|amdec process|过程 ?fmea"),
    "design": re.compile(r"\b(d|design|konstruktions) ?fmea|amdec produit|设计 ?fmea"),
}


def read_worksheet(sheets: list[Sheet], title: str, choices: Choices) -> Reading:
    if not sheets:
        raise InputError("file", "The workbook has no sheets.")
    own_scale = parse_scale(choices.scale) if isinstance(choices.scale, dict) else None
    candidates = [examine(sheet, own_scale) for sheet in sheets]
    if choices.sheet:
        chosen = candidates[find_named(sheets, choices.sheet)]
    else:
        chosen = max(candidates, key=lambda candidate: candidate.merit)
    others = [candidate for candidate in candidates if candidate is not chosen]
    layout = Layout([sheet.name for sheet in sheets if sheet.name], chosen.table.sheet.name)
    table, columns = _apply_choices(chosen, choices, own_scale, layout)
    if not columns.all("name"):
        message = "No column of failure modes was found. Head it “Failure mode”, or choose the columns by hand."
        raise LayoutError(sheet_place(layout.sheet), message, layout)

    screened = screen_rows(table, columns)
    if len(screened.rows) > MAX_ROWS:
        raise too_many_rows(layout.sheet)
    legend = _find_legend(table, columns, screened, others)
    warnings = [] if choices.sheet else _other_worksheets(chosen, others)
    warnings += _unread_columns(table, screened.rows, columns, choices) + screened.warnings
    table, rows, columns = one_row_per_member(table, screened.rows, columns)
    scale = choose_scale(collect_notations(table, rows, columns), legend, choices)
    layout.scale, layout.scale_reason, layout.backwards = scale.scale.to_document(), scale.reason, scale.backwards
    layout.factors = {factor.code: factor.name for factor in scale.scale.factors}

    warnings += columns.warnings + _remarks(table, columns, scale)
    reader = FailureModeReader(rows, columns, scale, warnings)
    content = reader.read()
    if not content["failure_modes"]:
        raise _no_rows(layout, warnings)
    warnings += check_rpns(table, rows, columns)
    head = {"format": FORMAT, "version": VERSION, "title": title, "kind": _kind(table, title), "scale": layout.scale}
    warnings = sorted(dict.fromkeys(warnings), key=lambda warning: warning.row or 0)
    return Reading(head | content, warnings, layout, locate(table, reader, scale))


def _apply_choices(chosen: Candidate, choices: Choices, scale: Scale | None, layout: Layout) -> tuple[Table, Columns]:
    """Also fills in the layout, which is wanted even when a choice is refused."""
    table, sheet = chosen.table, chosen.table.sheet
    layout.roles = ROLES | factor_roles({factor.code: factor.name for factor in scale.factors} if scale else {})
    _describe(layout, table, chosen.columns)
    if choices.header_row is not None:
        if not 0 <= choices.header_row <= len(sheet.rows):
            raise LayoutError("header row", f"The sheet has rows 1 to {len(sheet.rows)}.", layout)
        table = read_table(sheet, find_header(sheet, choices.header_row - 1))
    roles = {column: role or IGNORE for column, role in (choices.columns or {}).items() if 0 <= column < table.width}
    for column, role in roles.items():
        if role not in layout.roles:
            raise LayoutError(f"column {column_letter(column)}", f"{quoted(role)} is not a role.", layout)
    columns = map_columns(table, roles, scale)
    _describe(layout, table, columns)
    for role in roles.values():
        if not is_repeatable(role) and len(columns.all(role)) > 1:
            place = f"columns {', '.join(map(column_letter, columns.all(role)))}"
            raise LayoutError(place, f"Only one column can be “{layout.roles[role]}”.", layout)
    return table, columns


def _describe(layout: Layout, table: Table, columns: Columns) -> None:
    layout.header_rows = [row + 1 for row in table.header.rows]
    layout.columns = [
        Column(
            index=index,
            letter=column_letter(index),
            header=table.header.text(index),
            role=columns.roles.get(index, IGNORE),
            samples=[value[:SAMPLE_LENGTH] for value in list(dict.fromkeys(values))[:SAMPLES]],
        )
        for index, values in enumerate(table.samples)
        if values or table.header.text(index) or index in columns.roles
    ]


def _find_legend(table: Table, columns: Columns, screened: Screened, others: list[Candidate]) -> Legend:
    rows, start, end = table.sheet.rows, min(table.header.rows, default=0), max(columns.roles) + 1
    beside = [row[end:] for row in rows if any(row[end:])][:LEGEND_ROWS]
    grids = [rows[:start], beside, [row.cells for row in screened.notes[:LEGEND_ROWS]]]
    grids += [other.table.sheet.rows[:LEGEND_ROWS] for other in others if not other.is_worksheet]
    return read_legend({code: table.header.text(column) for code, column in columns.ratings.items()}, grids)


def _other_worksheets(chosen: Candidate, others: list[Candidate]) -> list[RowWarning]:
    names = ", ".join(quoted(other.table.sheet.name) for other in others if other.is_worksheet)
    message = f"Only the sheet {quoted(chosen.table.sheet.name)} was read. Other sheets with failure modes: {names}."
    return [RowWarning(None, message)] if names else []


def _remarks(table: Table, columns: Columns, scale: RatingScale) -> list[RowWarning]:
    remarks = list(scale.statements)
    missing = [factor.name.lower() for factor in scale.scale.factors if factor.code not in columns.ratings]
    if missing:
        remarks.append(f"No column holds ratings of {', '.join(missing)}, so every failure mode is unrated.")
    elif not any(scale.codes.values()):
        remarks.append("The sheet has no ratings that can be read, so every failure mode is unrated.")
    for code, column in columns.ratings.items():
        if code not in scale.scale.codes:
            remarks.append(f"Column {table.describe(column)} was not read: the chosen scale has no such factor.")
        elif column in table.sheet.hidden_columns:
            remarks.append(f"Column {table.describe(column)} is hidden, but was read as the only one of its kind.")
    return [RowWarning(None, remark) for remark in remarks]


def _unread_columns(table: Table, rows: list[Row], columns: Columns, choices: Choices) -> list[RowWarning]:
    """Numbers may be ratings wherever they stand. Past an empty column, only a legend's texts and steps are not."""
    end = table.gap_after(max(columns.roles))
    unread = []
    for column in sorted(set(range(table.width)) - columns.roles.keys() - (choices.columns or {}).keys()):
        header = table.header.text(column)
        values = [row.cells[column] for row in rows if row.cells[column]]
        is_legend = column > end and _are_steps(table.samples[column])
        is_data = (header and column < end) or (column_content(values[:SAMPLED_ROWS]) == NUMBERS and not is_legend)
        if values and is_data and not _is_derived(header, values):
            unread.append(table.describe(column))
    return [RowWarning(None, f"These columns were not read: {', '.join(unread)}.")] if unread else []


def _are_steps(values: list[str]) -> bool:
    steps = [str(step) for step in range(1, len(values) + 1)]
    return len(steps) > 2 and values in (steps, steps[::-1])


def _is_derived(header: str, values: list[str]) -> bool:
    """Riskroom computes RPN and priority itself, so nothing is lost with such a column."""
    named = meaning(header)
    is_risk = (named.has("risk") or named.lettered == "risk") and not named.factor and not named.has("effect")
    is_plain = named.known_share == 1 or column_content(values[:SAMPLED_ROWS]) != NUMBERS
    return (named.has("rpn", "priority") or (is_risk and is_plain)) and len(values[0]) < 10


def _no_rows(layout: Layout, warnings: list[RowWarning]) -> LayoutError:
    left_out = [warning for warning in warnings if warning.left_out]
    detail = " ".join(map(str, left_out[:3])) if left_out else "It is a blank form: fill it in first."
    return LayoutError(
        sheet_place(layout.sheet), f"There are no rows of failure modes below the header. {detail}", layout
    )


def _kind(table: Table, title: str) -> str:
    above = table.sheet.rows[: min(table.header.rows, default=0)]
    text = " ".join(words(" ".join([title, table.sheet.name, *(cell[:100] for row in above[:20] for cell in row)])))
    kinds = [kind for kind, pattern in KINDS.items() if pattern.search(text)]
    return kinds[0] if len(kinds) == 1 else "other"
