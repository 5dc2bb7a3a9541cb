"""What the user is told about a file that was filled in."""

from collections import defaultdict
from dataclasses import dataclass

from apps.engine.language import Translatable
from apps.engine.recipes import commas, phrase, with_detail
from apps.spreadsheets.formats.sheet import row_place
from apps.spreadsheets.recognition.cells import listed
from apps.spreadsheets.sources import Cell

MESSAGES = {
    "check": Translatable(
        "These could not be written so that they read as in the project. Check them by hand: %(places)s."
    ),
    "formula_differs": Translatable(
        "These formulas of the file's own give another RPN or priority than Riskroom does: %(places)s."
    ),
    "formula_replaced": Translatable(
        "These formulas no longer gave the project's value, and were replaced by it: %(places)s."
    ),
    "not_calculated": (
        Translatable(
            "Riskroom could not calculate these formulas. They are blank until a spreadsheet program opens the "
            "file: %(places)s."
        )
    ),
    "derived_emptied": (
        Translatable(
            "These followed from ratings that have changed, by a rule that Riskroom does not know, and were "
            "emptied: %(places)s."
        )
    ),
    "no_column": Translatable("The file has no place for these, so they are not in it: %(places)s."),
    "votes_kept": Translatable(
        "The file holds members' own ratings, which stay as they were. The team's values are not in it."
    ),
    "other_scale": Translatable(
        "The project's scale is not the one that the file was read with. Check the file's legend: %(places)s."
    ),
    "undecided": Translatable(
        "These ratings are not decided yet. They show the team's value, rounded, on yellow: %(places)s."
    ),
    "severity_dissent": Translatable(
        "Here one vote is a high severity, which the rounded value hides. Decide these: %(places)s."
    ),
    "rerating_outdated": Translatable(
        "These re-ratings are out of date, and are left out until they are confirmed: %(places)s."
    ),
    "rows_added": Translatable("New rows stand beside their kin: %(places)s."),
    "rows_at_end": (
        Translatable(
            "New rows stand at the end of the sheet, marked in yellow, because %(reason)s. Check that your "
            "totals count them: %(places)s."
        )
    ),
    "rows_emptied": Translatable("Rows that were deleted in the project were emptied, and can be removed: %(places)s."),
    "cells_split": Translatable("Rows that shared a cell now differ, so each has its own: %(places)s."),
    "actions_joined": Translatable("Several actions share one line here, and are numbered: %(places)s."),
    "pivot_tables": Translatable("The file has pivot tables. Refresh them in your spreadsheet program."),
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
        self._places[code][with_detail(place, detail) if detail else place] = None

    def add_row(self, code: str, sheet: str, row: int, detail: str = "") -> None:
        place = row_place(row + 1)
        self.add(code, commas([sheet, place]) if self.names_sheets else place, detail)

    def to_list(self) -> list[Note]:
        """The weightiest first."""
        notes = []
        for code, message in MESSAGES.items():
            if code in self._places:
                places = list(filter(None, self._places[code]))
                notes.append(Note(code, phrase(message, places=listed(places), reason=self.reason), places))
        return notes
