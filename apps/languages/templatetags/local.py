"""Filters and tags that every template has."""

from itertools import chain

from django import template
from django.conf import settings
from django.utils import timezone, translation

from apps.engine import language
from apps.engine.methods import METHODS
from apps.engine.scales import Scale
from apps.languages import dates

register = template.Library()
register.filter(dates.day)
register.filter(dates.moment)
register.filter(language.joined)


@register.filter
def written(value: float, pattern: str) -> str:
    """A number for people, by a pattern of Python's `format`."""
    return language.number(value, pattern)


@register.filter
def label_words(label: str, scale: Scale) -> str:
    """The label of a stored result's row: a term of the scale, or the name of a class."""
    terms = (term.label for term in (scale.severity or scale.factors[0]).terms)
    classes = (grade.name for method in METHODS.values() for grade in method.classes if grade.name == grade.label)
    return next((words for words in chain(terms, classes) if words == label), label)


@register.simple_tag
def present_moment() -> str:
    return dates.moment(timezone.now())


@register.simple_tag
def offered_languages() -> list[tuple[str, str]]:
    """Each under its own name, where Django's tag would translate the names."""
    return list(settings.LANGUAGES)


@register.simple_tag
def offered_language() -> str:
    """The one of them that is in use, without the reader's region."""
    return translation.get_supported_language_variant(language.current_language())
