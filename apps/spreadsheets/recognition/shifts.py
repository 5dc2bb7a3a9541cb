"""Notices rows whose cells have slid sideways, as after a stray or missing separator in CSV."""

import math

from apps.engine.language import Figure, Translatable
from apps.engine.recipes import phrase
from apps.spreadsheets.layout import OWN
from apps.spreadsheets.recognition.cells import is_placeholder, number, rating_number, rpn_number
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.content import EMPTY, NUMBERS, TEXT, column_content
from apps.spreadsheets.recognition.table import Row, Table

OFFSETS = (-1, 1, -2, 2)
TEXT_ROLES = ("name", "effect", "cause", "prevention_controls", "detection_controls", "action", "detection_action")
HIGHEST_RATING = 10


class ShiftDetector:
    """Judges by values, since saving a file in a spreadsheet program pads its rows to one length."""

    def __init__(self, table: Table, columns: Columns) -> None:
        self.table = table
        self.ratings = sorted(columns.ratings.values())
        self.rpn = columns.one("rpn")
        self.end = max((column + 1 for column, stack in enumerate(table.header.stacks) if stack), default=table.width)
        self.header_length = max((len(table.sheet.rows[row]) for row in table.header.rows), default=table.width)
        numeric = [*self.ratings, *columns.all("rpn")]
        self.texts = [column for column in range(self.end) if self._holds_text(column, columns)]
        self.neighbours = [column for column in self.texts if column - 1 in numeric or column + 1 in numeric]
        overflow = table.samples[self.end] if self.end < table.width else []
        self.overflow_is_rare = len(overflow) <= max(1, max(map(len, table.samples), default=0) / 2)

    def evidence(self, row: Row) -> str:
        """Why the row looks shifted, or nothing."""
        if not self.ratings or self._adds_up(row, 0):
            return ""
        # A sheet with merges was never CSV, so it takes the RPN to show that cells were pasted in the wrong place.
        if self.table.sheet.merges and self._is_filled(row):
            return self._adds_up_elsewhere(row)
        return self._overflow(row) or self._number_among_texts(row) or self._adds_up_elsewhere(row)

    def _holds_text(self, column: int, columns: Columns) -> bool:
        values = self.table.samples[column]
        if columns.roles.get(column) in TEXT_ROLES:
            return any(number(value) is None for value in values)
        if columns.roles.get(column, OWN) not in (OWN, "item", "function") or column_content(values) in (
            NUMBERS,
            EMPTY,
        ):
            return False
        return column_content(values) == TEXT and sum(map(len, values)) > 6 * len(values)

    def _adds_up(self, row: Row, offset: int) -> bool:
        if self.rpn is None or len(self.ratings) < 2:
            return False
        if not all(0 <= column + offset < len(row.cells) for column in (*self.ratings, self.rpn)):
            return False
        product = math.prod(rating_number(row.cells[column + offset]) or 0 for column in self.ratings)
        return product > 0 and product == rpn_number(row.cells[self.rpn + offset])

    def _is_filled(self, row: Row) -> bool:
        """Whether no text stands where a rating belongs."""
        texts = (row.cells[column] for column in self.ratings)
        return all(is_placeholder(text) or rating_number(text) is not None for text in texts)

    def _is_complete(self, row: Row) -> bool:
        return all(rating_number(row.cells[column]) is not None for column in self.ratings)

    def _overflow(self, row: Row) -> str:
        beyond = [cell for cell in row.cells[self.end :] if cell]
        if not beyond:
            return ""
        ends_in_number = number(beyond[-1]) is not None
        if row.length > self.header_length and (ends_in_number or not self._is_complete(row)):
            return phrase(
                "it has %(length)s cells and the header %(header_length)s",
                length=row.length,
                header_length=self.header_length,
            )
        if ends_in_number and row.cells[self.end] and self.overflow_is_rare:
            return phrase("the number %(value)s stands right of the last header", value=beyond[-1])
        return ""

    def _number_among_texts(self, row: Row) -> str:
        is_complete = self._is_complete(row)
        for column in self.neighbours if is_complete else self.texts:
            value = number(row.cells[column])
            # A larger number may be an error code or a part number, unless an RPN could have slid there.
            could_be_rpn = column in self.neighbours and (column - 1 == self.rpn or not is_complete)
            if value and (value <= HIGHEST_RATING or could_be_rpn):
                return phrase(
                    "the number %(value)s stands among the texts of column %(column)s",
                    value=Figure(f"{value:g}"),
                    column=self.table.describe(column),
                )
        return ""

    def _adds_up_elsewhere(self, row: Row) -> str:
        if self.rpn is None or (self._is_complete(row) and is_placeholder(row.cells[self.rpn])):
            return ""
        offset = next((offset for offset in OFFSETS if self._adds_up(row, offset)), 0)
        if offset > 0:
            return Translatable("its ratings and RPN fit together further right")
        return Translatable("its ratings and RPN fit together further left") if offset else ""
