"""Reads one of the workbook's tables by its headers, so that columns may be moved and rows sorted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.spreadsheets.formats.sheet import Sheet, column_letter, sheet_place
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import clean, quoted

FLAGS = {"yes": True, "true": True, "no": False, "false": False, "": False}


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
        column = self.optional_column(key)
        if column is None:
            self.warn(None, f"The column {quoted(key)} is missing, so it counts as empty.")
        return column

    def optional_column(self, key: str) -> int | None:
        """One that is written only if the study uses it."""
        column = self.columns.get(clean(key), self.columns.get(clean(key).casefold()))
        if column is not None:
            self.used.add(column)
        return column

    def warn(self, record: Record | None, message: str, left_out: bool = False, column: int | None = None) -> None:
        row = record.number if record else None
        cell = f", cell {cell_name(record, column)}" if record and column is not None else ""
        self.warnings.append(RowWarning(row, f"Sheet {quoted(self.name)}{cell}: {message}", left_out))

    def place(self, record: Record | None, column: int | None = None) -> str:
        if record is None:
            return sheet_place(self.name)
        within = f"row {record.number}" if column is None else f"cell {cell_name(record, column)}"
        return f"{sheet_place(self.name)}, {within}"

    def unused_columns(self) -> dict[int, str]:
        """The headers of the filled columns that nobody has asked for."""
        unused = {}
        for column in range(max((len(record.cells) for record in self.records), default=0)):
            if column not in self.used and any(record[column] for record in self.records):
                unused[column] = self.headers[column] if column < len(self.headers) else ""
        return unused

    def warn_of_unused_columns(self) -> None:
        for column, header in self.unused_columns().items():
            named = f" ({quoted(header)})" if header else ""
            self.warn(None, f"Column {column_letter(column)}{named} is not known and was not read.")

    def flag(self, record: Record, column: int | None) -> bool:
        text = record[column]
        if text.casefold() not in FLAGS:
            raise InputError(self.place(record, column), f"Expected yes or no, but found {quoted(text)}.")
        return FLAGS[text.casefold()]

    @contextmanager
    def blaming(self, record: Record | None) -> Iterator[None]:
        """Gives the engine's errors a place that can be found in a spreadsheet program."""
        try:
            yield
        except InputError as error:
            raise InputError(self.place(record), str(error)) from None


def cell_name(record: Record, column: int) -> str:
    return f"{column_letter(column)}{record.number}"


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]
