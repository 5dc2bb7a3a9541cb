"""A workbook that is being edited."""

import re
from datetime import date
from functools import cached_property

from apps.spreadsheets.formats.xlsx import WORKBOOK
from apps.spreadsheets.original.editor import cells
from apps.spreadsheets.original.editor.package import Element, Package, local_name, new_element
from apps.spreadsheets.original.editor.styles import Styles
from apps.spreadsheets.original.editor.worksheet import Worksheet
from apps.spreadsheets.sources import Cell

Value = str | float | date

# A formula in a cell, a conditional format or a validation, or a link into the workbook.
HAS_REFERENCES = re.compile(rb"<(?:\w+:)?(?:f|formula[12]?|hyperlink)[\s>/]")
BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
FORMULA_STARTS = ("=", "+", "-", "@")
EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)


class Workbook:
    def __init__(self, data: bytes) -> None:
        self.package = Package(data)
        self.root = self.package.root(WORKBOOK)
        self.styles = Styles(self.package, next(iter(self.package.linked(WORKBOOK, "styles")), None))
        self._open: dict[str, Worksheet] = {}
        links = {link.id: link.part for link in self.package.links(WORKBOOK) if link.kind == "worksheet"}
        self.parts: dict[str, str] = {}
        for sheet in self.root.iterfind("{*}sheets/{*}sheet"):
            id = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if id in links:
                self.parts[sheet.get("name", "")] = links[id]

    @property
    def has_macros(self) -> bool:
        return bool(self.package.linked(WORKBOOK, "vbaProject"))

    def sheet(self, name: str) -> Worksheet:
        if name not in self._open:
            self._open[name] = Worksheet(self.package, name, self.parts[name])
        return self._open[name]

    def live_sheets(self) -> list[Worksheet]:
        """Those that are being edited, or that may refer to one that is."""
        return [self.sheet(name) for name in self.parts if name in self._open or name in self._referring]

    def defined_names(self) -> list[Element]:
        return self.root.findall("{*}definedNames/{*}definedName")

    def find(self, cell: Cell) -> Element | None:
        return self.sheet(cell.sheet).find(cell.row, cell.column)

    def formula(self, cell: Cell) -> str | None:
        return self.sheet(cell.sheet).formula(cell.row, cell.column)

    def text(self, cell: Cell) -> str:
        """What the cell holds, with its line breaks. A number is given as the file writes it."""
        element = self.find(cell)
        if element is None:
            return ""
        if (inline := element.find("{*}is")) is not None:
            return cells.string_text(inline)
        value = element.findtext("{*}v") or ""
        return cells.string_text(self._strings[int(value)]) if value and element.get("t") == "s" else value

    def value(self, cell: Cell) -> Value:
        return float(self.text(cell)) if self.holds_number(cell) else self.text(cell)

    def holds_number(self, cell: Cell) -> bool:
        element = self.find(cell)
        return element is not None and element.get("t", "n") == "n" and bool(element.findtext("{*}v"))

    def write(self, cell: Cell, value: Value) -> None:
        """The cell keeps its format. A date is a number only where that format shows it as a date."""
        if self.formula(cell) is not None:
            self.forget_calculation_order()
        element = self.sheet(cell.sheet).emptied(cell.row, cell.column)
        if isinstance(value, date):
            value = (value - self._epoch).days if self.styles.shows_date(element) else value.isoformat()
        elif not isinstance(value, str) and self.styles.shows_date(element):
            self.styles.show_as_number(element)
        if not isinstance(value, str):
            cells.set_number(element, value)
        elif value:
            cells.set_text(element, value)
            if value.startswith(FORMULA_STARTS):
                self.styles.keep_as_text(element)

    def mark(self, cell: Cell) -> None:
        self.styles.mark(self.sheet(cell.sheet).cell(cell.row, cell.column))

    def forget_calculation_order(self) -> None:
        """Excel calls a file damaged if this list names a cell without a formula, and makes a missing one anew."""
        self.package.remove(WORKBOOK, "calcChain")

    def calculate_on_opening(self) -> None:
        settings = self.root.find("{*}calcPr")
        if settings is None:
            settings = new_element(self.root, "calcPr")
            earlier = [child for child in self.root.iterchildren("{*}*") if local_name(child) in BEFORE_CALCULATION]
            earlier[-1].addnext(settings)
        if settings.get("fullCalcOnLoad") not in ("1", "true"):
            settings.set("fullCalcOnLoad", "1")
            self.package.touch(WORKBOOK)

    @cached_property
    def _referring(self) -> set[str]:
        return {name for name, part in self.parts.items() if HAS_REFERENCES.search(self.package.read(part))}

    @cached_property
    def _strings(self) -> list[Element]:
        parts = self.package.linked(WORKBOOK, "sharedStrings")
        return self.package.root(parts[0]).findall("{*}si") if parts else []

    @cached_property
    def _epoch(self) -> date:
        properties = self.root.find("{*}workbookPr")
        return EPOCH_1904 if properties is not None and properties.get("date1904") in ("1", "true") else EPOCH_1900
