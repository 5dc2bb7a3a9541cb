"""Writes the sheets that describe the study, its scale and its team."""

from typing import Any

from apps.engine.study import Study
from apps.engine.study.columns import OUTLINE_COLUMNS
from apps.engine.study.own_columns import COLUMN_KINDS, DEFAULT_CLASSES, header_label
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.cell_values import code_cell, one_a_line
from apps.spreadsheets.workbook.table_writer import Heading, TableWriter

UNKNOWN_CRITERIA = "The ratings came without their criteria. The wording here is not what the team rated by."


def write_team(writer: TableWriter, study: Study) -> None:
    factors = study.scale.factors
    headings = [
        *(Heading(text, 10 if key == "weight" else 22, key == "weight") for key, text in names.MEMBER_COLUMNS.items()),
        *(Heading(names.importance_column(factor), 16, is_number=True) for factor in factors),
        Heading(names.COMPARISONS, 24),
    ]
    rows = (
        [
            *(getattr(member, key) for key in names.MEMBER_COLUMNS),
            *(member.importance.get(factor.code) for factor in factors),
            "\n".join(f"{first} : {second} = {ratio}" for first, second, ratio in member.comparisons),
        ]
        for member in study.members
    )
    note = "Importance is VL, L, M, H or VH. “S : O = 3” says that S matters three times as much as O."
    writer.add_sheet(names.TEAM, "Team", [note], headings, rows)


def write_scale(writer: TableWriter, study: Study) -> None:
    headings = [
        *map(Heading, names.FACTOR_COLUMNS.values(), (9, 14, 30)),
        *map(Heading, names.TERM_COLUMNS.values(), (9, 26, 70, 9), (True, False, False, True)),
        *(Heading(text, 9, is_number=True) for text in names.FUZZY_COLUMNS),
    ]
    rows = (
        [
            factor.code,
            *((factor.name, factor.question) if term is factor.terms[0] else (None, None)),
            *(code_cell(term.code), term.label, term.criterion, term.value, *term.fuzzy),
        ]
        for factor in study.scale.factors
        for term in factor.terms
    )
    notes = ["Higher is always worse."]
    if not study.criteria_known:
        notes.append(UNKNOWN_CRITERIA)
    writer.add_sheet(names.SCALE, "Scale", notes, headings, rows)


def write_settings(writer: TableWriter, study: Study) -> None:
    anonymous = "yes" if study.anonymous else "no"
    values = [names.FORMAT, study.title, study.description, study.kind, anonymous, study.scale.name, study.scale.top]
    settings: dict[str, Any] = dict(zip(names.SETTINGS.values(), values, strict=True))
    given = study.factor_weights or {}
    weights = {names.weight_setting(factor): given.get(factor.code) for factor in study.scale.factors}
    settings |= weights
    for setting, table in zip(names.RULE_SETTINGS, study.mamdani_rules or (), strict=False):
        settings[setting] = "\n".join(" ".join(map(str, line)) for line in table)
    settings |= _later_settings(study)
    headings = [Heading(names.SETTING, 28), Heading(names.VALUE, 90), Heading(names.EXPORTED_VALUE, 20, is_hidden=True)]
    rows = ([setting, value, weights.get(setting)] for setting, value in settings.items())
    writer.add_sheet(names.STUDY, "Study", ["Give a weight for every factor, or for none."], headings, rows)


def _later_settings(study: Study) -> dict[str, str]:
    """Only those that the study uses."""
    values = {
        "weights_from": study.weights_from,
        "method": study.method,
        "criteria_known": "" if study.criteria_known else "no",
        "sheets": ", ".join(_further_sheets(study)),
    }
    settings = {names.LATER_SETTINGS[key]: value for key, value in values.items() if value}
    if study.classes != DEFAULT_CLASSES:
        settings[names.LATER_SETTINGS["classes"]] = one_a_line(study.classes)
    if study.matrix_zones and study.scale.severity:
        for term, zones in zip(study.scale.severity.terms, study.matrix_zones, strict=True):
            settings[names.zone_setting(term)] = " ".join(zones)
    return settings


def _further_sheets(study: Study) -> list[str]:
    parts = (study.effects, study.header, study.outline, study.columns, study.waivers)
    return [name for name, part in zip(names.FURTHER_SHEETS, parts, strict=True) if part]


def write_header(writer: TableWriter, study: Study) -> None:
    rows = ([header_label(key), text] for key, text in study.header.items())
    headings = [Heading(names.FIELD, 28), Heading(names.VALUE, 90)]
    writer.add_sheet(names.HEADER, "Header", ["What stands at the top of the form."], headings, rows)


def write_outline(writer: TableWriter, study: Study) -> None:
    headings = [Heading(column.label, 12 if column.key == "step" else 40) for column in OUTLINE_COLUMNS]
    rows = ([entry.get(column.key) for column in OUTLINE_COLUMNS] for entry in study.outline)
    note = "The items and functions in their order, with those that have no failure mode yet."
    writer.add_sheet(names.OUTLINE, "Outline", [note], headings, rows)


def write_own_columns(writer: TableWriter, study: Study) -> None:
    headings = [Heading(names.ID, 9), *map(Heading, names.OWN_COLUMN_COLUMNS.values(), (32, 12, 40))]
    rows = (
        [names.own_column_id(index), column.name, column.kind, one_a_line(column.choices)]
        for index, column in enumerate(study.columns)
    )
    note = f"The project's own columns on the FMEA sheet. Kind: {', '.join(COLUMN_KINDS)}. A choice takes a line."
    writer.add_sheet(names.OWN_COLUMNS, "Own columns", [note], headings, rows)
