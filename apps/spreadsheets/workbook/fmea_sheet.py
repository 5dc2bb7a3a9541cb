"""Reads the FMEA sheet, and takes over the edits to its derived cells."""

from collections.abc import Collection
from typing import Any

from apps.engine.language import Translatable
from apps.engine.limits import MAX_NAME_LENGTH, MAX_OWN_COLUMNS
from apps.engine.recipes import phrase
from apps.engine.scales import Factor, Scale
from apps.engine.study.columns import COLUMNS
from apps.engine.study.own_columns import OwnColumn
from apps.spreadsheets.recognition.cells import clean, number, quoted
from apps.spreadsheets.recognition.failure_modes import give_ids
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.details import term_code
from apps.spreadsheets.workbook.shown import Shown, is_same
from apps.spreadsheets.workbook.table_reader import Record, TableReader

FailureMode = dict[str, Any]


class FmeaSheet:
    def __init__(self, table: TableReader, scale: Scale) -> None:
        self.table = table
        self.scale = scale
        self.factors = scale.factors
        self.id = table.column(names.ID)
        self.texts = {
            key: table.column(column.label) if column.basic else table.optional_column(column.label)
            for key, column in COLUMNS.items()
        }
        self.ratings = [table.column(names.rating_key(factor)) for factor in self.factors]
        self.severity = None if scale.severity_index is None else self.ratings[scale.severity_index]
        self.after = [table.column(names.after_key(factor)) for factor in self.factors]
        self.rpn, self.rpn_after, self.actions = map(table.column, (names.RPN, names.RPN_AFTER, names.ACTIONS))
        self.mode = table.optional_column(names.MODE_ID)
        self.note = table.optional_column(names.NOTE)
        self.records: dict[str, Record] = {}  # by the row's id

    def read_failure_modes(self, exported_names: dict[str, str]) -> list[FailureMode]:
        columns = self.texts | {"mode": self.mode}
        modes = []
        for record in self.table.records:
            mode: FailureMode = {"id": record[self.id]}
            mode |= {key: text for key, column in columns.items() if (text := record[column])}
            after = zip(self.factors, self.after, strict=True)
            codes = {factor.code: self.term(record, factor, at) for factor, at in after if record[at]}
            if any(codes.values()):
                mode["after"] = {factor: code for factor, code in codes.items() if code}
            modes.append(mode)
        self._give_ids(modes, exported_names)
        self.records = {mode["id"]: record for mode, record in zip(modes, self.table.records, strict=True)}
        return modes

    def _give_ids(self, modes: list[FailureMode], exported_names: dict[str, str]) -> None:
        """Of a row and its copy the unchanged one keeps the id, and no new row gets the id of a deleted one."""
        pairs = sorted(
            zip(modes, self.table.records, strict=True),
            key=lambda pair: exported_names.get(pair[0]["id"], "") != pair[0].get("name"),
        )
        rows = [record.number for _, record in pairs]
        give_ids([mode for mode, _ in pairs], rows, self.table.warnings, reserved=set(exported_names))

    def read_fields(self, modes: list[FailureMode], declared: dict[str, OwnColumn]) -> list[OwnColumn]:
        """Fills in the own columns, and returns them. A column that was added under a header becomes one."""
        places = {own: self._own_place(identifier, own) for identifier, own in declared.items()}
        for column, header in self.table.unused_columns().items():
            is_free = header not in [own.name for own in places] and len(places) < MAX_OWN_COLUMNS
            if is_free and 0 < len(header) <= MAX_NAME_LENGTH:
                places[OwnColumn(header)] = column
                self.table.used.add(column)
                self.table.warn(
                    None, phrase("The column %(header)s was added to the project's own columns.", header=quoted(header))
                )
        for mode, record in zip(modes, self.table.records, strict=True):
            for own, place in places.items():
                if text := record[place]:
                    mode.setdefault("fields", {})[own.name] = own.read(text, self.table.place(record, place))
        return list(places)

    def _own_place(self, identifier: str, own: OwnColumn) -> int | None:
        column = self.table.optional_column(names.own_key(identifier))
        return self.table.column(own.name) if column is None else column

    def take_edits(self, modes: list[FailureMode], shown: dict[str, Shown], ids_with_ratings: Collection[str]) -> None:
        """All but the severity of a row with effects, which is not the row's to decide."""
        blank = Shown([""] * len(self.factors))
        for mode, record in zip(modes, self.table.records, strict=True):
            before = shown.get(mode["id"], blank)
            is_new = mode["id"] not in ids_with_ratings
            if is_new:
                message = phrase(
                    "%(id)s is not on the Ratings sheet, so its ratings count as agreed.", id=quoted(mode["id"])
                )
                self.table.warn(record, message)
            values = blank.values if is_new else before.values
            for factor, column, old in zip(self.factors, self.ratings, values, strict=True):
                is_shared = factor is self.scale.severity and "effect_ids" in mode
                if column is not None and not is_shared and not is_same(record[column], old):
                    self._take_rating(mode, record, factor, column, is_new)
            if self.actions is not None and record[self.actions] != before.actions:
                self._take_actions(mode, record, before.actions)
            derived = [("RPN", self.rpn, before.rpn), ("RPN", self.rpn_after, before.rpn_after)]
            for what, column, old in [*derived, (Translatable("note"), self.note, before.note)]:
                if record[column] and not is_same(record[column], old):
                    message = phrase(
                        "The %(what)s %(value)s was not read: it follows from the ratings.",
                        what=what,
                        value=quoted(record[column]),
                    )
                    self.table.warn(record, message, column=column)

    def _take_rating(self, mode: FailureMode, record: Record, factor: Factor, column: int, is_new: bool) -> None:
        if not record[column]:
            was_agreed = mode.get("agreed", {}).pop(factor.code, None)
            if was_agreed:
                message = phrase("%(name)s was cleared, and is no longer agreed.", name=factor.name)
            else:
                message = phrase(
                    "%(name)s was cleared, and still has the members' ratings on the Ratings sheet.", name=factor.name
                )
            self.table.warn(record, message, column=column)
        elif code := self.term(record, factor, column):
            mode.setdefault("agreed", {})[factor.code] = code
            if not is_new:
                message = phrase(
                    "%(name)s was changed to %(value)s, which is now the agreed rating.",
                    name=factor.name,
                    value=quoted(record[column]),
                )
                self.table.warn(record, message, column=column)

    def term(self, record: Record, factor: Factor, column: int | None) -> str | None:
        """This sheet shows values, so a number is a value before it is a code."""
        value = number(record[column])
        if term := next((term for term in factor.terms if value and abs(term.value - value) < 1e-8), None):
            return term.code
        return term_code(self.table, record, factor, column)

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
                self.table.warn(record, phrase("%(line)s was added as a new action.", line=quoted(line)))
        for line in old:
            if line and line not in new:
                self.table.warn(
                    record,
                    phrase("%(line)s was changed or removed here. Do that on the Actions sheet.", line=quoted(line)),
                )
