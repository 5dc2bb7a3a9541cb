"""The languages' words, in the form in which cells are compared with them."""

import re
import unicodedata

from apps.spreadsheets.languages import entries

# Letters that keyboards and code pages confuse, and those whose accent Unicode does not take apart.
PLAIN_LETTERS = str.maketrans("يكةۀىıłŁ", "یکههیill", "ـ")


def words(text: str) -> list[str]:
    """Runs of letters, without case or accents."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(PLAIN_LETTERS))
        text = unicodedata.normalize("NFC", "".join(letter for letter in letters if not unicodedata.combining(letter)))
    return re.findall(r"[^\W\d_]+", text.casefold())


def squash(text: str) -> str:
    return "".join(words(text))


def keys_by_word(section: str) -> dict[str, str]:
    keys: dict[str, str] = {}
    for entry, key in entries(section):
        keys.setdefault(squash(entry), key)
    return keys


def phrases(kind: str) -> frozenset[str]:
    return frozenset(squash(entry) for entry, key in entries("phrases") if key == kind)
