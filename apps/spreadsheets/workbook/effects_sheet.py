"""Reads the Effects sheet."""

import re
from collections.abc import Sequence
from typing import Any

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.recipes import phrase, with_detail
from apps.engine.scales import Factor, Scale
from apps.engine.study import Member
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS
from apps.engine.study.severity import governing_place, group_value
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.details import term_code
from apps.spreadsheets.workbook.shown import figure, is_same
from apps.spreadsheets.workbook.summary import rounded
from apps.spreadsheets.workbook.table_reader import Record, TableReader, lines_of

Effect = dict[str, Any]


class EffectsSheet:
    def __init__(self, table: TableReader, scale: Scale, members: Sequence[Member]) -> None:
        self.table = table
        self.severity = scale.severity
        self.weights = {member.id: member.weight for member in members}
        self.exported_value = table.optional_column(names.EXPORTED_VALUE)
        self.exported_reason = table.optional_column(names.EXPORTED_REASON)
        self.effects: dict[str, Effect] = {}
        self.records: dict[str, Record] = {}
        self._read_texts()
        if self.severity:
            self._read_severities(self.severity, members)

    def _read_texts(self) -> None:
        table = self.table
        required = {"id": table.column(names.ID), "name": table.column(COLUMNS["effect"].label)}
        columns = required | {column.key: table.optional_column(column.label) for column in EFFECT_COLUMNS}
        for record in table.records:
            effect = {key: record[column] for key, column in columns.items() if record[column]}
            for key in required.keys() - effect.keys():
                raise InputError(table.place(record, required[key]), Translatable("An effect needs an ID and a text."))
            if effect["id"] in self.effects:
                raise InputError(
                    table.place(record, required["id"]), phrase("The ID %(id)s is used above.", id=quoted(effect["id"]))
                )
            self.effects[effect["id"]] = effect
            self.records[effect["id"]] = record

    def _read_severities(self, severity: Factor, members: Sequence[Member]) -> None:
        table = self.table
        agreed = table.column(names.agreed_column(severity))
        voices = {member.id: table.column(names.member_key(member, severity)) for member in members}
        reason = table.column(names.reason_column(severity))
        challenged = table.optional_column(names.CHALLENGED)
        codes = {term.code for term in severity.terms}

        def code(record: Record, column: int | None) -> str | None:
            text = record[column]
            return text if not text or text in codes else term_code(table, record, severity, column)

        for identifier, record in self.records.items():
            parts = {
                "ratings": {member: term for member, column in voices.items() if (term := code(record, column))},
                "agreed": code(record, agreed),
                "rationale": record[reason],
                "challenged": table.flag(record, challenged),
            }
            self.effects[identifier] |= {key: part for key, part in parts.items() if part}

    def ids_in(self, text: str) -> list[str]:
        """The ids in a cell, known or not. A comma parts them, unless it is within one."""
        ids: list[str] = []
        for line in [text] if text in self.effects else lines_of(text):
            ids += [line] if line in self.effects else re.split(r"\s*[,;]\s*", line)
        return list(dict.fromkeys(filter(None, ids)))

    def value(self, identifier: str) -> float:
        """The effect's severity as it stands now; NaN without one."""
        effect, severity = self.effects[identifier], self.severity
        if severity is None:
            return group_value([])
        if "agreed" in effect:
            return severity.term(effect["agreed"]).value
        votes = effect.get("ratings", {}).items()
        return group_value((severity.term(term).value, self.weights[member]) for member, term in votes)

    def governing(self, ids: Sequence[str]) -> str:
        return ids[governing_place([self.value(identifier) for identifier in ids])]

    def named(self, identifier: str) -> str:
        return with_detail(identifier, quoted(self.effects[identifier]["name"]))

    def was_rerated(self, identifier: str) -> bool:
        """Whether the severity is no longer the one that was exported."""
        exported = self.records[identifier][self.exported_value]
        return self.exported_value is not None and not is_same(figure(rounded(self.value(identifier))), exported)
