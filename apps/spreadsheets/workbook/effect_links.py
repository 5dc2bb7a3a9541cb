"""Links the rows to their effects, and takes over the edits to the effects' texts on the FMEA sheet."""

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.engine.study import Member
from apps.engine.study.flat import joined
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.effects_sheet import EffectsSheet
from apps.spreadsheets.workbook.fmea_sheet import FailureMode, FmeaSheet
from apps.spreadsheets.workbook.shown import EFFECT_TEXTS, Shown, figure, is_same
from apps.spreadsheets.workbook.summary import rounded
from apps.spreadsheets.workbook.table_reader import Record, TableReader

# A row's key, and the effect's for the same text.
EFFECT_KEYS = {column.key: "name" if column.key == "effect" else column.key for column in EFFECT_TEXTS}


class EffectLinks:
    def __init__(self, fmea: FmeaSheet, sheet: EffectsSheet, rows: list[FailureMode]) -> None:
        self.fmea = fmea
        self.sheet = sheet
        self.rows = rows
        self.column = fmea.table.optional_column(names.EFFECT_IDS)

    def link(self) -> None:
        """Gives the rows their ids, and leaves the texts to the effects."""
        for row in self.rows:
            record = self.fmea.records[row["id"]]
            ids = self.sheet.ids_in(record[self.column])
            for unknown in (id for id in ids if id not in self.sheet.effects):
                place = self.fmea.table.place(record, self.column)
                raise InputError(
                    place, phrase("The sheet “Effects” has no effect with the ID %(unknown)s.", unknown=quoted(unknown))
                )
            if ids:
                row["effect_ids"] = ids
                for key in EFFECT_KEYS:
                    row.pop(key, None)

    def drop_own_severities(self, ratings: TableReader, records: dict[str, Record]) -> None:
        """A row with effects has no severity of its own, whatever the Ratings sheet gives it."""
        severity = self.sheet.severity
        if severity is None:
            return
        for row in (row for row in self.rows if "effect_ids" in row):
            parts = {names.member_key(Member(id), severity): votes for id, votes in row.get("ratings", {}).items()}
            parts[names.agreed_column(severity)] = row.get("agreed", {})
            parts[names.reason_column(severity)] = row.get("rationale", {})
            row.pop("challenged", None)
            for key, part in parts.items():
                if text := part.pop(severity.code, None):
                    message = phrase(
                        "%(value)s was not read: this row takes its severity from the Effects sheet.",
                        value=quoted(text),
                    )
                    ratings.warn(records[row["id"]], message, column=ratings.optional_column(key))

    def take_edits(self, shown: dict[str, Shown]) -> None:
        self._take_renamings(shown)
        of_modes = {row["mode"]: row["effect_ids"] for row in self.rows if "mode" in row and "effect_ids" in row}
        for row in self.rows:
            before = shown.get(row["id"])
            if before is None:
                self._settle_new(row, of_modes.get(row.get("mode"), []))
            elif "effect_ids" in row:
                self._settle_linked(row, before)
            elif former := [id for id in self.sheet.ids_in(before.effect_ids) if id in self.sheet.effects]:
                self._unlink(row, former, self.column, Translatable("The row names no effects any more"))

    def _edits(self, row: FailureMode, before: Shown | None) -> dict[str, str]:
        """The row's texts that say neither what they did, nor what its effects do."""
        record = self.fmea.records[row["id"]]
        edits = {}
        for key, derived in self._derived(row["effect_ids"]).items():
            column = self.fmea.texts[key]
            if column is not None and record[column] not in (derived, before.effect_texts[key] if before else ""):
                edits[key] = record[column]
        return edits

    def _derived(self, ids: list[str]) -> dict[str, str]:
        effects = [self.sheet.effects[id] for id in ids]
        return {key: joined(effect.get(own, "") for effect in effects) for key, own in EFFECT_KEYS.items()}

    def _take_renamings(self, shown: dict[str, Shown]) -> None:
        """A text that was changed alike on every row that has just this effect is the effect's."""
        served: dict[str, list[FailureMode]] = {}
        for row in self.rows:
            if len(row.get("effect_ids", ())) == 1 and row["id"] in shown:
                served.setdefault(row["effect_ids"][0], []).append(row)
        for identifier, rows in served.items():
            first, *others = [self._edits(row, shown[row["id"]]) for row in rows]
            for key, text in first.items():
                if (text or key != "effect") and all(edits.get(key) == text for edits in others):
                    message = phrase(
                        "This changes the effect %(effect)s, wherever it is used.", effect=self.sheet.named(identifier)
                    )
                    self._warn(rows[0], self.fmea.texts[key], message)
                    self.sheet.effects[identifier][EFFECT_KEYS[key]] = text

    def _settle_linked(self, row: FailureMode, before: Shown) -> None:
        ids = row["effect_ids"]
        edits = self._edits(row, before)
        if edits and len(ids) == 1:
            reason = phrase("This differs from the effect %(effect)s", effect=self.sheet.named(ids[0]))
            self._unlink(row, ids, self.fmea.texts[next(iter(edits))], reason)
            return
        for key, text in edits.items():
            message = phrase(
                "%(value)s was not read: the row has several effects. Edit them on the Effects sheet.",
                value=quoted(text, 200),
            )
            self._warn(row, self.fmea.texts[key], message)
        if set(ids) != set(self.sheet.ids_in(before.effect_ids)):
            effects = quoted(self._derived(ids)["effect"], 200)
            former = quoted(before.effect_texts["effect"], 200)
            message = phrase(
                "The row's effects are now %(effects)s, in place of %(former)s. It takes its severity from them.",
                effects=effects,
                former=former,
            )
            self._warn(row, self.column, message)

    def _settle_new(self, row: FailureMode, of_mode: list[str]) -> None:
        """A new row is often a copy, ids and all. What can be read in it stands, and it changes no other row."""
        record = self.fmea.records[row["id"]]
        column = self.fmea.severity
        if of_mode and not record[column] and not any(key in row for key in EFFECT_KEYS):
            row.setdefault("effect_ids", list(of_mode))
        if "effect_ids" not in row:
            return
        ids = row["effect_ids"]
        severity = figure(rounded(self.sheet.value(self.sheet.governing(ids))))
        reason = Translatable("This differs from the effects that the new row names")
        if record[column] and not is_same(record[column], severity):
            self._unlink(row, [], column, reason)
        elif edits := self._edits(row, None):
            self._unlink(row, ids, self.fmea.texts[next(iter(edits))], reason)

    def _unlink(self, row: FailureMode, ids: list[str], column: int | None, reason: str) -> None:
        """The row keeps what it shows, and the severity of the effects `ids`, as its own."""
        record = self.fmea.records[row["id"]]
        row.pop("effect_ids", None)
        row |= {key: text for key in EFFECT_KEYS if (text := record[self.fmea.texts[key]])}
        self._warn(row, column, phrase("%(reason)s, so the row's effect and severity are now its own.", reason=reason))
        if self.sheet.severity is None or not ids:
            return
        code = self.sheet.severity.code
        effect = self.sheet.effects[self.sheet.governing(ids)]
        for member, term in effect.get("ratings", {}).items():
            row.setdefault("ratings", {}).setdefault(member, {}).setdefault(code, term)
        for key in ("agreed", "rationale"):
            if key in effect:
                row.setdefault(key, {}).setdefault(code, effect[key])
        if effect.get("challenged"):
            row["challenged"] = True

    def _warn(self, row: FailureMode, column: int | None, message: str) -> None:
        self.fmea.table.warn(self.fmea.records[row["id"]], message, column=column)
