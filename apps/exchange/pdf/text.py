"""The text of an HTML element as runs: pieces that each have one look."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from lxml.html import HtmlElement

from apps.rankings.charts.labels import END_ISOLATE, ISOLATE

TONES = {"accent", "high", "medium", "low", "success", "warning", "error"}
BOLD_TAGS = {"strong", "b", "th"}
SOFT_CLASSES = {"help", "muted", "key", "cause", "in-words"}
SMALL_CLASSES = {"help", "small", "in-words"}
OWN_LINE_TAGS = {"div", "p", "li", "dt", "dd", "br", "tr"}
UNPRINTED_TAGS = {"script", "style", "template", "button", "input", "select", "textarea", "svg"}
UNPRINTED_CLASSES = {"screen-only", "visually-hidden"}
ISOLATES = {"auto": ISOLATE, "ltr": "\u2066", "rtl": "\u2067"}
SPACES = re.compile(r"[ \t\r\n\f]+")


@dataclass(frozen=True, slots=True)
class Look:
    bold: bool = False
    soft: bool = False
    small: bool = False
    badge: str = ""  # its tone


@dataclass(slots=True)
class Run:
    text: str
    look: Look | None = None  # None is the plain look, which most text has


PLAIN = Look()
Content: TypeAlias = str | HtmlElement


def classes_of(element: HtmlElement) -> set[str]:
    return set(element.get("class", "").split())


def tone_of(element: HtmlElement) -> str:
    return min(classes_of(element) & TONES, default="plain")


def content_of(element: HtmlElement) -> Iterator[Content]:
    """Its texts and those children that belong on paper, in order."""
    if element.text:
        yield element.text
    for child in element:
        if _is_printed(child):
            yield child
        if child.tail:
            yield child.tail


def runs_of(element: HtmlElement, content: Iterable[Content] | None = None) -> list[Run]:
    """Of the whole element, or of a stretch of its content."""
    pieces = _pieces(
        content_of(element) if content is None else content, _look_of(element, PLAIN), _keeps_lines(element)
    )
    return _joined(pieces)


def plain_text(element: HtmlElement) -> str:
    return text_of(runs_of(element))


def text_of(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in runs)


def starts_right_to_left(text: str) -> bool:
    strong = (kind for letter in text if (kind := unicodedata.bidirectional(letter)) in ("L", "R", "AL"))
    return next(strong, "L") != "L"


def _is_printed(element: HtmlElement) -> bool:
    if not isinstance(element.tag, str) or element.tag in UNPRINTED_TAGS:
        return False
    return element.get("hidden") is None and not classes_of(element) & UNPRINTED_CLASSES


def _keeps_lines(element: HtmlElement) -> bool:
    return element.tag == "bdi" or element.get("dir") == "auto" or "lines" in classes_of(element)


def _look_of(element: HtmlElement, outer: Look) -> Look:
    classes = classes_of(element)
    look = outer
    if element.tag in BOLD_TAGS:
        look = replace(look, bold=True)
    if classes & SOFT_CLASSES:
        look = replace(look, bold=False, soft=True, small=look.small or bool(classes & SMALL_CLASSES))
    if "badge" in classes:
        look = Look(badge=tone_of(element))
    return look


def _pieces(content: Iterable[Content], look: Look, keeps_lines: bool) -> Iterator[tuple[str, Look]]:
    for part in content:
        if isinstance(part, str):
            lines = part.splitlines() if keeps_lines else [part]
            yield "\n".join(SPACES.sub(" ", line) for line in lines), look
            continue
        inner = _pieces(content_of(part), _look_of(part, look), keeps_lines or _keeps_lines(part))
        if opening := ISOLATES.get(part.get("dir", "auto" if part.tag == "bdi" else "")):
            inner = _isolated(list(inner), opening)
        edge = [("\n", look)] if part.tag in OWN_LINE_TAGS or "in-words" in classes_of(part) else []
        yield from [*edge, *inner, *edge]


def _isolated(pieces: list[tuple[str, Look]], opening: str) -> Iterator[tuple[str, Look]]:
    """As <bdi> does, keeps the text's direction from that of its neighbours. An isolate ends with its line."""
    for index, (text, look) in enumerate(pieces):
        before, after = opening if index == 0 else "", END_ISOLATE if index == len(pieces) - 1 else ""
        yield before + text.replace("\n", f"{END_ISOLATE}\n{opening}") + after, look


def _joined(pieces: Iterable[tuple[str, Look]]) -> list[Run]:
    """White space collapses as in a browser, and neighbours of one look become one run."""
    runs: list[Run] = []
    gap = ""
    for text, look in pieces:
        words = text.strip(" \n")
        if not words:
            gap += text
            continue
        before, _words, after = text.partition(words)
        gap = (gap + before) if runs else ""
        _extend(runs, "\n" if "\n" in gap else gap[:1], look if runs and not look.badge else PLAIN)
        _extend(runs, words, look)
        gap = after
    return runs


def _extend(runs: list[Run], text: str, look: Look) -> None:
    marked = None if look == PLAIN else look
    if runs and runs[-1].look == marked:
        runs[-1].text += text
    elif text:
        runs.append(Run(text, marked))
