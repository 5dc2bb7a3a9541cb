"""Reading a scale, and values that are given for each of its factors."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from apps.engine import limits
from apps.engine.errors import InputError
from apps.engine.fields import (
    fold,
    is_absent,
    quote,
    read_choice,
    read_id,
    read_list,
    read_mapping,
    read_number,
    read_object,
    read_text,
    read_whole_number,
    tidy,
    within,
)
from apps.engine.language import Translatable, gettext_noop, shown
from apps.engine.language import gettext as _
from apps.engine.scales.model import DEFAULT_SCALE, PRESETS, Factor, Scale, Term, Trapezoid
from apps.engine.scales.stock_words import with_stock_words

SCALE_KEYS = frozenset({"name", "top", "factors"})
FACTOR_KEYS = frozenset({"code", "name", "question", "terms"})
TERM_KEYS = frozenset({"code", "label", "criterion", "value", "fuzzy"})
REPEATED = {
    "code": gettext_noop("The code %(found)s is used twice."),
    "name": gettext_noop("The name %(found)s is used twice."),
    "label": gettext_noop("The label %(found)s is used twice."),
}


def parse_scale(document: Any, place: str = "scale") -> Scale:
    """Read a preset's name, or the object that `Scale.to_object` writes. Nothing at all means the default."""
    if document is None or isinstance(document, str):
        return PRESETS[read_choice(document, place, PRESETS, DEFAULT_SCALE)]
    if not isinstance(document, dict):
        raise InputError(
            place,
            _('Expected the name of a scale, such as "1-10", or an object, not %(found)s.')
            % {"found": quote(document)},
        )
    fields = read_object(document, place, SCALE_KEYS)
    name = read_text(fields.get("name"), within(place, "name"), limits.MAX_NAME_LENGTH) or Translatable("Custom")
    top = read_whole_number(fields.get("top"), within(place, "top"), 2, limits.MAX_TOP)
    place = within(place, "factors")
    entries = _read_entries(fields.get("factors"), place, limits.MIN_FACTORS, limits.MAX_FACTORS, _("factors"))
    factors = tuple(_parse_factor(entry, f"{place}[{index}]", top) for index, entry in enumerate(entries))
    _refuse_repeats([factor.code for factor in factors], place, "code")
    _refuse_repeats([factor.name for factor in factors], place, "name")
    return Scale(name, top, factors)


def by_factor(value: Any, scale: Scale, place: str) -> Iterator[tuple[Factor, Any, str]]:
    """Walk an object such as `{"S": …, "O": …}`, giving each factor with its entry and the entry's place."""
    seen = set()
    for key, entry in read_mapping(value, place).items():
        entry_place = within(place, key)
        factor = scale.factor(key, entry_place)
        if factor.code in seen:
            raise InputError(entry_place, _("%(factor)s is given twice.") % {"factor": shown(factor.name)})
        seen.add(factor.code)
        if not is_absent(entry):
            yield factor, entry, entry_place


def _parse_factor(document: Any, place: str, top: int) -> Factor:
    fields = read_object(document, place, FACTOR_KEYS)
    code = read_id(fields.get("code"), f"{place}.code", limits.MAX_CODE_LENGTH)
    factor = Factor(
        code=code,
        name=read_text(fields.get("name"), f"{place}.name", limits.MAX_NAME_LENGTH) or code,
        question=read_text(fields.get("question"), f"{place}.question"),
        terms=_parse_terms(fields.get("terms"), f"{place}.terms", top),
    )
    return with_stock_words(factor)


def _parse_terms(document: Any, place: str, top: int) -> tuple[Term, ...]:
    entries = _read_entries(document, place, limits.MIN_TERMS, limits.MAX_TERMS, _("terms"))
    entries = [read_object(entry, f"{place}[{index}]", TERM_KEYS) for index, entry in enumerate(entries)]
    values = _parse_values(entries, place, top)
    neighbours = [values[0], *values, values[-1]]
    terms = tuple(
        _parse_term(fields, f"{place}[{index}]", neighbours[index : index + 3], top)
        for index, fields in enumerate(entries)
    )
    _refuse_repeats([term.code for term in terms], place, "code")
    _refuse_repeats([term.label for term in terms], place, "label")
    for index, (better, worse) in enumerate(pairwise(terms), start=1):
        if any(corner < before for before, corner in zip(better.fuzzy, worse.fuzzy, strict=True)):
            raise InputError(
                f"{place}[{index}].fuzzy", _("No corner may lie below the same corner of the term before.")
            )
    return terms


def _parse_values(entries: list[dict[str, Any]], place: str, top: int) -> list[float]:
    values: list[float] = []
    for index, fields in enumerate(entries):
        value_place = f"{place}[{index}].value"
        value = tidy(read_number(fields.get("value"), value_place))
        if not 1 <= value <= top:
            raise InputError(value_place, _("A value must lie between 1 and the scale's top, %(top)s.") % {"top": top})
        if values and value <= values[-1]:
            raise InputError(
                value_place,
                _("Values must rise from term to term, but %(value)s follows %(before)s.")
                % {"value": value, "before": values[-1]},
            )
        values.append(value)
    return values


def _parse_term(fields: dict[str, Any], place: str, neighbours: list[float], top: int) -> Term:
    """A term without a fuzzy number gets the triangle that reaches to its neighbours' values."""
    code = read_id(fields.get("code"), f"{place}.code", limits.MAX_CODE_LENGTH)
    corners = read_list(fields.get("fuzzy"), f"{place}.fuzzy") or neighbours
    return Term(
        code=code,
        label=read_text(fields.get("label"), f"{place}.label", limits.MAX_NAME_LENGTH) or code,
        criterion=read_text(fields.get("criterion"), f"{place}.criterion"),
        value=neighbours[1],
        fuzzy=_parse_fuzzy(corners, f"{place}.fuzzy", top),
    )


def _parse_fuzzy(corners: list[Any], place: str, top: int) -> Trapezoid:
    if len(corners) not in (3, 4):
        raise InputError(place, _("A fuzzy number has 3 corners (a triangle) or 4 (a trapezoid)."))
    numbers = [tidy(read_number(corner, f"{place}[{index}]")) for index, corner in enumerate(corners)]
    if numbers != sorted(numbers):
        raise InputError(place, _("The corners must be in rising order."))
    if numbers[0] <= 0 or numbers[-1] > 2 * top:
        raise InputError(
            place, _("The corners must be above 0 and at most %(limit)s, twice the scale's top.") % {"limit": 2 * top}
        )
    return numbers[0], numbers[1], numbers[-2], numbers[-1]


def _read_entries(document: Any, place: str, fewest: int, most: int, what: str) -> list[Any]:
    entries = read_list(document, place)
    if not fewest <= len(entries) <= most:
        raise InputError(
            place,
            _("There must be %(fewest)s to %(most)s %(what)s, not %(count)s.")
            % {"fewest": fewest, "most": most, "what": what, "count": len(entries)},
        )
    return entries


def _refuse_repeats(names: Sequence[str], place: str, key: str) -> None:
    folded = [fold(name) for name in names]
    for index, name in enumerate(folded):
        if name in folded[:index]:
            raise InputError(f"{place}[{index}].{key}", _(REPEATED[key]) % {"found": quote(names[index])})
