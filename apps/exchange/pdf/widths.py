"""How much room text needs, in points. The guesses are generous, so that text never runs over its neighbour."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from math import ceil, inf

from apps.exchange.pdf.text import Run, text_of
from apps.rankings.charts.labels import text_width
from apps.rankings.charts.theme import FONT_SIZE

# A stretch in which a line cannot break. Chinese, Japanese and Korean can break anywhere.
WORD = re.compile(r"[^ \n\u2e80-\ud7af\uff00-\uffef]+")
ROUNDING = 0.01
BREAK = "\u200b"


@cache
def _ems(letter: str) -> float:
    category = unicodedata.category(letter)
    if category in ("Sm", "So") and not letter.isascii():
        return 1.1  # arrows and the like come from fonts with wide glyphs
    return 0 if category == "Cf" else text_width(letter) / FONT_SIZE


@lru_cache(maxsize=50_000)
def width_of(text: str, size: float) -> float:
    return size * sum(map(_ems, text))


def widest_word(runs: Sequence[Run], size: float) -> float:
    return max((width_of(word, size) for word in WORD.findall(text_of(runs))), default=size)


def widest_line(runs: Sequence[Run], size: float) -> float:
    return max(width_of(line, size) for line in text_of(runs).split("\n"))


def lines_needed(runs: Sequence[Run], size: float, room: float) -> int:
    lines = 0
    for line in text_of(runs).split("\n"):
        used = inf
        for word in line.split(" "):
            width = width_of(word + " ", size)
            if used + width > room:
                lines, used = lines + ceil(width / room), width % room
            else:
                used += width
    return lines


def fitted(runs: Sequence[Run], size: float, room: float) -> list[Run]:
    """Lets a word that is wider than its room break anywhere."""

    if widest_word(runs, size) <= room + ROUNDING:
        return list(runs)

    def breakable(word: re.Match[str]) -> str:
        if width_of(word[0], size) <= room + ROUNDING:
            return word[0]
        return "".join(BREAK + letter if _ems(letter) else letter for letter in word[0])

    return [Run(WORD.sub(breakable, run.text), run.look) for run in runs]


def share_out(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """As a browser does: each column gets what it needs, and of the rest a share by what more it could use."""
    if sum(wanted) <= room:
        return [width * room / sum(wanted) for width in wanted]
    if sum(least) >= room:
        return _capped(least, room)
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]


def _capped(widths: Sequence[float], room: float) -> list[float]:
    """The widest give way first, so that numbers stay whole."""
    for passed, width in enumerate(sorted(widths)):
        cap = room / (len(widths) - passed)
        if width >= cap:
            break
        room -= width
    return [min(width, cap) for width in widths]
