"""The tables of a Word document, as they read with all tracked changes accepted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from apps.spreadsheets.formats.child.document import Document
from apps.spreadsheets.formats.sheet import Sheet, damaged

UNSEEN = ("{*}moveFrom", "{*}Fallback")
SIGNS = {"tab": " ", "br": "\n", "cr": "\n", "p": "\n", "noBreakHyphen": "-"}
# A style's id is its name in the author's language.
HEADING_STYLE = re.compile(r"head|title|caption|berschrift|titre|t.?tulo|titolo|kop|nag|^\d$", re.IGNORECASE)


@dataclass
class WordCell:
    text: str
    width: int
    height: int = 1


def read(data: bytes) -> list[Sheet]:
    try:
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True))
    except etree.XMLSyntaxError:
        raise damaged("document") from None
    if root.getroottree().docinfo.doctype:
        raise damaged("document")
    etree.strip_elements(root, *UNSEEN)
    document = Document()
    for element in root.iter("{*}tbl", "{*}p"):
        if etree.QName(element).localname == "tbl":
            _read_table(element, document)
        elif next(element.iterancestors("{*}tbl"), None) is None:
            style = _value(element, "{*}pPr/{*}pStyle") or ""
            document.add_text(_text(element), bool(HEADING_STYLE.search(style)))
    return document.finish()


def _read_table(table: etree._Element, document: Document) -> None:
    """Word writes a cell that spans rows again in each of them."""
    rows: list[list[WordCell]] = []
    above: dict[int, WordCell] = {}
    for row in _own(table, "{*}tr"):
        if row.find("{*}trPr/{*}del") is not None:
            continue
        column = _count(row, "{*}trPr/{*}gridBefore")
        rows.append([WordCell("", column)] if column else [])
        reached = {}
        for element in _own(row, "{*}tc"):
            cell = WordCell(_text(element), _count(element, "{*}tcPr/{*}gridSpan") or 1)
            if _value(element, "{*}tcPr/{*}vMerge") in ("", "continue") and column in above:
                cell = above[column]
                cell.height += 1
            else:
                rows[-1].append(cell)
            reached[column] = cell
            column += cell.width
        above = reached
    grid = document.start_table()
    for cells in rows:
        grid.start_row()
        for cell in cells:
            grid.add_cell(cell.text, cell.height, cell.width)
    grid.finish()


def _own(parent: etree._Element, tag: str) -> Iterator[etree._Element]:
    """Those that belong to this table or row, though a content control may wrap them."""
    return (element for element in parent.iter(tag) if next(element.iterancestors(parent.tag)) is parent)


def _value(element: etree._Element, path: str) -> str | None:
    found = element.find(path)
    if found is None:
        return None
    return next((value for key, value in found.items() if key.endswith("}val")), "")


def _count(element: etree._Element, path: str) -> int:
    text = _value(element, path) or ""
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0


def _text(element: etree._Element) -> str:
    pieces = []
    for part in element.iter("{*}t", *(f"{{*}}{name}" for name in SIGNS)):
        pieces.append(SIGNS.get(etree.QName(part).localname) or part.text or "")
    return "".join(pieces)
