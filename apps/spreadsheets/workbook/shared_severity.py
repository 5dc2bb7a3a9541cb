"""A severity that was edited on a row with effects goes to the effect that it belongs to."""

from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.engine.recipes import in_turn, phrase
from apps.engine.scales import Factor
from apps.spreadsheets.recognition.cells import listed, quoted
from apps.spreadsheets.workbook.effects_sheet import EffectsSheet
from apps.spreadsheets.workbook.fmea_sheet import FailureMode, FmeaSheet
from apps.spreadsheets.workbook.shown import Shown, figure, is_same
from apps.spreadsheets.workbook.summary import rounded
from apps.spreadsheets.workbook.table_reader import Record, cell_name


@dataclass(frozen=True)
class Edit:
    row: FailureMode
    record: Record
    effect: str
    code: str  # empty where the cell was cleared


def take_shared_severities(
    fmea: FmeaSheet, sheet: EffectsSheet, rows: list[FailureMode], shown: dict[str, Shown]
) -> None:
    if sheet.severity and fmea.severity is not None:
        SharedSeverity(fmea, sheet, sheet.severity, fmea.severity).take_edits(rows, shown)


class SharedSeverity:
    def __init__(self, fmea: FmeaSheet, sheet: EffectsSheet, severity: Factor, column: int) -> None:
        self.fmea = fmea
        self.sheet = sheet
        self.severity = severity
        self.column = column

    def take_edits(self, rows: list[FailureMode], shown: dict[str, Shown]) -> None:
        rows = [row for row in rows if "effect_ids" in row]
        edits = [edit for row in rows if row["id"] in shown and (edit := self._edit(row, shown[row["id"]]))]
        if not edits:
            return
        before = {row["id"]: self._value(row) for row in rows}
        firsts = self._first_of_each_effect(edits)
        for edit in firsts.values():
            effect = self.sheet.effects[edit.effect]
            effect.pop("agreed", None)
            effect |= {"agreed": edit.code} if edit.code else {}
        for edit in edits:
            self._refuse_if_overruled(edit)
        followers: dict[str, list[FailureMode]] = {identifier: [] for identifier in firsts}
        for row in rows:
            if self._value(row) != before[row["id"]]:
                for identifier in followers.keys() & row["effect_ids"]:
                    followers[identifier].append(row)
        for edit in firsts.values():
            self._tell(edit, [row for row in followers[edit.effect] if row is not edit.row], before)

    def _edit(self, row: FailureMode, before: Shown) -> Edit | None:
        record = self.fmea.records[row["id"]]
        text = record[self.column]
        if is_same(text, before.values[self.fmea.factors.index(self.severity)]):
            return None
        code = self.fmea.term(record, self.severity, self.column) if text else ""
        return None if code is None else Edit(row, record, self.sheet.governing(row["effect_ids"]), code)

    def _value(self, row: FailureMode) -> str:
        return figure(rounded(self.sheet.value(self.sheet.governing(row["effect_ids"]))))

    def _first_of_each_effect(self, edits: list[Edit]) -> dict[str, Edit]:
        firsts: dict[str, Edit] = {}
        for edit in edits:
            first = firsts.setdefault(edit.effect, edit)
            effect = self.sheet.named(edit.effect)
            if first.code != edit.code:
                cell, value = cell_name(first.record, self.column), quoted(first.record[self.column])
                message = phrase(
                    "This severity is that of the effect %(effect)s, for which cell %(cell)s says %(value)s. Give one.",
                    effect=effect,
                    cell=cell,
                    value=value,
                )
                raise self._error(edit, message)
            if self.sheet.was_rerated(edit.effect) and not is_same(edit.record[self.column], self._value(edit.row)):
                other = self.sheet.table.place(self.sheet.records[edit.effect])
                raise self._error(
                    edit,
                    phrase(
                        "The effect %(effect)s was also rated anew in %(other)s. Keep one of the changes.",
                        effect=effect,
                        other=other,
                    ),
                )
        return firsts

    def _refuse_if_overruled(self, edit: Edit) -> None:
        governing = self.sheet.governing(edit.row["effect_ids"])
        if edit.code and self.sheet.value(governing) != self.severity.term(edit.code).value:
            other = self.sheet.table.place(self.sheet.records[governing])
            raise self._error(
                edit,
                phrase(
                    "The severity cannot be %(value)s: the row also has the effect %(effect)s, rated "
                    "%(rating)s. Rate that in %(other)s.",
                    value=quoted(edit.record[self.column]),
                    effect=self.sheet.named(governing),
                    rating=_plain(self._value(edit.row)),
                    other=other,
                ),
            )

    def _tell(self, edit: Edit, followers: list[FailureMode], before: dict[str, str]) -> None:
        effect = self.sheet.named(edit.effect)
        if edit.code:
            message = phrase(
                "%(value)s is now the agreed severity of the effect %(effect)s.",
                value=quoted(edit.record[self.column]),
                effect=effect,
            )
        else:
            message = phrase(
                "The severity was cleared, so the effect %(effect)s has no agreed one. Its votes still count.",
                effect=effect,
            )
        changes = [
            phrase(
                "%(row)s (%(old)s to %(new)s)",
                row=row["id"],
                old=_plain(before[row["id"]]),
                new=_plain(self._value(row)),
            )
            for row in followers
        ]
        if changes:
            message = in_turn(message, phrase("That also changes %(changes)s.", changes=listed(changes)))
        self.fmea.table.warn(edit.record, message, column=self.column)

    def _error(self, edit: Edit, message: str) -> InputError:
        return InputError(self.fmea.table.place(edit.record, self.column), message)


def _plain(value: str) -> str:
    return value.removesuffix(".0") or "unrated"
