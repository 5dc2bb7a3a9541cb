"""What tells apart the columns of one factor: a member's name, or a word such as "before"."""

import re

from apps.spreadsheets.recognition.header import BRACKETED, factor_meaning
from apps.spreadsheets.recognition.legend import RANGE
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.vocabulary import phrases, squash, words

BEFORE = phrases("before")
STAGES = BEFORE | phrases("stage")
SEPARATORS = re.compile(r"[\s:_()（）\[\]/-]+")


def column_label(stack: list[str]) -> str:
    """The lowest text of a rating's header that says more than the factor and its range."""
    named = factor_meaning(stack)
    letter = named.factor.lower() or named.letter
    for text in reversed(stack):
        text = RANGE.sub("", text)
        if (inner := BRACKETED.search(text)) and squash(inner[1]) not in ("", letter) and not meaning(inner[1]).factor:
            return inner[1].strip()
        parts = [part for part in SEPARATORS.split(text) if part and not meaning(part).factor]
        if own := next((part for part in parts if letter and squash(part) == letter), None):
            parts.remove(own)
            letter = ""
        if parts:
            return " ".join(parts)
    return ""


def means_before(label: str) -> bool:
    return not BEFORE.isdisjoint(words(label))


def names_a_stage(label: str) -> bool:
    return not STAGES.isdisjoint(words(label))


def are_names(labels: list[str]) -> bool:
    """Whether each label could be the name of another member."""
    are_distinct = len({label.casefold() for label in labels}) == len(labels)
    return are_distinct and all(
        squash(label) and set(meaning(label).tags) <= {"member", "id", "category"} for label in labels
    )
