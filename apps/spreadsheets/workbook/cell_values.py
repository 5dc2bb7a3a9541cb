"""A study's values as the cells that read back to them."""

from collections.abc import Iterable, Sequence
from datetime import date

from apps.engine.fields import tidy
from apps.engine.study.own_columns import OwnColumn

# A number cell gives back this many characters as they were.
LONGEST_NUMBER = 12


def code_cell(code: str) -> int | str:
    return int(code) if code.isdecimal() and len(code) < 10 and str(int(code)) == code else code


def own_cell(column: OwnColumn, text: str) -> str | float | date:
    """A number stays text if a number cell would spell it otherwise, as 0.5 for 0.50."""
    if text and column.kind == "date":
        return date.fromisoformat(text)
    is_plain_number = column.kind == "number" and 0 < len(text) <= LONGEST_NUMBER and "e" not in text
    if is_plain_number and str(tidy(float(text))) == text:
        return tidy(float(text))
    return text


def one_a_line(texts: Iterable[str]) -> str:
    return "\n".join(" ".join(text.splitlines()) for text in texts)


def id_list(ids: Sequence[str]) -> str:
    has_commas = any("," in id or ";" in id for id in ids)
    return ("\n" if has_commas else ", ").join(ids)
