"""The columns that a project keeps as its own: their names, and the kind that all their values fit."""

import re

from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study.documents import ColumnDocument
from apps.spreadsheets.formats.sheet import column_letter
from apps.spreadsheets.recognition.cells import DATE
from apps.spreadsheets.recognition.dates import find_date, month_comes_first
from apps.spreadsheets.recognition.table import Table

# A leading zero marks a code, and three digits after a comma may be thousands.
NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+|,([0-9]{1,2}|[0-9]{4,}))?")
MOST_CHOICES = 8
LONGEST_CHOICE = 24
# A list is taken for closed only if its entries are used this often, on average.
USES_OF_A_CHOICE = 4


def own_names(table: Table, columns: list[int]) -> dict[int, str]:
    """A header that stands twice is told apart by its group's title, or else by its column."""
    headers = [table.header.name(column) for column in range(table.width)]
    names: dict[int, str] = {}
    for column in columns:
        name = table.header.name(column)[: MAX_NAME_LENGTH - 50].strip()
        if not name:
            name = f"Column {column_letter(column)}"
        elif name in names.values() or headers.index(headers[column]) < column:
            grouped = f"{name} ({table.header.groups.get(column, '')[:40]})"
            is_told_apart = table.header.groups.get(column) and grouped not in names.values()
            name = grouped if is_told_apart else f"{name} (column {column_letter(column)})"
        names[column] = name
    return names


def declared(name: str, values: list[str]) -> tuple[ColumnDocument, dict[str, str]]:
    """The column, and how each value is written in its kind."""
    distinct = list(dict.fromkeys(values))
    if distinct and all(map(NUMBER.fullmatch, distinct)):
        return {"name": name, "kind": "number"}, {text: text.replace(",", ".") for text in distinct}
    if distinct and (dates := _dates(distinct)):
        return {"name": name, "kind": "date"}, dates
    are_short = all(len(text) <= LONGEST_CHOICE and text[0].isalpha() for text in distinct)
    are_few = 2 <= len(distinct) <= min(MOST_CHOICES, len(values) / USES_OF_A_CHOICE)
    if are_short and are_few and len({text.casefold() for text in distinct}) == len(distinct):
        return {"name": name, "kind": "choice", "choices": distinct}, {}
    return {"name": name, "kind": "text"}, {}


def _dates(texts: list[str]) -> dict[str, str]:
    """Empty unless each is a date with its whole year and nothing else, and none could be read two ways."""
    month_first = month_comes_first(texts)
    dates = {}
    for text in texts:
        found = find_date(text, month_first) if DATE.fullmatch(text) and re.search(r"\d{4}", text) else None
        if found is None or found.rest or found.is_ambiguous:
            return {}
        dates[text] = found.date.isoformat()
    return dates
