"""Applies the user's corrections to a sheet, and describes the outcome for further ones."""

from apps.engine.language import Translatable
from apps.engine.recipes import commas, phrase
from apps.spreadsheets.formats.sheet import column_letter
from apps.spreadsheets.layout import IGNORE, ROLES, Choices, Column, Layout, LayoutError, factor_roles, is_repeatable
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.columns import map_columns
from apps.spreadsheets.recognition.header import find_header
from apps.spreadsheets.recognition.table import read_table
from apps.spreadsheets.recognition.worksheet import Worksheet

SAMPLES = 3
SAMPLE_LENGTH = 80


def corrected(worksheet: Worksheet, choices: Choices, layout: Layout) -> Worksheet:
    """Also fills in the layout, which is wanted even when a choice is refused."""
    table, sheet, scale = worksheet.table, worksheet.table.sheet, worksheet.scale
    layout.roles = ROLES | factor_roles({factor.code: factor.name for factor in scale.factors} if scale else {})
    _describe(layout, worksheet)
    if choices.header_row is None and not choices.columns:
        return worksheet
    if choices.header_row is not None:
        if not 0 <= choices.header_row <= len(sheet.rows):
            raise LayoutError(
                Translatable("header row"), phrase("The sheet has rows 1 to %(count)s.", count=len(sheet.rows)), layout
            )
        table = read_table(sheet, find_header(sheet, choices.header_row - 1))
    roles = {column: role or IGNORE for column, role in (choices.columns or {}).items() if 0 <= column < table.width}
    for column, role in roles.items():
        if role not in layout.roles:
            raise LayoutError(
                phrase("column %(column)s", column=column_letter(column)),
                phrase("%(role)s is not a role.", role=quoted(role)),
                layout,
            )
    worksheet = Worksheet(table, map_columns(table, roles, scale), scale)
    _describe(layout, worksheet)
    for role in roles.values():
        if not is_repeatable(role) and len(worksheet.columns.all(role)) > 1:
            place = phrase("columns %(letters)s", letters=commas(map(column_letter, worksheet.columns.all(role))))
            raise LayoutError(place, phrase("Only one column can be “%(role)s”.", role=layout.roles[role]), layout)
    return worksheet


def corrected_alike(other: Worksheet, main: Worksheet, choices: Choices) -> Worksheet:
    """A correction of the columns holds for every sheet with the same header."""
    if not choices.columns or other.table.header.stacks != main.table.header.stacks:
        return other
    roles = {
        column: role or IGNORE
        for column, role in choices.columns.items()
        if 0 <= column < min(other.table.width, main.table.width)
    }
    return Worksheet(other.table, map_columns(other.table, roles, other.scale), other.scale)


def _describe(layout: Layout, worksheet: Worksheet) -> None:
    table, roles = worksheet.table, worksheet.columns.roles
    layout.header_rows = [row + 1 for row in table.header.rows]
    layout.columns = [
        Column(
            index=index,
            letter=column_letter(index),
            header=table.header.text(index),
            role=roles.get(index, IGNORE),
            samples=[value[:SAMPLE_LENGTH] for value in list(dict.fromkeys(values))[:SAMPLES]],
        )
        for index, values in enumerate(table.samples)
        if values or table.header.text(index) or index in roles
    ]
