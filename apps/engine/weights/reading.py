"""Reading weights: of members, of factors, and members' views on how much each factor matters."""

import math
from typing import Any

from apps.engine.errors import InputError
from apps.engine.fields import fold, not_a_choice, quote, read_list, read_number
from apps.engine.language import Translatable, joined
from apps.engine.language import gettext as _
from apps.engine.scales import Scale, Term, by_factor

MAX_RATIO = 9
# 0.333 means 1/3, and 0.111 means 1/9 although it lies just below it.
RATIO_ROUNDING = 0.005


def _importance_term(code: str, label: str, low: float, peak: float, high: float) -> Term:
    return Term(code, label, "", (low + peak + high) / 3, (low, peak, peak, high))


# Each term's value is the centroid of its triangle.
IMPORTANCE_TERMS: dict[str, Term] = {
    "VL": _importance_term("VL", Translatable("Very low", "importance"), 0, 0, 0.25),
    "L": _importance_term("L", Translatable("Low", "importance"), 0, 0.25, 0.5),
    "M": _importance_term("M", Translatable("Medium", "importance"), 0.25, 0.5, 0.75),
    "H": _importance_term("H", Translatable("High", "importance"), 0.5, 0.75, 1),
    "VH": _importance_term("VH", Translatable("Very high", "importance"), 0.75, 1, 1),
}
_TERMS_BY_NAME = {fold(name): term for term in IMPORTANCE_TERMS.values() for name in (term.code, term.label)}


def importance_term(code: Any, place: str = "") -> Term:
    if fold(code) not in _TERMS_BY_NAME:
        raise not_a_choice(code, place, _("an importance term"), IMPORTANCE_TERMS)
    return _TERMS_BY_NAME[fold(code)]


def importance_weight(code: Any) -> float:
    return importance_term(code).value


def parse_weight(value: Any, place: str) -> float:
    """A positive finite number, or an importance term, which stands for its centroid."""
    if fold(value) in _TERMS_BY_NAME:
        return importance_weight(value)
    try:
        weight = read_number(value, place)
    except InputError:
        weight = 0
    if weight <= 0:
        terms = ", ".join(IMPORTANCE_TERMS)
        raise InputError(
            place,
            _("A weight must be a positive finite number or one of %(terms)s, not %(found)s.")
            % {"terms": terms, "found": quote(value)},
        )
    return weight


def parse_factor_weights(value: Any, scale: Scale, place: str) -> dict[str, float] | None:
    """`{factor: weight}` for every factor, as given and not normalised; None if none is given."""
    weights = {factor.code: parse_weight(entry, at) for factor, entry, at in by_factor(value, scale, place)}
    if not weights:
        return None
    if missing := [code for code in scale.codes if code not in weights]:
        raise InputError(
            place,
            _("Give a weight for every factor, or for none. Missing: %(missing)s.") % {"missing": joined(missing)},
        )
    return {code: weights[code] for code in scale.codes}


def parse_importance(value: Any, scale: Scale, place: str) -> dict[str, str]:
    """`{factor: importance code}`, which may be partial."""
    return {factor.code: importance_term(entry, at).code for factor, entry, at in by_factor(value, scale, place)}


def parse_comparisons(value: Any, scale: Scale, place: str) -> list[list[str]]:
    """`[[factor, factor, ratio]]`, which may be partial. `["S", "O", "3"]`: S matters three times as much as O."""
    comparisons, seen = [], set()
    for index, entry in enumerate(read_list(value, place)):
        at = f"{place}[{index}]"
        if not isinstance(entry, list | tuple) or len(entry) != 3:
            raise InputError(at, _('A comparison is two factors and a ratio, such as ["S", "O", "3"].'))
        first, second = (scale.factor(entry[side], f"{at}[{side}]").code for side in (0, 1))
        if first == second:
            raise InputError(at, _("%(first)s cannot be compared with itself.") % {"first": first})
        if frozenset((first, second)) in seen:
            raise InputError(at, _("%(first)s and %(second)s are compared twice.") % {"first": first, "second": second})
        seen.add(frozenset((first, second)))
        comparisons.append([first, second, ratio_text(parse_ratio(entry[2], f"{at}[2]"))])
    return comparisons


def parse_ratio(value: Any, place: str = "") -> float:
    """A number from 1/9 to 9, which may be written as a fraction."""
    parts = value.split("/", 1) if isinstance(value, str) and "/" in value else (value, 1)
    try:
        ratio = read_number(parts[0], place) / read_number(parts[1], place)
    except (InputError, ZeroDivisionError):
        ratio = 0
    for whole in range(2, MAX_RATIO + 1):
        if math.isclose(ratio * whole, 1, rel_tol=RATIO_ROUNDING):
            return 1 / whole
    if not 1 / MAX_RATIO <= ratio <= MAX_RATIO:
        raise InputError(
            place,
            _('A ratio must lie between 1/9 and 9, such as "3" or "1/5", not %(found)s.') % {"found": quote(value)},
        )
    return ratio


def ratio_text(ratio: float) -> str:
    if ratio < 1 and math.isclose(1 / ratio, round(1 / ratio)):
        return f"1/{round(1 / ratio)}"
    return f"{ratio:.12g}"
