"""A workbook's cell formats. New ones are added at the end, so that every other cell keeps its own."""

import re
from copy import deepcopy

from lxml import etree

from apps.spreadsheets.original.editor.package import Element, Package, add_child, new_element

MARK_COLOUR = "FFFFE9A8"
BUILT_IN_DATES = {*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)}
LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.|general', re.IGNORECASE)


class Styles:
    def __init__(self, package: Package, part: str | None) -> None:
        self.package = package
        self.part = part or ""
        self.root = package.root(part) if part else etree.Element("none")
        self.formats = self.root.findall("{*}cellXfs/{*}xf")
        self.fills = self.root.findall("{*}fills/{*}fill")
        codes = self.root.iterfind("{*}numFmts/{*}numFmt")
        self._number_formats = {int(code.get("numFmtId")): code.get("formatCode", "") for code in codes}
        self._variants: dict[tuple[str, ...], int] = {}
        self._marks = [str(index) for index, fill in enumerate(self.fills) if _is_mark(fill)]

    def shows_date(self, cell: Element) -> bool:
        number = int(self._attribute(cell, "numFmtId"))
        if number not in self._number_formats:
            return number in BUILT_IN_DATES
        return bool(re.search("[dy]", LITERALS.sub("", self._number_formats[number]), re.IGNORECASE))

    def is_marked(self, cell: Element) -> bool:
        return self._attribute(cell, "fillId") in self._marks

    def mark(self, cell: Element) -> None:
        if self.fills and not self._marks:
            self._add_mark()
        if self._marks:
            self._vary(cell, fillId=self._marks[0], applyFill="1")

    def unmark(self, cell: Element, neighbour: Element | None) -> None:
        """The cell gets its neighbour's fill, since the file no longer says which it had."""
        self._vary(cell, fillId="0" if neighbour is None else self._attribute(neighbour, "fillId"))

    def show_as_number(self, cell: Element) -> None:
        """Excel gives a cell a date's format when someone types "2-3" into it."""
        self._vary(cell, numFmtId="0")

    def keep_as_text(self, cell: Element) -> None:
        """Without this, "=1+1" would turn into a formula as soon as someone edits the cell."""
        self._vary(cell, quotePrefix="1")

    def _format(self, cell: Element) -> Element | None:
        index = int(cell.get("s", 0))
        return self.formats[index] if index < len(self.formats) else None

    def _attribute(self, cell: Element, name: str) -> str:
        current = self._format(cell)
        return "0" if current is None else current.get(name, "0")

    def _vary(self, cell: Element, **attributes: str) -> None:
        current = self._format(cell)
        if current is None or all(current.get(name) == value for name, value in attributes.items()):
            return
        key = (cell.get("s", "0"), *attributes, *attributes.values())
        if key not in self._variants:
            variant = deepcopy(current)
            variant.attrib.update(attributes)
            self._variants[key] = self._append(self.formats, variant)
        cell.set("s", str(self._variants[key]))

    def _add_mark(self) -> None:
        fill = new_element(self.root, "fill")
        pattern = add_child(fill, "patternFill", patternType="solid")
        add_child(pattern, "fgColor", rgb=MARK_COLOUR)
        self._marks.append(str(self._append(self.fills, fill)))

    def _append(self, siblings: list[Element], element: Element) -> int:
        siblings[-1].addnext(element)
        siblings.append(element)
        element.getparent().set("count", str(len(siblings)))
        self.package.touch(self.part)
        return len(siblings) - 1


def _is_mark(fill: Element) -> bool:
    colour = fill.find("{*}patternFill/{*}fgColor")
    return colour is not None and colour.get("rgb", "").upper() == MARK_COLOUR
