"""Rebuilds a study from the workbook that Riskroom exported, with the edits made to it since."""

from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.spreadsheets.formats.sheet import Sheet
from apps.spreadsheets.layout import Reading, RowWarning
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.details import DetailReader
from apps.spreadsheets.workbook.fmea_sheet import FmeaSheet, Shown, read_exported
from apps.spreadsheets.workbook.set_up import read_members, read_settings
from apps.spreadsheets.workbook.summary import summarise
from apps.spreadsheets.workbook.table_reader import TableReader

FIRST_HEADERS = {names.STUDY: names.SETTING, names.SCALE: names.FACTOR_COLUMNS["code"]}


def without_result_sheets(sheet_names: list[str]) -> list[str]:
    if not set(names.OWN_SHEETS) <= set(sheet_names):
        return sheet_names
    return [name for name in sheet_names if not name.startswith(names.RESULT_SHEETS_PREFIX)]


def is_study_workbook(sheets: list[Sheet]) -> bool:
    return any(sheet.name == names.STUDY and any(names.FORMAT in row for row in sheet.rows) for sheet in sheets)


def read_study_workbook(sheets: list[Sheet]) -> Reading:
    warnings: list[RowWarning] = []
    tables = _open_tables(sheets, warnings)
    exported = tables.pop(names.EXPORTED, None)
    document, scale = read_settings(tables[names.STUDY], tables.get(names.SCALE))
    document["members"] = read_members(tables[names.TEAM], scale) if names.TEAM in tables else []
    with tables.get(names.TEAM, tables[names.STUDY]).blaming(None):
        members = parse_study(document | {"failure_modes": []}).members

    fmea = FmeaSheet(tables[names.FMEA], scale)
    shown, exported_names = read_exported(exported, scale) if exported else ({}, {})
    modes = document["failure_modes"] = fmea.read_failure_modes(exported_names)
    details = DetailReader(modes, exported_names)
    if names.RATINGS in tables:
        details.read_ratings(tables[names.RATINGS], scale, list(members))
    if names.ACTIONS in tables:
        details.read_actions(tables[names.ACTIONS])
    if not exported:
        summaries = zip(modes, summarise(parse_study(document)), strict=True)
        shown = {mode["id"]: Shown.of(summary) for mode, summary in summaries}
    fmea.take_edits(modes, shown, details.ids_with_ratings)

    if fmea.table.title not in ("", document["title"], exported and exported.title):
        document["title"] = fmea.table.title
        fmea.table.warn(None, f"The title was changed to {quoted(document['title'])}.")
    for table in tables.values():
        table.warn_of_unused_columns()
    parse_study(document)
    return Reading(document, warnings)


def _open_tables(sheets: list[Sheet], warnings: list[RowWarning]) -> dict[str, TableReader]:
    tables = {}
    for sheet in sheets:
        if sheet.name in names.OWN_SHEETS:
            told = [] if sheet.name == names.EXPORTED else warnings
            tables[sheet.name] = TableReader(sheet, FIRST_HEADERS.get(sheet.name, names.ID), told)
        elif not sheet.name.startswith(names.RESULT_SHEETS_PREFIX) and any(map(any, sheet.rows)):
            warnings.append(RowWarning(None, f"The sheet {quoted(sheet.name)} is not Riskroom's and was not read."))
    if names.FMEA not in tables:
        raise InputError("file", "This is a Riskroom workbook, but its sheet “FMEA” was renamed or deleted.")
    missing = [name for name in names.OWN_SHEETS if name not in tables]
    warnings += [RowWarning(None, f"The sheet {quoted(name)} is missing.") for name in missing]
    return tables
