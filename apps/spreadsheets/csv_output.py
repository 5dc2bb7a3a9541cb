"""CSV that Excel opens correctly, and in which no text becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

# Text that already begins with apostrophes gets one more, so that removing the guard restores it exactly.
FORMULA_START = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
RANKING_COLUMNS = ("rank", "id", "name", "score", "cumulative_share")
# These follow only in a ranking that has such a row.
RANKING_FLAGS = ("severity_dissent", "deleted")


@dataclass(frozen=True)
class Dialect:
    separator: str
    decimal_mark: str

    def spell(self, number: float | Decimal) -> str:
        return str(number).replace(".", self.decimal_mark)


# Where the comma is the decimal mark, Excel expects semicolons between the cells.
DIALECTS = {"comma": Dialect(",", "."), "semicolon": Dialect(";", ",")}
DEFAULT_DIALECT = "comma"


def write_csv(rows: Iterable[Iterable[object]], bom: bool = True, dialect: str = DEFAULT_DIALECT) -> bytes:
    """Without the byte-order mark, Excel takes UTF-8 for the computer's legacy code page."""
    stream = io.StringIO()
    form = DIALECTS[dialect]
    csv.writer(stream, delimiter=form.separator).writerows([_written(cell, form) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig" if bom else "utf-8", "replace")


def ranking_csv(result: Mapping[str, Any], bom: bool = True, dialect: str = DEFAULT_DIALECT) -> bytes:
    rows = [*result["ranking"], *({"id": identifier} for identifier in result.get("unrated", []))]
    flags = [flag for flag in RANKING_FLAGS if any(row.get(flag) for row in rows)]
    basis = {"basis": "votes"} if result.get("basis") == "votes" else {}
    table: list[list[object]] = [[*RANKING_COLUMNS, *flags, *basis]]
    for row in rows:
        marks = ["yes" if row.get(flag) else None for flag in flags]
        table.append([*map(row.get, RANKING_COLUMNS), *marks, *basis.values()])
    return write_csv(table, bom, dialect)


def remove_formula_guard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell


def _written(cell: object, dialect: Dialect) -> str:
    if cell is None:
        return ""
    if isinstance(cell, int | float | Decimal):
        return dialect.spell(cell)
    text = str(cell)
    return f"'{text}" if FORMULA_START.match(text) else text
