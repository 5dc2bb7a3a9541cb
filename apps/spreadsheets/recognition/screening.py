"""Sorts out the rows that are no failure modes: guidance, headings, repeated headers, signatures, shifted rows."""

import re
from collections import Counter
from dataclasses import dataclass, field

from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.spreadsheets.layout import DERIVED_ROLES, OWN, RowWarning
from apps.spreadsheets.recognition.cells import clean, is_placeholder, number, quoted, rating_number
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.header import SURE_SCORE, names_columns, score_names
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_words import word_level
from apps.spreadsheets.recognition.shifts import ShiftDetector
from apps.spreadsheets.recognition.table import Row, Table
from apps.spreadsheets.recognition.vocabulary import phrases, squash, words

GUIDANCE_ROWS = 3
LEGEND_TAGS = {"S", "O", "D", "probability", "scale"}
CLOSINGS = phrases("closing")
OPENINGS = phrases("guidance")
RANGE = re.compile(r"\(?1 ?(?:-|–|to|\.\.+) ?\d+\)?", re.IGNORECASE)
LEGEND_ENTRY = re.compile(r"(?<![\w.])(?:\d{1,2}|[A-Z]{1,3}) ?= ?\w", re.IGNORECASE)


@dataclass
class Screened:
    rows: list[Row] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)
    """Rows left out that may still explain the scale."""
    warnings: list[RowWarning] = field(default_factory=list)

    def leave_out(self, row: Row, reason: str) -> None:
        self.warnings.append(RowWarning(row.number, phrase("Left out: %(reason)s.", reason=reason), left_out=True))


def screen_rows(table: Table, columns: Columns) -> Screened:
    screened = Screened()
    screen = _Screen(table, columns)
    other_header = None
    shifted: set[int] = set()
    for position, row in enumerate(filter(screen.is_used, table.rows)):
        if screen.repeats_header(row):
            other_header = None
            screened.leave_out(row, Translatable("it repeats the header"))
        elif screen.is_other_header(row):
            other_header = row.number
            screened.notes.append(row)
            screened.leave_out(row, Translatable("it is the header of another table, with other columns"))
        elif other_header:
            screened.notes.append(row)
            screened.leave_out(
                row,
                phrase("it belongs to the other table that begins in row %(other_header)s", other_header=other_header),
            )
        elif screen.is_legend(row):
            screened.notes.append(row)
            screened.leave_out(row, Translatable("it is a line of a legend"))
        elif reason := screen.note_kind(row, position):
            screened.notes.append(row)
            screened.leave_out(row, reason)
        elif evidence := screen.shifts.evidence(row):
            shifted.add(row.number)
            screened.leave_out(row, phrase("its cells look shifted, since %(evidence)s", evidence=evidence))
        elif any(row.inherited.get(column) in shifted for column in screen.ratings):
            screened.leave_out(row, Translatable("its ratings are merged with those of a row that looks shifted"))
        else:
            screened.rows.append(row)
    return screened


