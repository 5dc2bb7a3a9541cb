"""Finds the columns that are the product of two or three others, as an RPN is of its ratings."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from apps.spreadsheets.recognition.cells import rating_number
from apps.spreadsheets.recognition.table import Table

CHECKED_ROWS = 50
MOST_COLUMNS = 24
FITTING_SHARE = 0.7


@dataclass(frozen=True)
class Product:
    column: int
    factors: tuple[int, ...]
    strength: int
    """How many different products fit. One alone may be chance."""


def find_products(table: Table) -> list[Product]:
    rows = table.rows[:CHECKED_ROWS]
    numbers: dict[int, list[float]] = {}
    for column in range(table.width):
        values = [rating_number(row.cells[column]) or np.nan for row in rows] if table.samples[column] else []
        # A column of ones fits any product.
        if any(value > 1 for value in values) and len(numbers) < MOST_COLUMNS:
            numbers[column] = values
    columns = list(numbers)
    matrix = np.array(list(numbers.values()))
    products = []
    for size in (3, 2) if len(columns) > 3 else (2,) if len(columns) == 3 else ():
        sets = np.array(list(combinations(range(len(columns)), size)))
        results = matrix[sets].prod(axis=1)
        for place, typed in enumerate(matrix):
            fits = results == typed
            compared = (~np.isnan(results + typed)).sum(axis=1)
            is_proven = (fits.sum(axis=1) > FITTING_SHARE * compared) & (sets != place).all(axis=1)
            for index in np.flatnonzero(is_proven):
                factors = tuple(columns[member] for member in sets[index])
                products.append(Product(columns[place], factors, len(set(typed[fits[index]]))))
    return products
