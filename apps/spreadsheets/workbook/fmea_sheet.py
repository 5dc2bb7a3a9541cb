"""Reads the FMEA sheet, and takes over the edits to its derived cells."""

import math
from dataclasses import dataclass
from typing import Any

from apps.engine.scales import Factor, Scale
from apps.spreadsheets.recognition.cells import clean, number, quoted
from apps.spreadsheets.recognition.failure_modes import UNNAMED, give_ids
from apps.spreadsheets.recognition.terms import named_terms
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.summary import Summary
from apps.spreadsheets.workbook.table_reader import Record, TableReader

FailureMode = dict[str, Any]


@dataclass(frozen=True)
class Shown:
    """What a row's derived cells held before any edit."""

    values: list[str]
    rpn: str = ""
    rpn_after: str = ""
    actions: str = ""

    @classmethod
    def of(cls, summary: Summary) -> "Shown":
        rpn, rpn_after, *values = (str(value or "") for value in (summary.rpn, summary.rpn_after, *summary.values))
        return cls(values, rpn, rpn_after, summary.actions)


def read_exported(table: TableReader, scale: Scale) -> tuple[dict[str, Shown], dict[str, str]]:
    """By id: what was shown, and the failure mode's name."""
    identifier, name = table.column(names.ID), table.column(names.NAME)
    others = [table.column(text) for text in (names.RPN, names.RPN_AFTER, names.ACTIONS)]
    values = [table.column(names.rating_key(factor)) for factor in scale.factors]
    shown = {
        record[identifier]: Shown([record[column] for column in values], *(record[column] for column in others))
        for record in table.records
    }
    return shown, {record[identifier]: record[name] for record in table.records}


class FmeaSheet:
    def __init__(self, table: TableReader, scale: Scale) -> None:
        self.table = table
        self.factors = scale.factors
        self.ratings = [table.column(names.rating_key(factor)) for factor in self.factors]
        self.after = [table.column(names.after_key(factor)) for factor in self.factors]
        self.rpn, self.rpn_after, self.actions = map(table.column, (names.RPN, names.RPN_AFTER, names.ACTIONS))

    def read_failure_modes(self, exported_names: dict[str, str]) -> list[FailureMode]:
        columns = {key: self.table.column(text) for key, text in names.TEXT_COLUMNS.items()}
        id_column = self.table.column(names.ID)
        modes = []
        for record in self.table.records:
            mode: FailureMode = {"id": record[id_column]}
            mode |= {key: text for key, column in columns.items() if (text := record[column])}
            if "name" not in mode:
                mode["name"] = UNNAMED
                self.table.warn(record, f"No failure mode is named; it is called {quoted(UNNAMED)}.")
            after = zip(self.factors, self.after, strict=True)
            codes = {factor.code: self._term(record, factor, record[at]) for factor, at in after if record[at]}
            if any(codes.values()):
                mode["after"] = {factor: code for factor, code in codes.items() if code}
            modes.append(mode)
        self._give_ids(modes, exported_names)
        return modes

    def _give_ids(self, modes: list[FailureMode], exported_names: dict[str, str]) -> None:
        """Of a row and its copy the unchanged one keeps the id, and no new row gets the id of a deleted one."""
        pairs = sorted(
            zip(modes, self.table.records, strict=True),
            key=lambda pair: exported_names.get(pair[0]["id"]) != pair[0]["name"],
        )
        rows = [record.number for _, record in pairs]
        give_ids([mode for mode, _ in pairs], rows, self.table.warnings, reserved=set(exported_names))

    def take_edits(self, modes: list[FailureMode], shown: dict[str, Shown], ids_with_ratings: set[str]) -> None:
        blank = Shown([""] * len(self.factors))
        for mode, record in zip(modes, self.table.records, strict=True):
            before = shown.get(mode["id"], blank)
            if mode["id"] not in ids_with_ratings:
                self.table.warn(
                    record, f"{quoted(mode['id'])} is not on the Ratings sheet, so its ratings count as agreed."
                )
            values = before.values if mode["id"] in ids_with_ratings else blank.values
            for factor, column, old in zip(self.factors, self.ratings, values, strict=True):
                if column is not None and not _same(record[column], old):
                    self._take_rating(mode, record, factor, record[column], is_new=values is blank.values)
            if self.actions is not None and record[self.actions] != before.actions:
                self._take_actions(mode, record, before.actions)
            for column, old in ((self.rpn, before.rpn), (self.rpn_after, before.rpn_after)):
                if record[column] and not _same(record[column], old):
                    self.table.warn(
                        record, f"The RPN {quoted(record[column])} was not read: it follows from the ratings."
                    )

    def _take_rating(self, mode: FailureMode, record: Record, factor: Factor, text: str, is_new: bool) -> None:
        if not text:
            was_agreed = mode.get("agreed", {}).pop(factor.code, None)
            outcome = "is no longer agreed" if was_agreed else "still has the members' ratings on the Ratings sheet"
            self.table.warn(record, f"{factor.name} was cleared, and {outcome}.")
        elif code := self._term(record, factor, text):
            mode.setdefault("agreed", {})[factor.code] = code
            if not is_new:
                self.table.warn(record, f"{factor.name} was changed to {quoted(text)}, which is now the agreed rating.")

    def _term(self, record: Record, factor: Factor, text: str) -> str | None:
        """This sheet shows values, so a number is a value before it is a code."""
        value = number(text)
        if term := next((term for term in factor.terms if value and abs(term.value - value) < 1e-8), None):
            return term.code
        index = named_terms(factor, [text]).get(text)
        if index is None:
            self.table.warn(record, f"{quoted(text)} is not a rating of {factor.name}, and was not read.")
            return None
        return factor.terms[index].code

    def _take_actions(self, mode: FailureMode, record: Record, exported: str) -> None:
        old, new = ([clean(line) for line in text.splitlines()] for text in (exported, record[self.actions]))
        for line in new:
            if line and line not in old:
                action = {
                    "title": line,
                    "kind": "prevention",
                    "owner": "",
                    "due": None,
                    "status": "open",
                    "evidence": "",
                }
                mode.setdefault("actions", []).append(action)
                self.table.warn(record, f"{quoted(line)} was added as a new action.")
        for line in old:
            if line and line not in new:
                self.table.warn(record, f"{quoted(line)} was changed or removed here. Do that on the Actions sheet.")


def _same(text: str, old: str) -> bool:
    return text == old or math.isclose(number(text) or math.nan, number(old) or math.nan)
