"""The tables of a web page. Nothing in it is run or fetched."""

import re

from lxml import etree

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.spreadsheets import limits
from apps.spreadsheets.formats.child.document import Document
from apps.spreadsheets.formats.sheet import FILE, Sheet

UNSEEN = ("script", "style", "template", "head", "noscript", "svg", "button", "del")
HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
BLOCKS = (*HEADINGS, "p", "div", "li", "br", "tr", "td", "th", "dt", "dd", "pre", "hr")


def read(data: bytes) -> list[Sheet]:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(data, parser)
    if any(error.level == etree.ErrorLevels.FATAL for error in parser.error_log):
        raise InputError(FILE, Translatable("The page is nested too deeply, or has too long a text, to be read whole."))
    if root is None:
        return []
    etree.strip_elements(root, *UNSEEN, with_tail=False)
    document = Document()
    for element in root.iter("table", "p", "li", *HEADINGS):
        if element.tag == "table":
            _read_table(element, document)
        elif next(element.iterancestors("table", "li"), None) is None:
            document.add_text(_text(element), element.tag in HEADINGS)
    return document.finish()


def _read_table(table: etree._Element, document: Document) -> None:
    for caption in table.iterchildren("caption"):
        document.add_text(_text(caption), is_heading=True)
    grid = document.start_table()
    for row in table.iter("tr"):
        if next(row.iterancestors("table")) is not table:
            continue
        grid.start_row()
        for cell in row.iterchildren("td", "th"):
            grid.add_cell(_text(cell), _span(cell, "rowspan"), _span(cell, "colspan"))
    grid.finish()


def _span(cell: etree._Element, name: str) -> int:
    """Pages write colspan="100" or more to mean "all of them"."""
    digits = re.match(r"\s*([0-9]{1,9})", cell.get(name, ""))
    most = limits.MAX_ROW_NUMBER if name == "rowspan" else 100
    return min(max(int(digits[1]), 1), most) if digits else 1


def _text(element: etree._Element) -> str:
    """Broken into lines as a browser breaks it, and not as the source is."""
    lines: list[list[str]] = [[]]
    for event, part in etree.iterwalk(element, events=("start", "end")):
        if part.tag in BLOCKS:
            lines.append([])
        if event == "start":
            lines[-1].append(_shown(part))
        elif part is not element:
            lines[-1].append(part.tail or "")
    texts = (" ".join("".join(line).split()) for line in lines)
    return "\n".join(filter(None, texts))


def _shown(element: etree._Element) -> str:
    """A saved form shows its values in fields, and only the chosen one of a list's options."""
    if element.tag == "input" and element.get("type", "text").lower() in ("text", "number", "date"):
        return element.get("value", "")
    return "" if element.tag == "option" and element.get("selected") is None else element.text or ""
