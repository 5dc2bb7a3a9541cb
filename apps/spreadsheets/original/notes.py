"""What the user is told about a file that was filled in."""

from collections import defaultdict
from dataclasses import dataclass

from apps.spreadsheets.recognition.cells import listed
from apps.spreadsheets.sources import Cell

MESSAGES = {
    "check": "These could not be written so that they read as in the project. Check them by hand: {places}.",
    "formula_differs": "These formulas of the file's own give another RPN or priority than Riskroom does: {places}.",
    "formula_replaced": "These formulas no longer gave the project's value, and were replaced by it: {places}.",
    "not_calculated": (
        "Riskroom could not calculate these formulas. They are blank until a spreadsheet program opens the file: "
        "{places}."
    ),
    "derived_emptied": (
        "These followed from ratings that have changed, by a rule that Riskroom does not know, and were emptied: "
        "{places}."
    ),
    "no_column": "The file has no place for these, so they are not in it: {places}.",
    "votes_kept": "The file holds members' own ratings, which stay as they were. The team's values are not in it.",
    "other_scale": "The project's scale is not the one that the file was read with. Check the file's legend: {places}.",
    "undecided": "These ratings are not decided yet. They show the team's value, rounded, on yellow: {places}.",
    "severity_dissent": "Here one vote is a high severity, which the rounded value hides. Decide these: {places}.",
    "rerating_outdated": "These re-ratings are out of date, and are left out until they are confirmed: {places}.",
    "rows_added": "New rows stand beside their kin: {places}.",
    "rows_at_end": (
        "New rows stand at the end of the sheet, marked in yellow, because {reason}. Check that your totals count "
        "them: {places}."
    ),
    "rows_emptied": "Rows that were deleted in the project were emptied, and can be removed: {places}.",
    "cells_split": "Rows that shared a cell now differ, so each has its own: {places}.",
    "actions_joined": "Several actions share one line here, and are numbered: {places}.",
    "pivot_tables": "The file has pivot tables. Refresh them in your spreadsheet program.",
}


@dataclass(frozen=True)
class Note:
    code: str
    message: str
    places: list[str]


class Notes:
    def __init__(self, names_sheets: bool) -> None:
        self.names_sheets = names_sheets
        self.reason = ""
        """Why new rows could not be put beside their kin."""
        self._places: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, code: str, place: Cell | str = "", detail: str = "") -> None:
        if isinstance(place, Cell):
            place = f"{place.sheet.strip()}!{place.address}" if self.names_sheets else place.address
        self._places[code][f"{place} ({detail})" if detail else place] = None

    def add_row(self, code: str, sheet: str, row: int, detail: str = "") -> None:
        self.add(code, f"{sheet}, row {row + 1}" if self.names_sheets else f"row {row + 1}", detail)

    def to_list(self) -> list[Note]:
        """The weightiest first."""
        notes = []
        for code, message in MESSAGES.items():
            if code in self._places:
                places = list(filter(None, self._places[code]))
                notes.append(Note(code, message.format(places=listed(places), reason=self.reason), places))
        return notes
