"""Gathers the lines of a worksheet into rows: one for each cause, with the lines that only go on from it."""

from collections.abc import Iterable
from itertools import groupby

from apps.engine.fields import FOLDER_NAMES
from apps.engine.language import Translatable
from apps.engine.limits import MAX_ID_LENGTH, MAX_LEVELS, MAX_TEXT_LENGTH
from apps.engine.recipes import lowered, phrase
from apps.engine.study.columns import COLUMNS, MODE_COLUMNS, OUTLINE_COLUMNS
from apps.engine.study.items import path_of
from apps.spreadsheets.formats.xlsx import UNCALCULATED
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.actions import ActionReader
from apps.spreadsheets.recognition.cells import is_dash, quoted, rpn_number
from apps.spreadsheets.recognition.drafts import Draft, line_text
from apps.spreadsheets.recognition.effects import EffectReader
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.ratings import RatingReader
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.team import FailureMode, Members, Team
from apps.spreadsheets.recognition.worksheet import Worksheet

UNNAMED = "(unnamed)"


class FailureModeReader:
    def __init__(self, worksheet: Worksheet, scale: RatingScale, members: Members) -> None:
        self.worksheet = worksheet
        columns = worksheet.columns
        self.ratings = RatingReader(worksheet, scale)
        self.actions = ActionReader(worksheet)
        self.effects = EffectReader(worksheet, scale)
        self.team = Team(worksheet.rows, columns, members, worksheet.warnings) if columns.all("member") else None
        # Members rate rows, so in their sheets an effect is a text like any other.
        self.keys = [
            key for key, column in COLUMNS.items() if columns.all(key) and (self.team or column.level != "effect")
        ]
        self.names = columns.all("name")
        self.levels = columns.all("item", "function")
        self.defining = [*columns.all("name", "cause", "member"), *self.effects.others]
        self.rationales = {code: at for code, at in columns.factors("rationale").items() if code in scale.scale.codes}
        if not self.team:
            self.rationales.pop(self.effects.code, None)
        self.drafts: list[Draft] = []
        self.by_content: dict[int, Draft] = {}

    def read(self) -> list[Draft]:
        current = None
        for row in self.worksheet.rows:
            if self._begins_a_row(row, current):
                current = self._begin(row)
            elif current is None or (any(map(row.own, self.levels)) and not self._is_in_merge(row)):
                current = None
                self._take_heading(row)
                continue
            else:
                current.lines.append(row)
            self._take_line(current, row)
        if not self.team:
            for _, causes in groupby(self.drafts, key=lambda draft: draft.mode or draft):
                self.effects.read(list(causes))
        self.ratings.check_rpns(self.drafts)
        return self.drafts

    def _begins_a_row(self, row: Row, current: Draft | None) -> bool:
        """A further effect with its severity does so only where the sheet ranks or numbers it by itself."""
        if any(map(row.own, self.defining)):
            return True
        if self.effects.severity is None or not row.own(self.effects.severity):
            return False
        if current is None or self.team or not any(map(row.own, self.effects.names)):
            return True
        has_rpn = self.effects.rpn is not None and bool(rpn_number(row.own(self.effects.rpn)))
        has_id = self._id(row) not in ("", current.content["id"])
        return has_rpn or has_id or not self._has_same_mode(row, current)

    def _is_in_merge(self, row: Row) -> bool:
        merges = self.worksheet.merges
        holders = ((row.holder(column) - 1, column) for column in self.defining if column in row.inherited)
        return any(holder in merges and merges[holder].bottom >= row.number - 1 for holder in holders)

    def _id(self, row: Row) -> str:
        return line_text(self.worksheet, row, "id")

    def _has_same_mode(self, row: Row, draft: Draft) -> bool:
        """Whether the line takes its failure mode from that row, and has the same item and function too."""
        if any(map(row.own, self.names)) or not draft.text("name"):
            return False
        return all(line_text(self.worksheet, row, column.key) == draft.text(column.key) for column in MODE_COLUMNS)

    def _begin(self, row: Row) -> Draft:
        draft = Draft(self.worksheet, [row], {"id": self._id(row)})
        if self.team:
            return self._begin_for_member(draft, self.team)
        if self.drafts and self._has_same_mode(row, self.drafts[-1]):
            draft.mode = self.drafts[-1].mode or self.drafts[-1]
        if ratings := self.ratings.initial(row):
            draft.content["agreed"] = ratings
        return self._add(draft)

    def _begin_for_member(self, draft: Draft, team: Team) -> Draft:
        row = draft.lines[0]
        texts = {key: text for key in self.keys if (text := line_text(self.worksheet, row, key))}
        draft.content |= texts
        content = team.same_failure_mode(draft.content, any(map(row.own, self.names)))
        if content is draft.content:
            self.by_content[id(content)] = self._add(draft)
        else:
            content.update(texts | content)
            draft = self.by_content[id(content)]
            draft.lines.append(row)
        ratings = self.ratings.initial(row)
        self.ratings.name_gaps(row, ratings)
        team.add_ratings(content, row, ratings)
        return draft

    def _add(self, draft: Draft) -> Draft:
        row = draft.lines[0]
        name = line_text(self.worksheet, row, "name")
        if self.drafts and name and not any(map(row.own, self.names)) and not self._is_in_merge(row):
            self._doubt_carried_name(row, name)
        self.drafts.append(draft)
        return draft

    def _doubt_carried_name(self, row: Row, name: str) -> None:
        for part in ("item", "function"):
            own = line_text(self.worksheet, row, part)
            if own and self.drafts[-1].text(part).casefold() not in ("", own.casefold()):
                message = phrase(
                    "The new %(part)s %(own)s names no failure mode, so it got %(name)s from the row above.",
                    part=lowered(COLUMNS[part].label),
                    own=quoted(own),
                    name=quoted(name),
                )
                self.worksheet.warn(row, message)
                return

    def _take_heading(self, row: Row) -> None:
        """A function that nobody has analysed yet is still part of the structure."""
        texts = {column.key: line_text(self.worksheet, row, column.key)[:MAX_TEXT_LENGTH] for column in OUTLINE_COLUMNS}
        if texts["function"] and len(path_of(texts["item"])) < MAX_LEVELS:
            self.worksheet.outline.append({key: text for key, text in texts.items() if text})
            self.worksheet.warn(
                row,
                phrase(
                    "%(function)s has no failure mode, and is kept in the structure.",
                    function=quoted(texts["function"]),
                ),
            )
            return
        opening = next((cell for column in range(len(row.cells)) if (cell := row.own(column))), "")
        message = phrase("Left out: %(opening)s is a heading or a note, with no failure mode.", opening=quoted(opening))
        self.worksheet.warn(row, message, left_out=True)

    def _take_line(self, draft: Draft, row: Row) -> None:
        for key in self.keys:
            text = line_text(self.worksheet, row, key)
            is_repeated = bool(self.team) and text.casefold() == draft.text(key).casefold()
            if not is_repeated and not (key == "name" and draft.text(key)):
                draft.add_text(key, text)
        for column, name in self.worksheet.own_names.items():
            if not is_dash(row.cells[column]):
                draft.add_field(name, self.worksheet.table.shown(row, column))
        if UNCALCULATED in row.cells:
            self._name_formulas(row)
        self.actions.read(draft, row)
        self.ratings.keep_decimals(draft, row)
        if after := self.ratings.after(row):
            earlier = draft.content.get("after", {})
            if any(earlier.get(code, term) != term for code, term in after.items()):
                self.worksheet.warn(row, Translatable("These after-action ratings replace those of a row above."))
            draft.content["after"] = earlier | after
        for code, column in self.rationales.items():
            if row.cells[column]:
                draft.content.setdefault("rationale", {}).setdefault(code, row.cells[column][:MAX_TEXT_LENGTH])

    def _name_formulas(self, row: Row) -> None:
        texts = self.worksheet.columns.all("id", "action", "detection_action", *COLUMNS)
        for column in [*texts, *self.worksheet.own_names]:
            if row.own(column) == UNCALCULATED:
                subject = phrase("The text in column %(column)s", column=self.worksheet.table.describe(column))
                self.worksheet.warn(row, self.ratings.scale.fault(subject, UNCALCULATED))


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
            old, given = quoted(own), quoted(new, MAX_ID_LENGTH)
            if len(own) <= MAX_ID_LENGTH:
                message = phrase("The id %(old)s is used above, so this row is %(given)s.", old=old, given=given)
            else:
                message = phrase("The id %(old)s is too long, so this row is %(given)s.", old=old, given=given)
            warnings.append(RowWarning(row, message))
