"""Reads the sheets that describe the study, its scale and its team."""

import re
from typing import Any

from apps.engine.fields import tidy
from apps.engine.scales import PRESETS, Scale, parse_scale
from apps.engine.study import FORMAT, VERSION, parse_study
from apps.engine.weights import parse_comparisons, parse_importance, parse_weight
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.table_reader import Record, TableReader

FLAGS = {"yes": True, "true": True, "no": False, "false": False, "": False}
COMPARISON = re.compile(r"(.+?) ?: ?(.+?) ?= ?([^=]+)")


def read_settings(table: TableReader, scale_table: TableReader | None) -> tuple[dict[str, Any], Scale]:
    """A study file without members and failure modes, and its scale."""
    setting, value = table.column(names.SETTING), table.column(names.VALUE)
    records: dict[str, Record] = {}
    for record in table.records:
        if records.setdefault(record[setting].casefold(), record) is not record:
            table.warn(record, f"Left out: {quoted(record[setting])} is given above.", left_out=True)

    def take(name: str) -> str:
        record = records.pop(name.casefold(), None)
        return record[value] if record else ""

    given = {key: take(name) for key, name in names.SETTINGS.items()}
    if scale_table:
        scale = _read_scale(scale_table, given["scale"], given["top"])
    else:
        scale = parse_scale(given["scale"], "sheet “Study”, without the sheet “Scale”")
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    document |= {key: given[key] for key in ("title", "description", "kind")}
    document |= {
        "anonymous": FLAGS.get(given["anonymous"].casefold(), given["anonymous"]),
        "scale": scale.to_document(),
    }
    if weights := {factor.code: text for factor in scale.factors if (text := take(names.weight_setting(factor)))}:
        with table.blaming(None):
            document["factor_weights"] = {code: _weight(text, f"Weight of {code}") for code, text in weights.items()}
    if any(rules := [take(name) for name in names.RULE_SETTINGS]):
        document["mamdani_rules"] = [[line.split() for line in text.splitlines()] for text in rules]
    for record in records.values():
        table.warn(record, f"Left out: {quoted(record[setting])} is not a setting.", left_out=True)
    with table.blaming(None):
        study = parse_study(document | {"failure_modes": []})
    return document | ({"mamdani_rules": study.mamdani_rules} if study.mamdani_rules else {}), scale


def _read_scale(table: TableReader, name: str, top: str) -> Scale:
    factor_columns = {key: table.column(text) for key, text in names.FACTOR_COLUMNS.items()}
    term_columns = {key: table.column(text) for key, text in names.TERM_COLUMNS.items()}
    fuzzy_columns = [table.column(text) for text in names.FUZZY_COLUMNS]
    factors: dict[str, dict[str, Any]] = {}
    code = ""
    for record in table.records:
        code = record[factor_columns["code"]] or code
        factor = factors.setdefault(code, {"terms": []})
        for key, column in factor_columns.items():
            if record[column] and factor.setdefault(key, record[column]) != record[column]:
                table.warn(record, f"{quoted(record[column])} was not read: the factor's first row says otherwise.")
        term = {key: record[column] for key, column in term_columns.items()}
        factor["terms"].append(term | {"fuzzy": [record[column] for column in fuzzy_columns if record[column]]})
    with table.blaming(None):
        scale = parse_scale({"name": name, "top": top, "factors": list(factors.values())})
    if PRESETS.get(name, scale) != scale:
        table.warn(None, f"It differs from the preset {name}, so the study has this sheet's scale as its own.")
    return scale


def read_members(table: TableReader, scale: Scale) -> list[dict[str, Any]]:
    columns = {key: table.column(text) for key, text in names.MEMBER_COLUMNS.items()}
    importance_columns = {factor.code: table.column(names.importance_column(factor)) for factor in scale.factors}
    comparisons_column = table.column(names.COMPARISONS)
    members = []
    for record in table.records:
        member: dict[str, Any] = {key: record[column] for key, column in columns.items() if record[column]}
        member.setdefault("id", member.get("name", ""))
        importance = {code: record[column] for code, column in importance_columns.items() if record[column]}
        with table.blaming(record):
            member["weight"] = _weight(member.get("weight", "1"), "Weight")
            if importance:
                member["importance"] = parse_importance(importance, scale, "Importance")
            if comparisons := _comparisons(record, comparisons_column):
                member["comparisons"] = parse_comparisons(comparisons, scale, names.COMPARISONS)
        members.append(member)
    return members


def _weight(text: str, place: str) -> float:
    return tidy(parse_weight(text.replace(",", "."), place))


def _comparisons(record: Record, column: int | None) -> list[Any]:
    """A line that is no comparison is passed on as it is, for the engine to refuse."""
    lines = [line.strip()[:100] for line in re.split(r"[\n;]", record[column]) if line.strip()]
    return [list(match.groups()) if (match := COMPARISON.fullmatch(line)) else line for line in lines]
