"""Ratings given as words or letters, placed on ten levels. Level 10 is the worst."""

from apps.spreadsheets.recognition.vocabulary import keys_by_word, phrases, squash, words

LOW, MEDIUM, HIGH = 3, 5, 7
LETTER_STEPS = {letter: step for step, letter in enumerate("abcdefghij", 1)}
ROMAN_STEPS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5}


def _levels(section: str) -> dict[str, int]:
    return {word: int(level) for word, level in keys_by_word(section).items()}


# These say how much, not how bad: high detection is good.
AMOUNT_LEVELS = _levels("amounts")
FACTOR_LEVELS = {
    code: dict.fromkeys(phrases("worst"), 10) | _levels(section)
    for code, section in (("S", "severity"), ("O", "occurrence"), ("D", "detection"))
}


def is_amount(text: str) -> bool:
    return squash(text) in AMOUNT_LEVELS


def word_level(factor: str, text: str, amounts_fall: bool = False) -> int | None:
    """With `amounts_fall`, "high" is a low level, as for the chance of detection."""
    if len(text) > 40 or any(map(str.isdigit, text)):
        return None
    word = squash(text)
    if word in AMOUNT_LEVELS:
        return 10 - AMOUNT_LEVELS[word] if amounts_fall else AMOUNT_LEVELS[word]
    return FACTOR_LEVELS.get(factor, {}).get(word)


def opening_level(factor: str, text: str, with_amounts: bool) -> int | None:
    """The level of the words that begin a legend's entry, such as "Catastrophic: death or total loss"."""
    levels = FACTOR_LEVELS[factor] | (AMOUNT_LEVELS if with_amounts else {})
    opening = words(text[:60])[:3]
    starts = ("".join(opening[:count]) for count in range(len(opening), 0, -1))
    return next((levels[phrase] for phrase in starts if phrase in levels), None)
