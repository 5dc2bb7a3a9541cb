"""What a search finds, in any script. static/js/searching.js does the same in the browser."""

import re
import unicodedata
from collections.abc import Iterable

# Accents, the optional vowels of Hebrew and Arabic, the stretching stroke, and marks that show nothing. Not the
# vowel signs of Indic scripts or Thai, nor kana's voicing marks: without those it is another word.
_IGNORED = re.compile(
    "[\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u064b-\u065f\u0670\u0640\u00ad\u200b-\u200f\u202a-\u202e\u2066-\u2069]"
)
# What one keyboard gives in place of another's letter or digit.
_TWINS = dict(zip("ıيىك٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "iییک01234567890123456789", strict=True))
_TWIN = re.compile(f"[{''.join(_TWINS)}]")


def searchable(text: str) -> str:
    """The text without its case, accents and width: "olverlust" for "Ölverlust"."""
    if text.isascii():
        return text.lower()
    bare = _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", _TWIN.sub(lambda twin: _TWINS[twin[0]], bare))


def search_words(search: str) -> list[str]:
    return searchable(search).split()


def mentions(texts: Iterable[str], words: Iterable[str]) -> bool:
    """Whether each of these `search_words` stands in one of the texts."""
    text = searchable("\n".join(texts))
    return all(word in text for word in words)
