"""Sentences that keep their code and parameters, so that a stored one can be worded again in any language.

    LEFT_OUT = Wording("fahp.left_out", "%(names)s is left out.", "%(names)s are left out.")
    notes = [LEFT_OUT(names=["A", "B"], count=2)]
    document = {"notes": notes, "note_codes": codes_of(notes)}

A parameter is text, a whole number, anything `Localisable`, or a list of those. `count` chooses the form.
Stored runs hold the codes, so a code keeps its meaning and its parameters for good.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from gettext import NullTranslations
from typing import Any, Protocol, TypedDict

from apps.engine import language as readers_language
from apps.engine.language import Figure, Localisable, Translatable, joined, with_local_separators
from apps.engine.phrases import LISTED

ENGLISH = NullTranslations()
CATALOGUE: dict[str, "Wording"] = {}
# The codes of parameters that are not sentences.
WORDS = "words"
FIGURE = "figure"


class Language(Protocol):
    def gettext(self, message: str, /) -> str: ...

    def ngettext(self, singular: str, plural: str, count: int, /) -> str: ...

    def pgettext(self, context: str, message: str, /) -> str: ...


class Coded(TypedDict):
    code: str  # empty for a plain text
    parameters: dict[str, Any]


class Sentence(Localisable):
    """Reads as its English wording."""

    coded: Coded

    def localised(self) -> str:
        return say(self.coded, readers_language)


@dataclass(frozen=True)
class Wording:
    """An entry of the catalogue. Call it with the parameters to get a sentence."""

    code: str
    singular: str
    plural: str = ""

    def __post_init__(self) -> None:
        if CATALOGUE.setdefault(self.code, self) != self:
            raise ValueError(f"Two wordings have the code {self.code}.")

    def __call__(self, **parameters: Any) -> Sentence:
        coded = Coded(code=self.code, parameters={name: _stored(value) for name, value in parameters.items()})
        sentence = Sentence(say(coded))
        sentence.coded = coded
        return sentence


AND = Wording("list.and", "%(others)s and %(last)s")
MORE = Wording("list.more", "%(count)s more", "%(count)s more")


def say(coded: Coded, language: Language = ENGLISH) -> str:
    wording = CATALOGUE[coded["code"]]
    parameters = coded["parameters"]
    if wording.plural:
        pattern = language.ngettext(wording.singular, wording.plural, parameters["count"])
    else:
        pattern = language.gettext(wording.singular)
    return pattern % {name: _in_words(value, language) for name, value in parameters.items()}


def codes_of(sentences: Iterable[str]) -> list[Coded]:
    """One for each sentence, to be stored beside them."""
    plain = Coded(code="", parameters={})
    return [sentence.coded if isinstance(sentence, Sentence) else plain for sentence in sentences]


def worded(document: Mapping[str, Any], key: str, language: Language = ENGLISH) -> list[str]:
    """A document's "notes" or "summary" from their codes. Without a known code, a sentence stays as it was stored."""
    sentences = document.get(key, [])
    codes = document.get(f"{key.removesuffix('s')}_codes") or codes_of(sentences)
    return [_said_again(coded, stored, language) for coded, stored in zip(codes, sentences, strict=True)]


def shortened(names: Sequence[str], limit: int = LISTED) -> list[str]:
    """Such as A, B and "12 more"."""
    if len(names) <= limit + 1:
        return list(names)
    return [*names[:limit], MORE(count=len(names) - limit)]


def _said_again(coded: Coded, stored: str, language: Language) -> str:
    try:
        return say(coded, language)
    except KeyError:
        return stored


def _stored(value: Any) -> Any:
    if isinstance(value, Sentence):
        return value.coded
    if isinstance(value, Translatable):
        return Coded(code=WORDS, parameters={"text": str(value), "context": value.context})
    if isinstance(value, Figure):
        return Coded(code=FIGURE, parameters={"text": str(value)})
    if isinstance(value, list | tuple):
        return [_stored(entry) for entry in shortened(value)]
    return value


def _in_words(value: Any, language: Language) -> str:
    if isinstance(value, dict):
        return _coded_in_words(Coded(code=value["code"], parameters=value["parameters"]), language)
    if isinstance(value, list):
        return _listed([_in_words(entry, language) for entry in value], language)
    return _figure(f"{value:,}", language) if isinstance(value, int) else str(value)


def _coded_in_words(coded: Coded, language: Language) -> str:
    parameters = coded["parameters"]
    if coded["code"] == FIGURE:
        return _figure(parameters["text"], language)
    if coded["code"] != WORDS:
        return say(coded, language)
    if parameters["context"]:
        return language.pgettext(parameters["context"], parameters["text"])
    return language.gettext(parameters["text"])


def _figure(text: str, language: Language) -> str:
    return text if language is ENGLISH else with_local_separators(text)


def _listed(names: list[str], language: Language) -> str:
    if len(names) < 2:
        return "".join(names)
    others = ", ".join(names[:-1]) if language is ENGLISH else joined(names[:-1])
    parameters = {"others": others, "last": names[-1]}
    return say(Coded(code=AND.code, parameters=parameters), language)
