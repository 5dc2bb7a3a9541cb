"""A row's texts, where a blank item, function or failure mode means "as above"."""

from apps.spreadsheets.layout import TEXT_ROLES
from apps.spreadsheets.recognition.cells import is_ditto
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.table import Row

LEVEL_SEPARATOR = " › "


class TextReader:
    def __init__(self, columns: Columns) -> None:
        self.by_role = {role: found for role in TEXT_ROLES if (found := columns.all(role))}
        self.columns = columns.all(*TEXT_ROLES)
        self.names = columns.all("name")
        self.levels = columns.all("item", "function")
        self.effects = columns.all("effect")
        self.above = dict.fromkeys(self.columns, "")

    def read(self, row: Row) -> dict[str, str]:
        """Call it for each row in turn."""
        cells = {
            column: self.above[column] if is_ditto(row.cells[column]) else row.cells[column] for column in self.columns
        }
        is_named = any(cells[column] for column in self.names)
        # A new item ends what was carried down below it: its blank sub-component is not the last item's.
        for column in self.levels:
            if not cells[column]:
                cells[column] = self.above[column]
            elif cells[column].casefold() != self.above[column].casefold() and self.above[column]:
                break
        if not is_named:
            cells |= {column: cells[column] or self.above[column] for column in (*self.names, *self.effects)}
        self.above = cells
        texts = {}
        for role, columns in self.by_role.items():
            separator = LEVEL_SEPARATOR if role == "item" else "; "
            if text := separator.join(dict.fromkeys(cells[column] for column in columns if cells[column])):
                texts[role] = text
        return texts
