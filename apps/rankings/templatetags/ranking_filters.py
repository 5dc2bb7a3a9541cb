"""How the ranking pages write numbers and names."""

from collections.abc import Mapping
from typing import Any

from django import template

from apps.engine import phrases
from apps.rankings import naming

register = template.Library()
register.filter(naming.method_name)
register.filter(naming.options_in_words)

MISSING = "–"


@register.filter
def at(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)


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
    if all(abs(row["score"] - round(row["score"])) < 1e-9 for row in rows):
        return 0
    highest = max(row["score"] for row in rows)
    return 1 if highest >= 100 else 2 if highest >= 20 else 3


@register.filter
def tint(share: float | None) -> str:
    """A class that shades a cell more deeply towards 1."""
    return f"tint-{sum((share or 0) >= step for step in (0.4, 0.6, 0.75, 0.9))}"
