"""Keeps figures in order within right-to-left text.

Left alone, "7 → 3" shows as "3 → 7", "-1" as "1-" and "2030-01-31" as "31-01-2030". The cure is an invisible
isolate around each. It is added to the finished page, so no template or translation has to remember it.
"""

import re

from django.utils.translation import get_language_bidi

ISOLATE, END_ISOLATE = "\N{LEFT-TO-RIGHT ISOLATE}", "\N{POP DIRECTIONAL ISOLATE}"
FROM_LEFT, FROM_RIGHT = "\N{LEFT-TO-RIGHT MARK}", "\N{RIGHT-TO-LEFT MARK}"
PERSIAN_LETTER = re.compile(r"[\u0600-\u06ff]")

NUMBER = r"[0-9]+(?:[.,:/][0-9]+)*%?"
SIGN = r"(?:[-−+±≤≥]|&lt;|&gt;)"
LINK = r"(?:-|\s?[–→×=]\s?)"
PIECE = re.compile(
    rf"""(?P<figure>(?<!\w)(?:
        {SIGN}?{NUMBER}[A-Za-z]*(?:{LINK}{SIGN}?[A-Za-z]*(?:{NUMBER}|[A-Za-z]))+
        | {SIGN}{NUMBER}
        | {NUMBER}(?<=%)
    ))
    | &\#?\w+;
    | (?P<latin>[A-Za-zα-ω][^·\u0600-\u06ff]*)  # After such a letter, figures run from the left by themselves.
    | {NUMBER}
    | (?P<divider>[،·])(?=\ [^\u0600-\u06ff]|\ \Z)
    | (?P<day>(?<![۰-۹])[۰-۹]{{1,2}})(?=\ [آ-ی])""",
    re.VERBOSE,
)
# What scripts and forms read back stays as it is. So does text that states a direction, as users' text does.
NODE = re.compile(
    r"""<(script|style|textarea|svg|code)\b.*?</\1>
    | <(?:bdi|option(?!\ value=)|[^<>]*\ dir=)[^<>]*>[^<]*
    | (?:(?<=>)|\A)(?=[^<>0-9۰-۹،·]*[0-9۰-۹،·])(?P<text>[^<>]+)""",
    re.VERBOSE | re.DOTALL,
)


def ordered_page(html: str) -> str:
    """Unchanged, unless the reader's language runs from right to left."""
    return NODE.sub(_ordered_node, html) if get_language_bidi() else html


def ordered_label(text: str) -> str:
    """For a chart, which always runs from the left. A label that states its own direction keeps it."""
    if not get_language_bidi() or END_ISOLATE in text or not PERSIAN_LETTER.search(text):
        return text
    return "\N{RIGHT-TO-LEFT ISOLATE}" + PIECE.sub(_ordered_piece, text) + END_ISOLATE


def _ordered_node(node: re.Match[str]) -> str:
    return PIECE.sub(_ordered_piece, node["text"]) if node["text"] else node[0]


def _ordered_piece(piece: re.Match[str]) -> str:
    if piece["figure"]:
        return ISOLATE + piece[0] + END_ISOLATE
    if piece["latin"]:
        return piece[0].replace("”", "”" + FROM_LEFT)
    # A count or a date would otherwise join the Latin name before it, and leave its own words.
    if piece["divider"]:
        return piece[0] + FROM_RIGHT
    return FROM_RIGHT + piece[0] if piece["day"] else piece[0]
