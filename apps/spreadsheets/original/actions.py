"""Finds a line for each of a row's actions, and writes them. Those of one line share owner, dates and status."""

from collections import defaultdict
from dataclasses import dataclass, field

from apps.engine.language import Translatable
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.pairing import pair_texts
from apps.spreadsheets.original.texts import as_date, replace_text
from apps.spreadsheets.original.values import ACTION_DETAILS, same
from apps.spreadsheets.original.wishes import Wishes
from apps.spreadsheets.sources import Cell, Place, RowSource, SheetSource, Sources

ActionTexts = dict[str, str]

TITLE_ROLES = {"prevention": "action", "detection": "detection_action"}
STATUS_WORDS = {"open": "Open", "in_progress": "In progress", "done": "Completed", "dropped": "Not implemented"}
DATES = ("due", "completed")
DETAIL_LABELS = {
    "owner": Translatable("Owner of an action"),
    "due": Translatable("Due date of an action"),
    "status": Translatable("Status of an action"),
    "evidence": Translatable("Evidence of an action"),
    "completed": Translatable("Completion date of an action"),
}


@dataclass
class Line:
    """A line of the sheet, with its actions before and after, by the column of their titles."""

    row: int | None  # None until it is made
    old: dict[int, list[ActionTexts]] = field(default_factory=lambda: defaultdict(list))
    new: dict[int, list[ActionTexts]] = field(default_factory=lambda: defaultdict(list))

    def has_room(self, action: ActionTexts, column: int) -> bool:
        others = _all(self.new)
        is_free = len(self.new.get(column, ())) < max(len(self.old.get(column, ())), 1)
        return is_free and all(same(other[key], action[key]) for other in others for key in ACTION_DETAILS)


def title_columns(sheet: SheetSource, kind: str) -> list[int]:
    """Where there is no column for its kind, an action takes the other's."""
    others = [column for role in TITLE_ROLES.values() for column in sheet.columns.get(role, ())]
    return sheet.columns.get(TITLE_ROLES[kind]) or others


def arrange(
    sheet: SheetSource, source: RowSource | None, old: list[ActionTexts], new: list[ActionTexts], *, may_grow: bool
) -> list[Line]:
    """An action stays where it was if it can. `source` is None for a new row."""
    titles = [places["title"].cell for places in source.actions] if source else []
    first = source.places.get("action") or source.places.get("detection_action") if source else None
    rows = sorted({cell.row for cell in titles} | {place.cell.row for place in (first or [])[:1]})
    lines = {row: Line(row) for row in rows}
    for cell, action in zip(titles, old, strict=False):
        lines[cell.row].old[cell.column].append(action)
    result = list(lines.values()) or [Line(None)]
    pairs = pair_texts([action["title"] for action in old[: len(titles)]], [action["title"] for action in new])
    homeless = [action for index, action in enumerate(new) if index not in pairs]
    for index, old_index in sorted(pairs.items(), key=lambda pair: pair[1]):
        action, cell = new[index], titles[old_index]
        if action["kind"] == old[old_index]["kind"] and lines[cell.row].has_room(action, cell.column):
            lines[cell.row].new[cell.column].append(action)
        else:
            homeless.append(action)
    for action in homeless:
        _house(action, result, title_columns(sheet, action["kind"]), may_grow)
    return result


def _house(action: ActionTexts, lines: list[Line], columns: list[int], may_grow: bool) -> None:
    for line in lines:
        for column in columns:
            if not line.new.get(column) and line.has_room(action, column):
                line.new[column].append(action)
                return
    if may_grow:
        lines.append(Line(None))
    lines[-1].new[columns[0]].append(action)


def _all(by_column: dict[int, list[ActionTexts]]) -> list[ActionTexts]:
    return [action for _column, actions in sorted(by_column.items()) for action in actions]


class ActionWriter:
    def __init__(self, wishes: Wishes, sources: Sources, notes: Notes) -> None:
        self.wishes = wishes
        self.sheets = sources.sheets
        # A file may have several words for one status. "Open" says less than "Decision pending" does.
        used = {place.text for source in sources.rows.values() for place in source.places.get("status", ())}
        plain = {status: word for status, word in STATUS_WORDS.items() if word in used}
        self.statuses = STATUS_WORDS | sources.statuses | plain
        self.notes = notes

    def write(self, name: str, row: int, line: Line) -> None:
        sheet = self.sheets[name]
        # The classic form has one column for the owner and the due date.
        shares_due = bool(sheet.columns.get("owner")) and not sheet.columns.get("due")
        old, new = _all(line.old), _all(line.new)
        is_numbered = any(not same(action[key], new[0][key]) for action in new for key in ACTION_DETAILS)
        is_numbered |= any(len(actions) > max(len(line.old[column]), 1) for column, actions in line.new.items())
        for column in sorted(line.old.keys() | line.new.keys()):
            titles = [
                self._numbered(action, new, "title") if is_numbered else action["title"] for action in line.new[column]
            ]
            self._write_titles(self._place(Cell(name, row, column)), line.old[column], titles)
        if is_numbered:
            self.notes.add_row("actions_joined", name, row)
        for key in ACTION_DETAILS:
            before, after = self._detail(old, key), self._detail(new, key)
            if same(before, after):
                continue
            if columns := sheet.columns.get(key):
                self._write_detail([self._place(Cell(name, row, column)) for column in columns], key, before, after)
            elif not (key == "due" and shares_due) and after and after != self.statuses["open"]:
                self.notes.add("no_column", DETAIL_LABELS[key])
        if shares_due and self._detail(old, "due") != self._detail(new, "due"):
            owner = self._place(Cell(name, row, sheet.columns["owner"][0]))
            self.wishes.write(owner, ", ".join(filter(None, (self._detail(new, "owner"), self._detail(new, "due")))))

    def _place(self, cell: Cell) -> Place:
        place = Place(cell, cell, self.wishes.workbook.text(cell))
        if cell not in self.wishes.holders:
            self.wishes.register(place, "free")
        return place

    def _write_titles(self, place: Place, old: list[ActionTexts], titles: list[str]) -> None:
        if old and len(old) == len(titles):
            for action, title in zip(old, titles, strict=True):
                replace_text(self.wishes, place, action["title"], title)
        elif old or titles:
            self.wishes.write(place, "\n".join(titles))

    def _write_detail(self, places: list[Place], key: str, before: str, after: str) -> None:
        if key in DATES or not after:
            self.wishes.write(places[0], as_date(after))
        else:
            replace_text(self.wishes, places[0], before, after)
        for further in places[1:]:
            self.wishes.write(further, "")

    def _detail(self, actions: list[ActionTexts], key: str) -> str:
        if len({action[key] for action in actions}) > 1:
            return "\n".join(self._numbered(action, actions, key) for action in actions if action[key])
        return self._text(actions[0], key) if actions else ""

    def _numbered(self, action: ActionTexts, actions: list[ActionTexts], key: str) -> str:
        return f"{actions.index(action) + 1}. {self._text(action, key)}"

    def _text(self, action: ActionTexts, key: str) -> str:
        return self.statuses[action[key]] if key == "status" else action[key]
