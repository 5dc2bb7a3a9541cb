"""Own columns that hold a product of two ratings, such as S × O. They follow the ratings as an RPN does."""

from itertools import combinations

from apps.spreadsheets.original.ratings import Notation
from apps.spreadsheets.original.values import FIELD, RATING, RowValues
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.sources import Sources

LEAST_ROWS = 2


def product_columns(sources: Sources, rows: dict[str, RowValues], notation: Notation) -> dict[str, tuple[str, ...]]:
    """By the column's key, the factors that every one of its numbers is the product of."""
    if notation.rescaled:
        return {}
    found: dict[str, tuple[str, ...]] = {}
    for key in {FIELD + name for sheet in sources.sheets.values() for name in sheet.own_columns}:
        filled = [row for row in rows.values() if number(row.get(key))]
        for codes in combinations(notation.scale.codes, 2) if len(filled) >= LEAST_ROWS else ():
            if all(number(row.get(key)) == notation.product(row, RATING, codes) for row in filled):
                found[key] = codes
    return found
