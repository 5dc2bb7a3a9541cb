"""How the ranking pages write numbers and names."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template

from apps.analysis.models import FailureMode
from apps.engine import phrases
from apps.engine.study import titles
from apps.rankings import naming

register = template.Library()
register.filter(naming.method_name)
register.filter(naming.options_in_words)
register.filter(titles.short_item)

MISSING = "–"


@register.filter
def at(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)


@register.filter
def title_in(row: Any, known: titles.Titles) -> str:
    """The name of a result's row, a study's or the worksheet's, with its item if `known` has it so."""
    if isinstance(row, Mapping):
        return known.get(row["id"], row["name"])
    return known.get(row.key if isinstance(row, FailureMode) else row.id, row.name)


@register.filter
def figure(number: float | None) -> str:
    """At most two decimals."""
    return MISSING if number is None else phrases.figure(number)


@register.filter
def fixed(number: float | None, decimals: int = 2) -> str:
    """Always as many decimals, so that a column lines up."""
    return MISSING if number is None else f"{number:z,.{decimals}f}".replace("-", "−")


@register.filter
def percent(share: float | None) -> str:
    """Never rounded to all or nothing."""
    if share is None:
        return MISSING
    if 1e-9 < share <= 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"


@register.filter
def decimals(rows: list[dict[str, Any]]) -> int:
    """How many decimals the rows' scores need."""
    if _are_whole(row["score"] for row in rows):
        return 0
    highest = max(row["score"] for row in rows)
    return 1 if highest >= 100 else 2 if highest >= 20 else 3


@register.filter
def decimals_among(shown: Iterable[dict[str, Any]], rows: list[dict[str, Any]]) -> int:
    """As for all the rows, unless those shown have whole scores."""
    return 0 if _are_whole(row["score"] for row in shown) else decimals(rows)


@register.filter
def value_decimals(rows: Iterable[dict[str, Any]]) -> dict[str, int]:
    """For each factor, how many decimals its column of group values needs."""
    values = [row["values"] for row in rows]
    return {code: 0 if _are_whole(row[code] for row in values) else 1 for code in next(iter(values), ())}


@register.filter
def tint(share: float | None) -> str:
    """A class that shades a cell more deeply towards 1."""
    return f"tint-{sum((share or 0) >= step for step in (0.4, 0.6, 0.75, 0.9))}"


def _are_whole(numbers: Iterable[float]) -> bool:
    return all(abs(number - round(number)) < 1e-9 for number in numbers)
