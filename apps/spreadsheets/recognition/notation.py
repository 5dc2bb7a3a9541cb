"""How one factor's ratings are written: as steps, letters, words, percentages or large numbers."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from apps.spreadsheets.recognition.cells import number, percentage, rating_number
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_words import HIGH, LETTER_STEPS, LOW, MEDIUM, ROMAN_STEPS, word_level

STEPS, LETTERS, ROMAN, WORDS, PERCENTAGES, AMOUNTS = "steps", "letters", "roman", "words", "percentages", "amounts"
HIGHEST_STEP = 10


@dataclass
class Notation:
    code: str
    header: str
    counts: Counter[str]
    """How often each text stands in the factor's columns."""

    @cached_property
    def kind(self) -> str:
        numbers = self._numbers()
        if self._share(self._percentages()) > 0.5 and any(value != 100 for value in self._percentages().values()):
            return PERCENTAGES
        large = {text: value for text, value in numbers.items() if value > HIGHEST_STEP}
        if self._share(large) > 0.3 and len(set(large.values())) > 1:
            return AMOUNTS
        if self._share(numbers) >= 0.5 or not self.counts:
            return STEPS
        if self._share(self._lettered(ROMAN_STEPS)) > 0.5:
            return ROMAN
        letters = self._lettered(LETTER_STEPS)
        # H alone is "high", not the eighth letter.
        return LETTERS if self._share(letters) > 0.5 and min(letters.values()) < LETTER_STEPS["h"] else WORDS

    @cached_property
    def numbers(self) -> dict[str, float]:
        """What each text counts as, for every kind but words."""
        if self.kind == PERCENTAGES:
            return self._percentages()
        if self.kind in (LETTERS, ROMAN):
            return self._lettered(LETTER_STEPS if self.kind == LETTERS else ROMAN_STEPS)
        return self._numbers()

    @cached_property
    def levels(self) -> dict[str, int]:
        levels = {text: word_level(self.code, text, self.is_chance_of_detection) for text in self.counts}
        return {text: level for text, level in levels.items() if level}

    def word_steps(self, count: int) -> dict[str, int]:
        """Where each word stands among so many steps, from 0."""
        levels = sorted(set(self.levels.values()))
        if count == 3 and set(levels) <= {LOW, MEDIUM, HIGH}:
            levels = [LOW, MEDIUM, HIGH]
        if len(levels) == count:
            return {text: levels.index(level) for text, level in self.levels.items()}
        return {text: (level * count - 1) // 10 for text, level in self.levels.items()}

    @property
    def is_chance_of_detection(self) -> bool:
        return self.code == "D" and not meaning(self.header).has("missed")

    @property
    def is_measured(self) -> bool:
        return self.kind in (PERCENTAGES, AMOUNTS)

    def _share(self, texts: dict[str, float]) -> float:
        return sum(self.counts[text] for text in texts) / max(self.counts.total(), 1)

    def _numbers(self) -> dict[str, float]:
        return {text: value for text in self.counts if (value := rating_number(text)) is not None}

    def _lettered(self, steps: dict[str, int]) -> dict[str, float]:
        return {text: steps[text.casefold()] for text in self.counts if text.casefold() in steps}

    def _percentages(self) -> dict[str, float]:
        """Workbooks store 30% as 0.3, and a header with % makes plain numbers percentages."""
        found = {text: value for text in self.counts if (value := percentage(text)) is not None}
        plain = {text: value for text in self.counts if (value := number(text)) is not None}
        if self._share({text: value for text, value in plain.items() if 0 < value < 1}) > 0.5:
            found |= {text: round(100 * value, 7) for text, value in plain.items()}
        elif "%" in self.header:
            found |= plain
        return {text: value for text, value in found.items() if 0 <= value <= 100}
