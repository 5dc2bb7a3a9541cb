"""Reads the sheets that describe the study, its scale and its team."""

import re
from typing import Any

from apps.engine.errors import InputError
from apps.engine.fields import Ignored, tidy
from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.engine.scales import PRESETS, Scale, parse_scale
from apps.engine.study import FORMAT, VERSION, parse_study
from apps.engine.study.columns import OUTLINE_COLUMNS
from apps.engine.study.own_columns import OwnColumn, OwnColumns, parse_header, parse_own_column
from apps.engine.study.structure import parse_outline
from apps.engine.weights import parse_comparisons, parse_importance, parse_weight
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.table_reader import FLAGS, Record, TableReader, lines_of

COMPARISON = re.compile(r"(.+?) ?: ?(.+?) ?= ?([^=]+)")


class Settings:
    """The Study sheet. Each setting is taken once, so that what remains is known to be none."""

    def __init__(self, table: TableReader) -> None:
        self.table = table
        self.setting = table.column(names.SETTING)
        self.value = table.column(names.VALUE)
        self.exported = table.optional_column(names.EXPORTED_VALUE)
        self.records: dict[str, Record] = {}
        for record in table.records:
            if self.records.setdefault(record[self.setting].casefold(), record) is not record:
                table.warn(
                    record,
                    phrase("Left out: %(value)s is given above.", value=quoted(record[self.setting])),
                    left_out=True,
                )
        self.further_sheets = self._take(names.LATER_SETTINGS["sheets"]).replace(",", " ").split()

    def read(self, scale_table: TableReader | None) -> tuple[dict[str, Any], Scale]:
        """A study file without members and failure modes, and its scale."""
        given = {key: self._take(name) for key, name in names.SETTINGS.items()}
        if scale_table:
            scale = _read_scale(scale_table, given["scale"], given["top"])
        else:
            scale = parse_scale(given["scale"], Translatable("sheet “Study”, without the sheet “Scale”"))
        document: dict[str, Any] = {"format": FORMAT, "version": VERSION}
        document |= {key: given[key] for key in ("title", "description", "kind")}
        document["anonymous"] = FLAGS.get(given["anonymous"].casefold(), given["anonymous"])
        document["scale"] = scale.to_document()
        document |= self._weights(scale)
        document |= self._later_settings(scale)
        if any(rules := [self._take(name) for name in names.RULE_SETTINGS]):
            document["mamdani_rules"] = [[line.split() for line in text.splitlines()] for text in rules]
        for record in self.records.values():
            self.table.warn(
                record,
                phrase("Left out: %(value)s is not a setting.", value=quoted(record[self.setting])),
                left_out=True,
            )
        with self.table.blaming(None):
            study = parse_study(document | {"failure_modes": []})
        return document | ({"mamdani_rules": study.mamdani_rules} if study.mamdani_rules else {}), scale

    def _take(self, name: str) -> str:
        record = self.records.pop(name.casefold(), None)
        return record[self.value] if record else ""

    def _was_edited(self, name: str) -> bool:
        record = self.records.get(name.casefold())
        return record is not None and self.exported is not None and record[self.value] != record[self.exported]

    def _weights(self, scale: Scale) -> dict[str, Any]:
        settings = {factor.code: names.weight_setting(factor) for factor in scale.factors}
        were_typed = any(map(self._was_edited, settings.values()))
        texts = {code: text for code, name in settings.items() if (text := self._take(name))}
        with self.table.blaming(None):
            weights = {code: _weight(text, settings[code]) for code, text in texts.items()}
        source = self._take(names.LATER_SETTINGS["weights_from"])
        if weights and were_typed and source.casefold() != "facilitator":
            source = "facilitator"
            self.table.warn(
                None, Translatable("The factor weights were changed, so they count, and not the team's answers.")
            )
        return {key: value for key, value in (("factor_weights", weights), ("weights_from", source)) if value}

    def _later_settings(self, scale: Scale) -> dict[str, Any]:
        document: dict[str, Any] = {}
        if method := self._take(names.LATER_SETTINGS["method"]):
            document["method"] = method
        if known := self._take(names.LATER_SETTINGS["criteria_known"]):
            document["criteria_known"] = FLAGS.get(known.casefold(), known)
        if (classes := names.LATER_SETTINGS["classes"]).casefold() in self.records:
            document["classes"] = lines_of(self._take(classes))
        severities = scale.severity.terms if scale.severity else ()
        if any(zones := [self._take(names.zone_setting(term)).split() for term in severities]):
            document["matrix_zones"] = zones
        return document


def read_header(table: TableReader) -> dict[str, str]:
    field, value = table.column(names.FIELD), table.column(names.VALUE)
    header = {}
    for record in table.records:
        if not record[field] or record[field] in header:
            raise InputError(
                table.place(record, field), Translatable("Each field of the header needs a name of its own.")
            )
        header[record[field]] = record[value]
    with table.blaming(None):
        return parse_header(header, "")


def read_outline(table: TableReader) -> list[dict[str, str]]:
    columns = {column.key: table.column(column.label) for column in OUTLINE_COLUMNS}
    entries: list[dict[str, str]] = []
    for record in table.records:
        try:
            entries += parse_outline([{key: record[column] for key, column in columns.items()}], Ignored())
        except InputError as error:
            raise InputError(table.place(record), error.message) from None
    return entries


def read_own_columns(table: TableReader) -> dict[str, OwnColumn]:
    """By the id that ends the column's header on the FMEA sheet."""
    id_column = table.column(names.ID)
    columns = {key: table.column(text) for key, text in names.OWN_COLUMN_COLUMNS.items()}
    known = OwnColumns(None)
    by_id = {}
    for record in table.records:
        given: dict[str, Any] = {key: record[column] for key, column in columns.items()}
        with table.blaming(record):
            own = parse_own_column(given | {"choices": lines_of(given["choices"])}, "")
            known.add(own, "")
        identifier = record[id_column] or own.name
        if identifier in by_id:
            raise InputError(
                table.place(record, id_column),
                phrase("The ID %(id)s is used above.", id=quoted(identifier)),
            )
        by_id[identifier] = own
    return by_id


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
                table.warn(
                    record,
                    phrase(
                        "%(value)s was not read: the factor's first row says otherwise.", value=quoted(record[column])
                    ),
                )
        term = {key: record[column] for key, column in term_columns.items()}
        factor["terms"].append(term | {"fuzzy": [record[column] for column in fuzzy_columns if record[column]]})
    with table.blaming(None):
        scale = parse_scale({"name": name, "top": top, "factors": list(factors.values())})
    if PRESETS.get(name, scale) != scale:
        table.warn(
            None,
            phrase("It differs from the preset %(name)s, so the study has this sheet's scale as its own.", name=name),
        )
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
