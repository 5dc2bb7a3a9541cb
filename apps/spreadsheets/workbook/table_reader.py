"""Reads one of the workbook's tables by its headers, so that columns may be moved and rows sorted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.spreadsheets.formats.sheet import Sheet, column_letter, sheet_place
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import clean, quoted


@dataclass(frozen=True, slots=True)
class Record:
    number: int
    cells: list[str]

    def __getitem__(self, column: int | None) -> str:
        return "" if column is None or column >= len(self.cells) else self.cells[column].strip()


class TableReader:
    def __init__(self, sheet: Sheet, first_header: str, warnings: list[RowWarning]) -> None:
        self.name = sheet.name
        self.warnings = warnings
        wanted = first_header.casefold()
        top = next(
            (at for at, row in enumerate(sheet.rows) if wanted in (cell.strip().casefold() for cell in row)), None
        )
        # A title may happen to be the same word as the header.
        if top == 0 and sum(map(bool, sheet.rows[0])) == 1:
            top = next((at for at, row in enumerate(sheet.rows) if at and first_header in row), None)
        if top is None:
            raise InputError(sheet_place(sheet.name), f"The header {quoted(first_header)} is missing. Put it back.")
        self.title = sheet.cell(0, 0).strip() if top else ""
        self.headers = [clean(cell) for cell in sheet.rows[top]]
        self.records = [
            Record(at, row) for at, row in enumerate(sheet.rows[top + 1 :], top + 2) if "".join(row).strip()
        ]
        self.used: set[int] = set()
        self.columns: dict[str, int] = {}
        for column, header in reversed(list(enumerate(self.headers))):
            for key in (header, *(header[at:] for at, char in enumerate(header[:400]) if char == "[")):
                self.columns[key] = self.columns[key.casefold()] = column

    def column(self, key: str) -> int | None:
        column = self.columns.get(clean(key), self.columns.get(clean(key).casefold()))
        if column is None:
            self.warn(None, f"The column {quoted(key)} is missing, so it counts as empty.")
        else:
            self.used.add(column)
        return column

    def warn(self, record: Record | None, message: str, left_out: bool = False) -> None:
        row = record.number if record else None
        self.warnings.append(RowWarning(row, f"Sheet {quoted(self.name)}: {message}", left_out))

    def warn_of_unused_columns(self) -> None:
        for column in range(max((len(record.cells) for record in self.records), default=0)):
            if column not in self.used and any(record[column] for record in self.records):
                header = "".join(f" ({quoted(text)})" for text in self.headers[column : column + 1] if text)
                self.warn(None, f"Column {column_letter(column)}{header} is not known and was not read.")

    @contextmanager
    def blaming(self, record: Record | None) -> Iterator[None]:
        """Gives the engine's errors a place that can be found in a spreadsheet program."""
        try:
            yield
        except InputError as error:
            place = sheet_place(self.name) + (f", row {record.number}" if record else "")
            raise InputError(place, str(error)) from None
