"""Reads one of the workbook's tables by its headers, so that columns may be moved and rows sorted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.engine.recipes import commas, in_turn, phrase, with_detail
from apps.spreadsheets.formats.sheet import Sheet, column_letter, row_place, sheet_place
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
            raise InputError(
                sheet_place(sheet.name),
                phrase("The header %(first_header)s is missing. Put it back.", first_header=quoted(first_header)),
            )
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
            self.warn(None, phrase("The column %(key)s is missing, so it counts as empty.", key=quoted(key)))
        return column

    def optional_column(self, key: str) -> int | None:
        """One that is written only if the study uses it."""
        column = self.columns.get(clean(key), self.columns.get(clean(key).casefold()))
        if column is not None:
            self.used.add(column)
        return column

    def warn(self, record: Record | None, message: str, left_out: bool = False, column: int | None = None) -> None:
        row = record.number if record else None
        place = phrase("Sheet %(name)s", name=quoted(self.name))
        if record and column is not None:
            place = commas([place, _cell_place(record, column)])
        self.warnings.append(RowWarning(row, in_turn(place, message, between=": "), left_out))

    def place(self, record: Record | None, column: int | None = None) -> str:
        if record is None:
            return sheet_place(self.name)
        within = row_place(record.number) if column is None else _cell_place(record, column)
        return commas([sheet_place(self.name), within])

    def unused_columns(self) -> dict[int, str]:
        """The headers of the filled columns that nobody has asked for."""
        unused = {}
        for column in range(max((len(record.cells) for record in self.records), default=0)):
            if column not in self.used and any(record[column] for record in self.records):
                unused[column] = self.headers[column] if column < len(self.headers) else ""
        return unused

    def warn_of_unused_columns(self) -> None:
        for column, header in self.unused_columns().items():
            letter = column_letter(column)
            name = with_detail(letter, quoted(header)) if header else letter
            self.warn(None, phrase("Column %(name)s is not known and was not read.", name=name))

    def flag(self, record: Record, column: int | None) -> bool:
        text = record[column]
        if text.casefold() not in FLAGS:
            raise InputError(
                self.place(record, column), phrase("Expected yes or no, but found %(value)s.", value=quoted(text))
            )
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


def _cell_place(record: Record, column: int) -> str:
    return phrase("cell %(name)s", name=cell_name(record, column))
