"""Users' text as chart labels.

It enters a chart only as the data of a text mark. As a scale's value, a word such as "constructor" breaks Vega.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from apps.engine.language import shown
from apps.rankings.charts.theme import FONT_SIZE, INK_SOFT, Spec

ROW_HEIGHT = 32
GAP = 10
# These keep a right-to-left name, with its ellipsis, apart from the id before it.
ISOLATE, END_ISOLATE = "\u2068", "\u2069"


def label_lines(text: str, width: float, lines: int = 2) -> list[str]:
    """Text broken into lines of at most `width` pixels, in any script, with an ellipsis if it needs more."""
    rest = plain(text)
    broken: list[str] = []
    while _fitting(rest, width) < len(rest) and len(broken) < lines - 1:
        end = _fitting(rest, width)
        space = rest.rfind(" ", end // 2, end + 1)
        end = space if space > 0 else end
        broken.append(rest[:end])
        rest = rest[end:].lstrip()
    if _fitting(rest, width) < len(rest):
        rest = rest[: _fitting(rest, width - FONT_SIZE)].rstrip() + "…"
    return [*broken, rest]


def row_label(row: Mapping[str, Any], width: float, lines: int = 2) -> list[str]:
    """A failure mode's id and name."""
    key = plain(row["id"])
    broken = label_lines(f"{key} {row['name']}", width, lines)
    if not any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in "".join(broken)):
        return broken
    lead = f"{key} " if broken[0].startswith(f"{key} ") else ""
    first, *others = [f"{ISOLATE}{line}{END_ISOLATE}" for line in [broken[0].removeprefix(lead), *broken[1:]]]
    return [lead + first, *others]


def plain(text: str) -> str:
    """On one line, and without the characters that XML forbids."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in shown(text)).split())


def label_margin(rows: Sequence[Mapping[str, Any]], width: int) -> int:
    """Room for the rows' labels: what they need, up to two fifths of the chart."""
    needed = max((text_width(f"{row['id']} {row['name'][:100]}") for row in rows), default=0)
    return round(min(max(needed + 2 * GAP, 100), width * 0.42))


def label_layer(labels: Sequence[list[str]], y: Spec, gap: int = GAP) -> Spec:
    """Labels in the left margin, at `place` 1, 2, … of the vertical axis."""
    return {
        "data": {"values": [{"place": place, "lines": lines} for place, lines in enumerate(labels, start=1)]},
        "mark": {
            "type": "text",
            "align": "right",
            "dx": -gap,
            "lineHeight": 14,
            "dy": {"expr": "7 - 7 * length(datum.lines)"},
        },
        "encoding": {"x": {"value": 0}, "y": y, "text": {"field": "lines"}},
    }


def margin_title(title: str) -> Spec:
    """The title of a vertical axis of labels, level above them."""
    return {
        "data": {"values": [{"lines": title.split("\n")}]},
        "mark": {
            "type": "text",
            "align": "right",
            "dx": -2 * GAP,
            "lineHeight": 14,
            "fontWeight": 600,
            "color": INK_SOFT,
        },
        "encoding": {"x": {"value": 0}, "y": {"value": -14 * title.count("\n") - 14}, "text": {"field": "lines"}},
    }


def text_width(text: str) -> float:
    return sum(map(_letter_width, text))


def _fitting(text: str, width: float) -> int:
    """How many of the first characters fit."""
    for count, letter in enumerate(text):
        width -= _letter_width(letter)
        if width < 0:
            return count
    return len(text)


def _letter_width(letter: str) -> float:
    """A generous guess, in pixels."""
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF" or letter in "mwMW@%":
        return FONT_SIZE
    if letter in " iljtfr.,:;'()-":
        return FONT_SIZE * 0.35
    return FONT_SIZE * (0.72 if letter.isupper() else 0.62)
