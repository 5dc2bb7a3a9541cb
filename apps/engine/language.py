"""The reader's language, for code that has no Django. It is English until the site plugs in its own.

    from apps.engine.language import gettext as _
    raise InputError(place, _("Expected at most %(most)s rows.") % {"most": number(most)})

What these functions return is for one reader, now. What is stored, or shared between readers, is `Localisable`.
"""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from gettext import NullTranslations
from html import escape
from typing import Any, Protocol, Self

ENGLISH = "en"
# The same words as "es", for the countries that write a decimal point.
SPANISH_WITH_POINT = "es-mx"
# In place of the point and the comma of 1,234.5. Spanish parts thousands with a space, which none misreads.
# Digits are 0 to 9 in every language, as they are in the codes and scales beside them.
SEPARATORS = {"de": ",.", "es": ",\N{NO-BREAK SPACE}", SPANISH_WITH_POINT: ".\N{NO-BREAK SPACE}"}
COMMAS = {"fa": "، ", "zh-hans": "、"}


class Translator(Protocol):
    """`django.utils.translation` is one."""

    def gettext(self, message: str, /) -> str: ...

    def ngettext(self, singular: str, plural: str, count: int, /) -> str: ...

    def pgettext(self, context: str, message: str, /) -> str: ...

    def get_language(self) -> str | None: ...

    def override(self, language: str, /) -> AbstractContextManager[None]: ...


class OnlyEnglish(NullTranslations):
    def get_language(self) -> str:
        return ENGLISH

    def override(self, language: str, /) -> AbstractContextManager[None]:
        return nullcontext()


_translator: Translator = OnlyEnglish()


def plug_in(translator: Translator) -> None:
    global _translator
    _translator = translator


def current_language() -> str:
    """Such as "de". A cache of translated text needs it in its key."""
    return _translator.get_language() or ENGLISH


@contextmanager
def in_english() -> Iterator[None]:
    """For making what is stored, or shared between readers. It can also decorate a function."""
    with _translator.override(ENGLISH):
        yield


def gettext(message: str) -> str:
    return _translator.gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translator.ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    return _translator.pgettext(context, message)


def gettext_noop(message: str) -> str:
    """Puts a constant in the catalogue and leaves it English. Pass it to `gettext` where it is shown."""
    return message


def number(value: float, pattern: str = ",") -> str:
    """For people, never for a program. `pattern` is as in `format`, such as ",.2f"."""
    return with_local_separators(format(value, pattern))


def with_local_separators(figures: str) -> str:
    """`figures` holds one number, as English writes it."""
    separators = SEPARATORS.get(current_language())
    return figures.translate(str.maketrans(".,", separators)) if separators else figures


def clear_decimals(decimals: int) -> int:
    """Some readers of Spanish take 5.077 for thousands, and others 5,077. With a fourth decimal, none does."""
    return 4 if decimals == 3 and current_language() in ("es", SPANISH_WITH_POINT) else decimals


def joined(names: Iterable[str]) -> str:
    """Such as "A, B, C", with the language's own comma."""
    return COMMAS.get(current_language(), ", ").join(map(shown, names))


class Localisable(str):
    """English text that can also say itself in the reader's language.

    Code compares, stores and formats it as the English that it is. A template shows it translated, as does `shown`.
    """

    def localised(self) -> str:
        raise NotImplementedError

    def __html__(self) -> str:
        return escape(self.localised())


class Translatable(Localisable):
    """A fixed text of ours, such as a method's title. Making one from a literal puts it in the catalogue."""

    context: str

    def __new__(cls, text: str, context: str = "") -> Self:
        made = super().__new__(cls, text)
        made.context = context
        return made

    def localised(self) -> str:
        return pgettext(self.context, str(self)) if self.context else gettext(str(self))


class Figure(Localisable):
    """A number that has been written out, such as "1,234.5" or "20%"."""

    def localised(self) -> str:
        return with_local_separators(str(self))


def shown(text: str) -> str:
    """Ours in the reader's language, and a user's text as it is."""
    return text.localised() if isinstance(text, Localisable) else text


def all_shown(document: Any) -> Any:
    """`shown` for every text of a JSON document that a script will show."""
    if isinstance(document, dict):
        return {key: all_shown(value) for key, value in document.items()}
    if isinstance(document, list | tuple):
        return [all_shown(value) for value in document]
    return shown(document)
