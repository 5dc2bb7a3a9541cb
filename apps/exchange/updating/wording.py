"""Whether two texts say the same thing in other words."""

import re

from rapidfuzz import fuzz
from rapidfuzz.distance import DamerauLevenshtein

from apps.engine.fields import fold

WORD = re.compile(r"\w+")
# A word of these kinds, or a number, may be all that tells two causes apart.
CONTRASTS = frozenset(
    """no not non without kein keine nicht ohne pas sans sin sem left right upper lower top bottom front rear inner
    outer inlet outlet high low long short early late open closed hot cold fast slow over under much little large
    small tight loose min max first second""".split()  # noqa: SIM905
)
SHORTEST_WORD_WITH_A_SLIP = 4
# For scripts that put no spaces between words.
NEARLY_EQUAL = 85


def likeness(one: str, other: str) -> float:
    """From 0 to 100."""
    one, other = fold(one), fold(other)
    return max(fuzz.ratio(one, other), fuzz.token_sort_ratio(one, other))


def contrast(one: str, other: str) -> bool:
    differing = set(_words(one)) ^ set(_words(other))
    return any(word in CONTRASTS or any(map(str.isdigit, word)) for word in differing)


def is_reworded(one: str, other: str) -> bool:
    """Equal but for slips, endings, word order and added words."""
    shorter, longer = sorted((_words(one), _words(other)), key=len)
    if shorter == longer:
        return True
    if not shorter or contrast(one, other):
        return False
    if len(longer) == 1 and not longer[0].isascii():
        return likeness(one, other) >= NEARLY_EQUAL
    return all(any(_is_same_word(word, another) for another in longer) for word in shorter)


def _words(text: str) -> list[str]:
    return WORD.findall(fold(text))


def _is_same_word(one: str, other: str) -> bool:
    if min(len(one), len(other)) < SHORTEST_WORD_WITH_A_SLIP or one[0] != other[0]:
        return one == other
    return one.startswith(other) or other.startswith(one) or DamerauLevenshtein.distance(one, other) == 1
