"""Rebuilds a study from the workbook that Riskroom exported, with the edits made to it since."""

import re
from typing import Any, cast

from apps.engine.errors import InputError
from apps.engine.recipes import phrase
from apps.engine.study import Study, parse_study
from apps.engine.study.columns import COLUMNS
from apps.engine.study.documents import StudyDocument
from apps.engine.study.flat import flatten
from apps.spreadsheets.formats.sheet import FILE, Sheet
from apps.spreadsheets.layout import Reading, RowWarning
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names, waivers_sheet
from apps.spreadsheets.workbook.details import DetailReader
from apps.spreadsheets.workbook.effect_links import EffectLinks
from apps.spreadsheets.workbook.effects_sheet import EffectsSheet
from apps.spreadsheets.workbook.fmea_sheet import FmeaSheet
from apps.spreadsheets.workbook.modes import settle_modes
from apps.spreadsheets.workbook.outlived import review_effects, review_rows
from apps.spreadsheets.workbook.set_up import Settings, read_header, read_members, read_outline, read_own_columns
from apps.spreadsheets.workbook.shared_severity import take_shared_severities
from apps.spreadsheets.workbook.shown import as_it_would_show, read_exported
from apps.spreadsheets.workbook.table_reader import TableReader

Tables = dict[str, TableReader]

FIRST_HEADERS = {
    names.STUDY: names.SETTING,
    names.SCALE: names.FACTOR_COLUMNS["code"],
    names.HEADER: names.FIELD,
    names.OUTLINE: COLUMNS["item"].label,
    names.WAIVERS: waivers_sheet.HEADINGS["code"].text,
}
ENTRY = re.compile(r"(?P<list>failure_modes|effects)\[(?P<index>\d+)\]\.?(?P<key>\w*)")


def without_result_sheets(sheet_names: list[str]) -> list[str]:
    if not set(names.OWN_SHEETS) <= set(sheet_names):
        return sheet_names
    return [name for name in sheet_names if not name.startswith(names.RESULT_SHEETS_PREFIX)]


def is_study_workbook(sheets: list[Sheet]) -> bool:
    return any(sheet.name == names.STUDY and any(names.FORMAT in row for row in sheet.rows) for sheet in sheets)


def read_study_workbook(sheets: list[Sheet]) -> Reading:
    warnings: list[RowWarning] = []
    settings = Settings(_open_table(next(sheet for sheet in sheets if sheet.name == names.STUDY), warnings))
    tables = _open_tables(sheets, settings, warnings)
    exported = tables.pop(names.EXPORTED, None)
    document, scale = settings.read(tables.get(names.SCALE))
    document["members"] = read_members(tables[names.TEAM], scale) if names.TEAM in tables else []
    if names.HEADER in tables:
        document["header"] = read_header(tables[names.HEADER])
    if names.OUTLINE in tables:
        document["outline"] = read_outline(tables[names.OUTLINE])
    if names.WAIVERS in tables:
        document["waivers"] = waivers_sheet.read_waivers(tables[names.WAIVERS])
    fmea = FmeaSheet(tables[names.FMEA], scale)
    _read_analysis(document, fmea, tables, exported)
    if fmea.table.title not in ("", document["title"], exported and exported.title):
        document["title"] = fmea.table.title
        fmea.table.warn(None, phrase("The title was changed to %(title)s.", title=quoted(document["title"])))
    for table in tables.values():
        table.warn_of_unused_columns()
    _parse(document, fmea, tables)
    return Reading(document, warnings)


def _read_analysis(document: dict[str, Any], fmea: FmeaSheet, tables: Tables, exported: TableReader | None) -> None:
    """Adds the rows and the effects: first as the other sheets give them, then with the FMEA sheet's edits."""
    with tables.get(names.TEAM, tables[names.STUDY]).blaming(None):
        members = list(parse_study(document | {"failure_modes": []}).members)
    shown, exported_names = read_exported(exported, fmea.scale) if exported else ({}, {})
    rows = document["failure_modes"] = fmea.read_failure_modes(exported_names)
    settle_modes(fmea, rows, exported_names)
    details = DetailReader(rows, exported_names)
    if names.RATINGS in tables:
        details.read_ratings(tables[names.RATINGS], fmea.scale, members)
    if names.ACTIONS in tables:
        details.read_actions(tables[names.ACTIONS])

    links = None
    if names.EFFECTS in tables:
        links = EffectLinks(fmea, EffectsSheet(tables[names.EFFECTS], fmea.scale, members), rows)
        document["effects"] = list(links.sheet.effects.values())
        links.link()
        if names.RATINGS in tables:
            links.drop_own_severities(tables[names.RATINGS], details.rating_records)
    declared = read_own_columns(tables[names.OWN_COLUMNS]) if names.OWN_COLUMNS in tables else {}
    if own_columns := fmea.read_fields(rows, declared):
        document["columns"] = [column.to_document() for column in own_columns]
    if not exported:
        shown = as_it_would_show(_parse(document, fmea, tables))
    if links:
        links.take_edits(shown)
        take_shared_severities(fmea, links.sheet, rows, shown)
        review_effects(links.sheet)
    fmea.take_edits(rows, shown, details.rating_records)
    review_rows(fmea, _parse(document, fmea, tables), rows, shown)
    flatten(cast(StudyDocument, document))


def _parse(document: dict[str, Any], fmea: FmeaSheet, tables: Tables) -> Study:
    """Names a fault's place as a spreadsheet program shows it."""
    try:
        return parse_study(document)
    except InputError as error:
        entry = ENTRY.match(error.place)
        if entry is None:
            raise
        table = fmea.table if entry["list"] == "failure_modes" else tables[names.EFFECTS]
        column = fmea.texts.get(entry["key"]) if table is fmea.table else None
        raise InputError(table.place(table.records[int(entry["index"])], column), error.message) from None


def _open_table(sheet: Sheet, warnings: list[RowWarning]) -> TableReader:
    told = [] if sheet.name == names.EXPORTED else warnings
    return TableReader(sheet, FIRST_HEADERS.get(sheet.name, names.ID), told)


def _open_tables(sheets: list[Sheet], settings: Settings, warnings: list[RowWarning]) -> Tables:
    expected = [*names.OWN_SHEETS, *(name for name in names.FURTHER_SHEETS if name in settings.further_sheets)]
    tables = {names.STUDY: settings.table}
    for sheet in sheets:
        if sheet.name in expected:
            tables[sheet.name] = tables.get(sheet.name) or _open_table(sheet, warnings)
        elif not sheet.name.startswith(names.RESULT_SHEETS_PREFIX) and any(map(any, sheet.rows)):
            warnings.append(
                RowWarning(
                    None, phrase("The sheet %(name)s is not Riskroom's and was not read.", name=quoted(sheet.name))
                )
            )
    for name in expected:
        if name not in tables and name in (names.FMEA, names.EFFECTS):
            raise InputError(
                FILE, phrase("This is a Riskroom workbook, but its sheet “%(name)s” was renamed or deleted.", name=name)
            )
        if name not in tables:
            warnings.append(RowWarning(None, phrase("The sheet %(name)s is missing.", name=quoted(name))))
    return tables
