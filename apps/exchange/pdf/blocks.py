"""The report's HTML as the blocks that `report.typ` lays out. An element that is not known here keeps its text."""

from collections.abc import Iterator
from itertools import count, groupby
from typing import Any

from lxml.html import HtmlElement

from apps.exchange.pdf import widths
from apps.exchange.pdf.charts import chart_block
from apps.exchange.pdf.tables import table_block
from apps.exchange.pdf.text import (
    Content,
    Look,
    Run,
    classes_of,
    content_of,
    runs_of,
    starts_right_to_left,
    text_of,
    tone_of,
)

Block = dict[str, Any]

# Between the margins of A4, in points.
PORTRAIT, LANDSCAPE = 510, 756
SIZE = 9.5
HEADING_SIZES = {"h2": 20, "h3": 13, "h4": 10.5, "h5": SIZE}
INDENT = 20
FIELDS_IN_A_ROW = 4
INLINE_TAGS = {
    "a",
    "abbr",
    "b",
    "bdi",
    "br",
    "code",
    "del",
    "em",
    "i",
    "ins",
    "mark",
    "small",
    "span",
    "strong",
    "time",
}


class Reader:
    def __init__(self, charts: dict[str, str]) -> None:
        self.charts = charts
        self.section_numbers = count(1)

    def parts(self, report: HtmlElement) -> list[Block]:
        """Each part starts on a new page, and has one orientation."""
        parts: list[Block] = []
        for child in (part for part in content_of(report) if not isinstance(part, str)):
            landscape = "landscape" in classes_of(child)
            if not parts or "appendix" in classes_of(child) or landscape != parts[-1]["landscape"]:
                parts.append({"landscape": landscape, "blocks": []})
            parts[-1]["blocks"] += self._element(child, LANDSCAPE if landscape else PORTRAIT)
        return parts

    def _inside(self, element: HtmlElement, room: float) -> list[Block]:
        blocks: list[Block] = []
        for is_inline, content in groupby(content_of(element), _is_inline):
            if is_inline:
                blocks += _paragraph(element, runs_of(element, content), room)
            else:
                blocks += [block for child in content for block in self._element(child, room)]
        return blocks

    def _element(self, element: Any, room: float) -> Iterator[Block]:
        match element.tag:
            case _ if "notice" in classes_of(element):
                yield {"kind": "notice", "tone": tone_of(element), "blocks": self._inside(element, room - INDENT)}
            case tag if tag in HEADING_SIZES:
                yield self._heading(element, room)
            case "table":
                for caption in element.findall("caption"):
                    yield from (block | {"sticky": True} for block in self._inside(caption, room))
                yield table_block(element, room)
            case "dl":
                yield self._terms(element, room)
            case "ul" | "ol":
                items = [self._inside(item, room - INDENT) for item in content_of(element) if not isinstance(item, str)]
                yield {"kind": "list", "numbered": element.tag == "ol", "items": items}
            case "figure":
                yield {"kind": "figure", "blocks": self._inside(element, room)}
            case "img":
                yield chart_block(self.charts[element.get("src")], room)
            case _:
                yield from self._inside(element, room)

    def _heading(self, element: HtmlElement, room: float) -> Block:
        size = HEADING_SIZES[element.tag]
        runs = widths.fitted(runs_of(element), size, room)
        section = element.getparent()
        if element.tag == "h3" and section.tag == "section" and "appendix" not in classes_of(section):
            runs.insert(0, Run(f"{next(self.section_numbers)}. ", Look(bold=True, soft=True)))
        return {"kind": "heading", "level": int(element.tag[1]) - 1, "size": size, "runs": runs}

    def _terms(self, element: HtmlElement, room: float) -> Block:
        """Pairs that are wrapped in a <div> stand side by side, as on the page. Others stand one to a line."""
        side_by_side = element.find("div") is not None
        is_large = "stats" in classes_of(element)
        columns = max(FIELDS_IN_A_ROW, len(element.findall("div"))) if is_large else FIELDS_IN_A_ROW
        term_room, text_room = (room / columns - INDENT,) * 2 if side_by_side else (room * 0.25, room * 0.7)
        pairs: list[Block] = []
        for part in element.xpath("dt | dd | div/dt | div/dd"):
            if part.tag == "dt":
                pairs.append({"term": widths.fitted(runs_of(part), SIZE, term_room), "blocks": []})
            else:
                pairs[-1]["blocks"] += self._inside(part, text_room)
        if not side_by_side:
            return {"kind": "facts", "pairs": pairs, "small": "help" in classes_of(element)}
        return {"kind": "fields", "pairs": pairs, "columns": columns, "large": is_large}


def _is_inline(part: Content) -> bool:
    return isinstance(part, str) or part.tag in INLINE_TAGS


def _paragraph(element: HtmlElement, runs: list[Run], room: float) -> list[Block]:
    if not runs:
        return []
    rtl = starts_right_to_left(text_of(runs)) if element.get("dir") == "auto" else None
    return [{"kind": "paragraph", "runs": widths.fitted(runs, SIZE, room), "rtl": rtl, "sticky": False}]
