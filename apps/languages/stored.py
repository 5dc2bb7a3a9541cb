"""Showing, in the reader's language, English of ours that was stored without a code."""

import re
from functools import cache

from django.utils.translation import gettext

PLACEHOLDER = re.compile(r"%\((\w+)\)[sd]")


def our_word(word: str) -> str:
    """A label or a choice's code, such as "failure mode" or "in_progress", which the catalogue may have capitalised."""
    spellings = (word, word.replace("_", " ").capitalize()) if word else ()
    return next((said for spelling in spellings if (said := gettext(spelling)) != spelling), word)


def said_again(stored: str, *templates: str) -> str:
    """By the first of these English templates that it was made from. Any other text stays as it is."""
    for template in templates:
        if (parts := parts_of(stored, template)) is not None:
            return PLACEHOLDER.sub(r"%(\1)s", gettext(template)) % parts
    return stored


def parts_of(stored: str, template: str) -> dict[str, str] | None:
    match = _pattern(template).fullmatch(stored)
    return match.groupdict() if match else None


@cache
def _pattern(template: str) -> re.Pattern[str]:
    pattern, start = "", 0
    for placeholder in PLACEHOLDER.finditer(template):
        anything = r"\d+" if placeholder[0].endswith("d") else ".*?"
        pattern += re.escape(template[start : placeholder.start()]) + f"(?P<{placeholder[1]}>{anything})"
        start = placeholder.end()
    return re.compile(pattern + re.escape(template[start:]), re.DOTALL)
