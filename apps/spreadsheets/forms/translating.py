"""A form's columns in the reader's language, and the glossary by which it is read again."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from xlsxwriter import Workbook

from apps.engine.study import Action
from apps.spreadsheets.forms.columns import Cell, FormColumn
from apps.spreadsheets.glossary import GROUP, HEADING, SHEET, Glossary, under


def translated(columns: Sequence[FormColumn], glossary: Glossary) -> list[FormColumn]:
    glossary.reserve(HEADING, (column.header for column in columns))
    return [_translated(column, glossary) for column in columns]


def _translated(column: FormColumn, glossary: Glossary) -> FormColumn:
    header = glossary.say(HEADING, column.header)
    of_action = partial(_action_cell, column.of_action, glossary, under(header)) if column.of_action else None
    return replace(column, header=header, group=glossary.say(GROUP, column.group), of_action=of_action)


def _action_cell(of_action: Callable[[Action], Cell], glossary: Glossary, area: str, action: Action) -> Cell:
    value = of_action(action)
    return glossary.say(area, value) if isinstance(value, str) else value


def write_glossary(workbook: Workbook, glossary: Glossary) -> None:
    if rows := glossary.rows():
        sheet = workbook.add_worksheet(SHEET)
        sheet.hide()
        for line, texts in enumerate(rows):
            sheet.write_row(line, 0, texts)