class _Screen:
    def __init__(self, table: Table, columns: Columns) -> None:
        self.shifts = ShiftDetector(table, columns)
        self.ratings = list(columns.ratings.values())
        self.names = columns.all("name")
        self.content = [column for column, role in columns.roles.items() if role not in ("id", OWN, *DERIVED_ROLES)]
        self.texts = columns.all("id", "item", "function", "name", "effect", "cause")
        known = [column for column, role in columns.roles.items() if role != OWN]
        self.first = min(known)
        self.end = max(known) + 1
        self.own = {column: Counter(row.cells[column] for row in table.rows) for column in columns.all(OWN)}
        self.header_lines = [[squash(clean(cell)) for cell in table.sheet.rows[row]] for row in table.header.rows]

    def is_used(self, row: Row) -> bool:
        """Spare rows of a form hold only a running number, and zeros or errors from formulas."""
        cells = [row.own(column) for column in self.content]
        if any(cell and cell != "0" and not cell.startswith("#") and not is_placeholder(cell) for cell in cells):
            return True
        if any(counts[row.own(column)] == 1 and squash(row.own(column)) for column, counts in self.own.items()):
            return True
        others = (row.own(column) for column in range(self.first + 1) if column not in self.content)
        return any(len(words(cell)) > 1 or len(squash(cell)) > 4 for cell in others if not is_placeholder(cell))

    def repeats_header(self, row: Row) -> bool:
        if self._is_rated(row):
            return False
        cells = {column: squash(cell) for column, cell in enumerate(row.cells[: self.end]) if cell}
        return len(cells) > 1 and any(
            all(line[column : column + 1] == [cell] for column, cell in cells.items()) for line in self.header_lines
        )

    def is_other_header(self, row: Row) -> bool:
        if self._is_rated(row) or not any(len(row.cells[column]) for column in self.ratings):
            return False
        cells = row.cells[: self.end]
        # Letters alone may as well be ratings.
        is_worded = any(len(cell) > 2 and (meaning(cell).factor or meaning(cell).has("mode")) for cell in cells)
        return is_worded and names_columns(cells, 0.7) and score_names([cells]) >= SURE_SCORE

    def is_legend(self, row: Row) -> bool:
        """A line such as "2 | Minor", or the heading "Rating scale" or "Severity | Meaning" above it."""
        if self._is_rated(row):
            return False
        filled = [(column, cell) for column, cell in enumerate(row.cells[: self.end]) if cell]
        if not filled or filled[0][0] in self.ratings:
            return False
        (first, opening), rest = filled[0], filled[1:]
        if number(opening) is None:
            named = meaning(opening[:30])
            is_heading = named.known_share == 1 and bool(named.factor or named.has("scale"))
            return is_heading and set(named.tags) <= LEGEND_TAGS and not any(row.cells[at] for at in self.ratings)
        if not rest or (rest[0][0] in self.ratings and first not in self.names):
            return False
        return any(word_level(code, rest[0][1].partition(":")[0]) for code in "SOD")

    def note_kind(self, row: Row, position: int) -> str:
        if position < GUIDANCE_ROWS and self._numbers_the_columns(row):
            return Translatable("it numbers the columns")
        if position < GUIDANCE_ROWS and self._is_guidance(row):
            return Translatable("it explains the columns")
        filled = [cell for column in range(self.end) if (cell := row.own(column))]
        opening = filled[0] if filled else ""
        is_rated = self._is_rated(row)
        named_too = is_rated and sum(bool(row.own(column)) for column in self.texts) > 1
        label = opening if is_rated else re.split("[:：]", opening)[0]
        if len(opening) < 60 and not named_too and squash(label) in CLOSINGS:
            return phrase("%(opening)s is a total or a signature", opening=quoted(opening))
        if is_rated:
            return ""
        if opening.endswith((":", "：")) or (LEGEND_ENTRY.search(opening[:200]) and len(filled) < 4):
            return phrase("%(opening)s is a note", opening=quoted(opening))
        is_named = any(row.own(column) for column in self.names)
        goes_on = any(map(row.own, self.content)) or any(row.own(column) for column in self.own if column > self.first)
        if len(filled) == 1 and (row.spans_columns if is_named else not goes_on):
            return phrase("%(opening)s is a heading or a note", opening=quoted(opening))
        return ""

    def _is_rated(self, row: Row) -> bool:
        return any(rating_number(row.cells[column]) is not None for column in self.ratings)

    def _numbers_the_columns(self, row: Row) -> bool:
        numbers = [number(cell.strip("()")) for cell in row.cells[: self.end] if cell]
        known = [value for value in numbers if value is not None]
        return len(known) == len(numbers) > 3 and known == sorted(set(known))

    def _is_guidance(self, row: Row) -> bool:
        ratings = [row.cells[column] for column in self.ratings]
        if (
            sum(bool(RANGE.fullmatch(cell)) or (cell.endswith(("?", "？", "؟")) and len(cell) > 9) for cell in ratings)
            > 1
        ):
            return True
        texts = [row.cells[column] for column in self.texts if row.cells[column]]
        asking = sum(text.endswith(("?", "？", "؟")) for text in texts)
        prompting = sum(map(_is_prompt, texts))
        is_top = all(cell == "10" for cell in ratings) or not self._is_rated(row)
        return asking > max(len(texts) / 2, 1) or (is_top and prompting >= max(len(texts) / 2, 1))


def _is_prompt(text: str) -> bool:
    opening = words(text[:30])
    starts = {"".join(opening[:1]), "".join(opening[:2]), "" if text.isascii() else text[:2]}
    return text.endswith(("?", "？", "؟")) or text[0] + text[-1] in ("<>", "[]", "()") or bool(starts & OPENINGS)
