"""Filters and tags that every template has."""

from django import template
from django.conf import settings
from django.utils import timezone

from apps.engine import language
from apps.languages import dates

register = template.Library()
register.filter(dates.day)
register.filter(dates.moment)
register.filter(language.joined)


@register.filter
def written(value: float, pattern: str) -> str:
    """A number for people, by a pattern of Python's `format`."""
    return language.number(value, pattern)


@register.simple_tag
def present_moment() -> str:
    return dates.moment(timezone.now())


@register.simple_tag
def offered_languages() -> list[tuple[str, str]]:
    """Each under its own name, where Django's tag would translate the names."""
    return list(settings.LANGUAGES)
