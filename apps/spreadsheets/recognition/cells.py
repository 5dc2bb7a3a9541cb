"""What the text of one cell says."""

import re
import unicodedata
from functools import lru_cache

from apps.engine.recipes import commas, phrase
from apps.spreadsheets.recognition.vocabulary import phrases, squash

# The zero-width joiner and non-joiner stay: Persian and emoji are spelt with them.
INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
NUMBER = re.compile(r"'?\+?(-?\d{1,9}(?:[.,٫]\d{0,20})?|[.,]\d{1,20})(e[+-]?\d{1,2})?", re.IGNORECASE)
THOUSAND = re.compile(r"1[,. '’]000")
NUMBER_WITH_WORDS = re.compile(
    r"(\d{1,2}) ?[-–—:=.(] ?[^\W\d][^\d]*|(\d{1,2}) [^\W\d][^\d]*|[^\W\d][^\d]*\((\d{1,2})\)"
)
DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d{1,2}[./-]\d{1,2}[./-]\d{2,4}"
    r"|\d{1,2}[-. ]+(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])\.?(?:[- ]\d{2,4})?",
    re.IGNORECASE,
)
PLACEHOLDERS = phrases("placeholder") | {""}
DITTO_WORDS = phrases("ditto")
DITTO_MARKS = {'"', "''", "〃", "”", '-"-', "↑"}
LONGEST_RATING = 60


def clean(text: str) -> str:
    if not text:
        return text
    if not (text.isascii() and text.isprintable()):
        text = " ".join(unicodedata.normalize("NFC", INVISIBLE.sub("", text)).split()).strip("\u200c\u200d")
    return " ".join(text.split())


def number(text: str) -> float | None:
    """With a decimal point or comma, in any script's digits."""
    return _short_number(text) if 0 < len(text) <= 32 else None


@lru_cache(maxsize=4096)
def _short_number(text: str) -> float | None:
    match = NUMBER.fullmatch(text)
    if not match:
        return None
    # Rounding drops the floating-point dust that formulas leave, as in 7.000000000000001.
    return round(float(re.sub("[,٫]", ".", match[1]) + (match[2] or "")), 9)


def rating_number(text: str) -> float | None:
    """Also the 7 of "7 - High" and "High (7)"."""
    plain = number(text)
    if plain is not None or not text or len(text) > LONGEST_RATING or DATE.fullmatch(text):
        return plain
    match = NUMBER_WITH_WORDS.fullmatch(text)
    return float(match[1] or match[2] or match[3]) if match else None


def rpn_number(text: str) -> float | None:
    return 1000.0 if THOUSAND.fullmatch(text) else number(text)


def percentage(text: str) -> float | None:
    bare = text.strip("%٪％ ")
    return number(bare) if bare != text else None


def is_placeholder(text: str) -> bool:
    """Empty, or a way to say so: "N/A", "-", "?"."""
    return not text or (len(text) < 20 and not any(map(str.isdigit, text)) and squash(text) in PLACEHOLDERS)


def is_dash(text: str) -> bool:
    """A dash says that a cell is meant to be empty, where a blank would mean "as above"."""
    return text in ("-", "–", "—")


def is_ditto(text: str) -> bool:
    return 0 < len(text) < 16 and (text in DITTO_MARKS or squash(text) in DITTO_WORDS)


def quoted(text: str, limit: int = 40) -> str:
    return phrase("“%(words)s”", words=text if len(text) <= limit else f"{text[:limit]}…")


def listed(texts: list[str], limit: int = 20) -> str:
    return commas(texts if len(texts) <= limit else [*texts[:limit], "…"])
