"""What a column's values are: numbers, a scale's terms, or text."""

from functools import cache

from apps.engine.fields import fold
from apps.engine.scales import PRESETS, Scale
from apps.engine.scales.trades import TRADES
from apps.spreadsheets.recognition.cells import is_placeholder, percentage, rating_number
from apps.spreadsheets.recognition.rating_words import LETTER_STEPS, ROMAN_STEPS, word_level
from apps.spreadsheets.recognition.terms import term_names

NUMBERS, TERMS, EMPTY, TEXT = "numbers", "terms", "empty", "text"


def column_content(values: list[str], factor: str = "", scale: Scale | None = None) -> str:
    values = [value for value in values if not is_placeholder(value) and not value.startswith("#")]
    # "[to judge]" stands for a rating that is still to come.
    values = [value for value in values if value[0] + value[-1] != "[]"]
    if not values:
        return EMPTY
    numbers = sum(rating_number(value) is not None or percentage(value) is not None for value in values)
    if numbers >= len(values) / 2:
        return NUMBERS
    terms = sum(_is_term(value, factor, scale) for value in values) if factor else 0
    return TERMS if numbers + terms >= len(values) / 2 else TEXT


def could_be_rating(value: str, factor: str, scale: Scale | None) -> bool:
    return value != "0" and column_content([value], factor, scale) in (NUMBERS, TERMS)


def _is_term(value: str, factor: str, scale: Scale | None) -> bool:
    name = fold(value)
    if name in LETTER_STEPS or name in ROMAN_STEPS or name in _preset_terms(factor) or word_level(factor, value):
        return True
    return scale is not None and factor in scale.codes and name in term_names(scale.factor(factor))


@cache
def _preset_terms(factor: str) -> set[str]:
    """A trade's terms, such as "Checklist", are also what a column of controls holds."""
    general = [scale for name, scale in PRESETS.items() if name not in TRADES and factor in scale.codes]
    return {name for scale in general for name in term_names(scale.factor(factor))}
