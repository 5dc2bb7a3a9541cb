"""CSV that Excel opens correctly, and in which no text becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from typing import Any

# Text that already begins with apostrophes gets one more, so that removing the guard restores it exactly.
FORMULA_START = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
RANKING_COLUMNS = ("rank", "id", "name", "score", "cumulative_share")


def write_csv(rows: Iterable[Iterable[object]], bom: bool = True) -> bytes:
    """Without the byte-order mark, Excel takes UTF-8 for the computer's legacy code page."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_guarded(cell) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig" if bom else "utf-8", "replace")


def ranking_csv(result: Mapping[str, Any], bom: bool = True) -> bytes:
    ranked = [[row.get(column) for column in RANKING_COLUMNS] for row in result["ranking"]]
    unrated = [[None, identifier, None, None, None] for identifier in result.get("unrated", [])]
    return write_csv([RANKING_COLUMNS, *ranked, *unrated], bom)


def remove_formula_guard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell


def _guarded(cell: object) -> object:
    if cell is None or isinstance(cell, int | float):
        return cell
    text = str(cell)
    return f"'{text}" if FORMULA_START.match(text) else text
