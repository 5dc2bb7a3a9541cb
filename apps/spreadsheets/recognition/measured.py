"""Makes a factor's terms out of the percentages or large numbers that a sheet uses."""

import math
from dataclasses import dataclass
from typing import Any

from apps.engine.language import Figure, Translatable
from apps.engine.limits import MAX_TERMS
from apps.engine.recipes import phrase
from apps.spreadsheets.recognition.notation import PERCENTAGES, Notation


@dataclass(frozen=True)
class MeasuredFactor:
    terms: list[dict[str, Any]]
    codes: dict[str, str]
    """Term codes by the text of a cell."""
    explanation: str


def measured_factor(notation: Notation, top: int, backwards: bool) -> MeasuredFactor:
    amounts = sorted({amount for amount in notation.numbers.values() if amount >= 0}, reverse=backwards)
    unit = "%" if notation.kind == PERCENTAGES else ""
    ceiling = 100 if unit else amounts[0] + amounts[-1]
    values, method = _values([ceiling - amount if backwards else amount for amount in amounts], top)
    if len(set(values)) > MAX_TERMS:
        step = (top - 1) / (MAX_TERMS - 2)
        values = [round(1 + round((value - 1) / step) * step, 4) for value in values]
        method = phrase("%(method)s, grouped into at most %(max_terms)s terms", method=method, max_terms=MAX_TERMS)

    groups: dict[float, list[float]] = {}
    for amount, value in zip(amounts, values, strict=True):
        groups.setdefault(value, []).append(amount)
    terms = [_term(group, value, unit) for value, group in groups.items()]
    codes = {amount: term["code"] for term, group in zip(terms, groups.values(), strict=True) for amount in group}
    if len(terms) == 1:
        terms = _with_second_term(terms[0], top)
    explanation = phrase(
        "%(least)s counts as %(first)s and %(most)s as %(last)s, %(method)s",
        least=Figure(f"{amounts[0]:g}{unit}"),
        first=Figure(f"{values[0]:g}"),
        most=Figure(f"{amounts[-1]:g}{unit}"),
        last=Figure(f"{values[-1]:g}"),
        method=method,
    )
    return MeasuredFactor(
        terms, {text: codes[amount] for text, amount in notation.numbers.items() if amount in codes}, explanation
    )


def _values(risks: list[float], top: int) -> tuple[list[float], str]:
    """In proportion wherever that fits between 1 and the top, since the RPN then keeps the sheet's own order."""
    floor = min((risk for risk in risks if risk > 0), default=1) / 2
    risks = [max(risk, floor) for risk in risks]
    for full in (100, risks[-1]):
        if risks[-1] <= full and risks[0] * top / full >= 1:
            return [round(risk * top / full, 4) for risk in risks], Translatable("in proportion")
    span = math.log(risks[-1] / risks[0])
    values = [round(1 + (top - 1) * math.log(risk / risks[0]) / span, 4) for risk in risks]
    return values, Translatable("on a logarithmic scale")


def _term(amounts: list[float], value: float, unit: str) -> dict[str, Any]:
    label = " to ".join(dict.fromkeys(f"{amount:.10g}{unit}" for amount in (min(amounts), max(amounts))))
    return {"code": f"{amounts[0]:.10g}{unit}", "label": label, "value": value}


def _with_second_term(term: dict[str, Any], top: int) -> list[dict[str, Any]]:
    """A factor needs two terms, also where every row has the same rating."""
    if term["value"] > 1:
        return [{"code": "lowest", "label": "Lowest", "value": 1}, term]
    return [term, {"code": "highest", "label": "Highest", "value": top}]
