"""Turns the rows of a worksheet into the failure modes and members of a study file."""

from collections.abc import Iterable
from typing import Any

from apps.engine.fields import FOLDER_NAMES
from apps.engine.limits import MAX_ID_LENGTH, MAX_TEXT_LENGTH
from apps.spreadsheets.layout import TEXT_ROLES, RowWarning
from apps.spreadsheets.recognition.actions import ActionReader
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.ratings import RatingReader
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.team import FailureMode, Team
from apps.spreadsheets.recognition.texts import TextReader

UNNAMED = "(unnamed)"


class FailureModeReader:
    def __init__(self, rows: list[Row], columns: Columns, scale: RatingScale, warnings: list[RowWarning]) -> None:
        self.rows = rows
        self.columns = columns
        self.warnings = warnings
        self.texts = TextReader(columns)
        self.ratings = RatingReader(columns, scale, warnings)
        self.actions = ActionReader(rows, columns, warnings)
        self.team = Team(rows, columns, warnings) if columns.all("member") else None
        self.id_column = columns.one("id")
        self.defining = [*columns.all("name", "cause", "member"), *columns.ratings.values()]
        self.levels = columns.all("item", "function")
        self.rationales = {code: at for code, at in columns.factors("rationale").items() if code in scale.scale.codes}
        self.modes: list[FailureMode] = []
        self.first_rows: list[int] = []

    def read(self) -> dict[str, Any]:
        current = None
        for row in self.rows:
            texts = self.texts.read(row)
            if any(map(row.own, self.defining)):
                current = self._add(row, texts)
            elif current is None or (any(map(row.own, self.levels)) and not row.inherited & set(self.defining)):
                current = None
                self._leave_out(row)
            else:
                self._continue(current, row, texts)
        give_ids(self.modes, self.first_rows, self.warnings)
        members = {"members": list(self.team.members.values())} if self.team else {}
        return members | {"failure_modes": self.modes}

    def _leave_out(self, row: Row) -> None:
        opening = next(cell for cell in row.cells if cell)
        message = f"Left out: {quoted(opening)} is a heading or a note, with no failure mode."
        self.warnings.append(RowWarning(row.number, message, left_out=True))

    def _add(self, row: Row, texts: dict[str, str]) -> FailureMode:
        new: FailureMode = {
            "id": "" if self.id_column is None else row.cells[self.id_column],
            **self._shortened(row, texts),
        }
        mode = self.team.same_failure_mode(new, any(map(row.own, self.texts.names))) if self.team else new
        if mode is new:
            self._doubt_carried_name(mode, row)
            self.modes.append(mode)
            self.first_rows.append(row.number)
        if "name" not in mode:
            mode["name"] = mode.get("cause") or mode.get("effect") or UNNAMED
            self.warnings.append(
                RowWarning(row.number, f"No failure mode is named; it is called {quoted(mode['name'])}.")
            )
        ratings = self.ratings.initial(row)
        if self.team:
            mode.update({part: text for part, text in new.items() if part not in mode})
            self.team.add_ratings(mode, row, ratings)
        elif ratings:
            mode["agreed"] = ratings
        self._add_follow_up(mode, row)
        return mode

    def _doubt_carried_name(self, mode: FailureMode, row: Row) -> None:
        if not self.modes or "name" not in mode or any(row.cells[column] for column in self.texts.names):
            return
        above = self.modes[-1]
        for part in ("item", "function"):
            if part in mode and part in above and mode[part].casefold() != above[part].casefold():
                message = f"The new {part} {quoted(mode[part])} names no failure mode, so it got {quoted(mode['name'])}"
                self.warnings.append(RowWarning(row.number, f"{message} from the row above."))
                return

    def _continue(self, mode: FailureMode, row: Row, texts: dict[str, str]) -> None:
        """A row with no failure mode, cause or rating of its own adds to the one above."""
        for role, text in texts.items():
            if role != "name" and text not in mode.get(role, ""):
                mode |= self._shortened(row, {role: f"{mode[role]}; {text}" if role in mode else text})
        self._add_follow_up(mode, row)

    def _add_follow_up(self, mode: FailureMode, row: Row) -> None:
        for action in self.actions.read(row):
            if action not in mode.setdefault("actions", [])[-10:]:
                mode["actions"].append(action)
        if after := self.ratings.after(row):
            if any(mode.setdefault("after", {}).setdefault(code, term) != term for code, term in after.items()):
                self.warnings.append(RowWarning(row.number, "These after-action ratings replace those of a row above."))
            mode["after"] |= after
        for code, column in self.rationales.items():
            if row.cells[column]:
                mode.setdefault("rationale", {}).setdefault(code, row.cells[column][:MAX_TEXT_LENGTH])

    def _shortened(self, row: Row, texts: dict[str, str]) -> dict[str, str]:
        for role, text in texts.items():
            if len(text) > MAX_TEXT_LENGTH:
                texts[role] = text[:MAX_TEXT_LENGTH]
                message = f"{TEXT_ROLES[role]} was cut to {MAX_TEXT_LENGTH:,} characters."
                self.warnings.append(RowWarning(row.number, message))
        return texts


def give_ids(
    modes: list[FailureMode], rows: list[int], warnings: list[RowWarning], reserved: Iterable[str] = ()
) -> None:
    """New ids count failure modes, not rows, so that blank rows and titles change nothing."""
    written = {*reserved, *(mode["id"] for mode in modes)}
    used: set[str] = set()
    suffixes: dict[str, int] = {}
    for position, (mode, row) in enumerate(zip(modes, rows, strict=True), 1):
        own = "" if mode["id"] in FOLDER_NAMES else mode["id"]
        if own and own not in used and len(own) <= MAX_ID_LENGTH:
            used.add(own)
            continue
        new = stem = own[: MAX_ID_LENGTH - 8] or f"FM{position}"
        while new in used or new in written:
            suffixes[stem] = suffixes.get(stem, 1) + 1
            new = f"{stem}-{suffixes[stem]}"
        mode["id"] = new
        used.add(new)
        if own:
            fault = "is used above" if len(own) <= MAX_ID_LENGTH else "is too long"
            warnings.append(
                RowWarning(row, f"The id {quoted(own)} {fault}, so this row is {quoted(new, MAX_ID_LENGTH)}.")
            )
