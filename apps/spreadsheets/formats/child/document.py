"""Lays out a document's tables as sheets, each named after the heading above it."""

from apps.spreadsheets import limits
from apps.spreadsheets.formats.sheet import Merge, Sheet, check_extent, check_sheet_count, too_much_text

LONGEST_NAME = 80
MOST_NOTES = 200


class Document:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.heading = ""
        self.notes: list[str] = []
        self.cells = 0
        self.characters = 0

    def add_text(self, text: str, is_heading: bool) -> None:
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        self.notes += lines
        if is_heading and lines:
            self.heading = " ".join(" ".join(lines).split())[:LONGEST_NAME]

    def start_table(self) -> "Grid":
        name = self.heading or f"Table {len(self.sheets) + 1}"
        is_titled = bool(self.heading)
        if any(sheet.name == name for sheet in self.sheets):
            is_titled = False
            name = f"{name} (table {len(self.sheets) + 1})"
        self.sheets.append(Sheet(name, [], notes=self.notes[-MOST_NOTES:], is_in_document=True, is_titled=is_titled))
        self.notes = []
        check_sheet_count(len(self.sheets))
        return Grid(self, self.sheets[-1])

    def finish(self) -> list[Sheet]:
        if self.sheets:
            self.sheets[-1].footnotes = self.notes[:MOST_NOTES]
        return self.sheets


class Grid:
    """Takes a table's cells in reading order, and leaves room for those that span rows or columns."""

    def __init__(self, document: Document, sheet: Sheet) -> None:
        self.document = document
        self.sheet = sheet
        self.width = 0
        self.covered_until: dict[int, int] = {}

    def start_row(self) -> None:
        self.sheet.rows.append([])
        check_extent(self.sheet.name, len(self.sheet.rows), self.width, self.document.cells)

    def add_cell(self, text: str, height: int = 1, width: int = 1) -> None:
        row, cells = len(self.sheet.rows) - 1, self.sheet.rows[-1]
        while self.covered_until.get(len(cells), -1) >= row:
            cells.append("")
        left = len(cells)
        self.width = max(self.width, left + width)
        check_extent(self.sheet.name, row + 1, self.width, self.document.cells)
        self.document.characters += len(text)
        if self.document.characters > limits.MAX_CHARACTERS:
            raise too_much_text()
        cells += [text.strip()] + [""] * (width - 1)
        if height > 1:
            self.covered_until |= dict.fromkeys(range(left, left + width), row + height - 1)
        if height * width > 1:
            self.sheet.merges.append(Merge(row, left, row + height - 1, left + width - 1))

    def finish(self) -> None:
        last = len(self.sheet.rows) - 1
        self.sheet.merges = [merge._replace(bottom=min(merge.bottom, last)) for merge in self.sheet.merges]
        self.document.cells += self.width * len(self.sheet.rows)
