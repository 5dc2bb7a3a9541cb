"""Sentences made of parts, such as the importer's. They are English to all code, so no language changes what it does.

    warn(row, phrase("The status %(status)s is not known.", status=quoted(cell)))

A phrase keeps its recipe, which is JSON. So it can be stored, or come from a child process, and still be translated.
"""

from collections.abc import Iterable
from typing import Any

from apps.engine import language
from apps.engine.language import Figure, Localisable, Translatable, gettext, pgettext
from apps.engine.sentences import Sentence, say

Recipe = str | dict[str, Any]
CAPITALISES_NOUNS = {"de"}


class Phrase(Localisable):
    recipe: Recipe

    def localised(self) -> str:
        return in_readers_words(self.recipe)


def phrase(template: str, /, **values: object) -> str:
    recipes = {name: recipe_of(value) for name, value in values.items()}
    return with_recipe(template % values, {"phrase": template, "values": recipes})


def commas(parts: Iterable[str]) -> str:
    texts = list(parts)
    return with_recipe(", ".join(texts), {"commas": list(map(recipe_of, texts))})


def in_turn(*parts: str, between: str = " ") -> str:
    """Whole sentences, one after the other. Empty ones are left out."""
    texts = list(filter(None, parts))
    return with_recipe(between.join(texts), {"parts": list(map(recipe_of, texts)), "between": between})


def with_detail(name: str, detail: str) -> str:
    return in_turn(name, " (", detail, ")", between="")


def lowered(name: str) -> str:
    """A name as it stands within a sentence."""
    return with_recipe(name.lower(), {"lowered": recipe_of(name)})


def with_recipe(english: str, recipe: Recipe) -> str:
    made = Phrase(english)
    made.recipe = recipe
    return made


def recipe_of(value: object) -> Recipe:
    if isinstance(value, Phrase):
        return value.recipe
    if isinstance(value, Translatable):
        return {"words": str(value), "context": value.context}
    if isinstance(value, Figure):
        return {"figure": str(value)}
    if isinstance(value, Sentence):
        return {"sentence": value.coded}
    return str(value)


def in_readers_words(recipe: Any) -> str:
    match recipe:
        case {"phrase": template, "values": values}:
            return str(gettext(template) % {name: in_readers_words(value) for name, value in values.items()})
        case {"commas": parts}:
            return language.joined(map(in_readers_words, parts))
        case {"parts": parts, "between": between}:
            return str(between.join(map(in_readers_words, parts)))
        case {"lowered": name}:
            said = in_readers_words(name)
            return said if language.current_language() in CAPITALISES_NOUNS else said.lower()
        case {"words": words, "context": context}:
            return pgettext(context, words) if context else gettext(words)
        case {"figure": figure}:
            return language.with_local_separators(figure)
        case {"sentence": coded}:
            return say(coded, language)
    return str(recipe)
