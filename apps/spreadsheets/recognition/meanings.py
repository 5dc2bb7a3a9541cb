"""What a header means, whatever its language, case, spacing or spelling."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from apps.spreadsheets.recognition.vocabulary import keys_by_word, words

LONGEST_HEADER = 160
SHORTEST_CORRECTED = 6
# One letter can stand for several things; the earlier letters of each entry are the surer ones.
LETTERS = {"S": "sbgi", "O": "oafpl", "D": "den", "risk": "cr"}
ARABIC_SCRIPT, EAST_ASIAN_SCRIPTS = "\u0600", "\u2e80"
MEANINGS = {word: [] if key == "filler" else key.split() for word, key in keys_by_word("headers").items()}
WHOLE_WORDS = {
    word for word in MEANINGS if len(word) <= (4 if word < ARABIC_SCRIPT else 2) and word < EAST_ASIAN_SCRIPTS
}
INNER_WORDS = MEANINGS.keys() - WHOLE_WORDS
LENGTHS = sorted({len(word) for word in INNER_WORDS}, reverse=True)
PLURAL_MARK = re.compile(r"(?<=[^\W\d])\((?:s|es|e|n|en)\)", re.IGNORECASE)
PRODUCT = re.compile(r"\b[a-z](?: ?[x×*·] ?[a-z])+\b", re.IGNORECASE)


def _near_misses(word: str) -> set[str]:
    return {word[:index] + word[index + 1 :] for index in range(1, len(word) + 1)}


def _without_vowels(word: str) -> str:
    return word[:1] + re.sub("[aeiou]", "", word[1:])


# Two words are one slip apart if dropping at most one letter from each makes them the same.
CORRECTIONS = {
    miss: word for word in reversed(MEANINGS) if len(word) >= SHORTEST_CORRECTED for miss in _near_misses(word)
}
SWAPS = {
    word[:at] + word[at + 1] + word[at] + word[at + 2 :]: word
    for word in reversed(MEANINGS)
    if 4 <= len(word) < SHORTEST_CORRECTED
    for at in range(1, len(word) - 1)
}
SKELETONS = {_without_vowels(word): word for word in reversed(MEANINGS) if len(_without_vowels(word)) > 4}


@dataclass(frozen=True)
class Meaning:
    tags: tuple[str, ...]
    """Keys of the languages' [headers], in the order of the text."""
    letter: str
    """The one letter that stands alone, as in "S", "G (1-4)" and "Note G"."""
    known_share: float

    def has(self, *tags: str) -> bool:
        return any(tag in self.tags for tag in tags)

    def first(self, *tags: str) -> str:
        return next((tag for tag in self.tags if tag in tags), "")

    @property
    def factor(self) -> str:
        """The factor that the words name. "Probability of detection" is detection."""
        return self.first("S", "O", "D") or ("O" if self.has("probability") else "")

    @property
    def lettered(self) -> str:
        return next((tag for tag, letters in LETTERS.items() if self.letter and self.letter in letters), "")


def meaning(header: str) -> Meaning:
    return _meaning(header[:LONGEST_HEADER])


@lru_cache(maxsize=8192)
def _meaning(header: str) -> Meaning:
    tokens = _joined_letters(words(PLURAL_MARK.sub("", header).replace("#", " no ").replace("°", "o")))
    found = _find_words(tokens)
    if sum(map(len, found)) < sum(map(len, tokens)):
        corrected = [_corrected(token) for token in tokens]
        if _unknown(corrected, _find_words(corrected)) < _unknown(tokens, found):
            tokens = corrected
            found = _find_words(corrected)
    tags = [tag for word in found for tag in MEANINGS[word]]
    if PRODUCT.search(header) or {"S", "O", "D"} <= set(tags) or "sod" in tokens:
        tags.append("rpn")
    letters = {token for token in tokens if len(token) == 1 and token.isascii()}
    unknown = _unknown(tokens, found) - len(letters)
    return Meaning(
        tags=tuple(tags),
        letter=letters.pop() if len(letters) == 1 and unknown <= 6 else "",
        known_share=1 - unknown / max(sum(map(len, tokens)), 1),
    )


def _unknown(tokens: list[str], found: list[str]) -> int:
    return sum(map(len, tokens)) - sum(map(len, found))


def _joined_letters(tokens: list[str]) -> list[str]:
    """Make words of "S e v" and "R.P.N.", and part Latin from other scripts."""
    text = re.sub(r"(?<=\b[a-z]) (?=[a-z]\b)", "", " ".join(tokens))
    return re.findall(r"[a-z]+|[^a-z ]+", text)


def _corrected(token: str) -> str:
    if token in MEANINGS or token in SWAPS or len(token) < SHORTEST_CORRECTED - 1:
        return token if token in MEANINGS else SWAPS.get(token, token)
    misses = [token, *sorted(_near_misses(token))] if len(token) >= SHORTEST_CORRECTED else [token]
    return next((CORRECTIONS[miss] for miss in misses if miss in CORRECTIONS), _with_vowels(token))


def _with_vowels(token: str) -> str:
    """The abbreviation "Liklhd" is "likelihood" with vowels left out, and nothing put in."""
    word = SKELETONS.get(_without_vowels(token), token)
    rest = iter(word)
    return word if all(letter in rest for letter in token) else token


def _find_words(tokens: list[str]) -> list[str]:
    """A word may stand inside a longer one, but runs on into the next only if it began with one."""
    text = "".join(tokens)
    found = []
    position = 0
    for token, end in zip(tokens, accumulate(map(len, tokens)), strict=True):
        while position < end:
            at_start = position == end - len(token)
            rest = text[position:] if at_start or token >= EAST_ASIAN_SCRIPTS else text[position:end]
            word = next((rest[:length] for length in LENGTHS if rest[:length] in INNER_WORDS), "")
            if not word and at_start and token in WHOLE_WORDS:
                word = token
            if word:
                found.append(word)
            position += len(word) or 1
    return found
