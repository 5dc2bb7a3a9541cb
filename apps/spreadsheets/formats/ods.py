"""OpenDocument spreadsheets. Calamine reports no merged cells for them, and expands every repeated cell."""

import re
from xml.parsers import expat

from apps.spreadsheets import limits
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.sheet import (
    Merge,
    Sheet,
    check_extent,
    check_sheet_count,
    damaged,
    password_protected,
    too_many_cells,
    too_many_rows,
    too_much_text,
)

CONTENT = "content.xml"
MANIFEST = "META-INF/manifest.xml"
CELLS = ("table:table-cell", "table:covered-table-cell")
ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
MAX_TAGS = 2 * limits.MAX_CELLS
MAX_SPACES = 100


def read_ods(archive: Archive) -> list[Sheet]:
    if MANIFEST in archive and b"encryption-data" in archive.read(MANIFEST):
        raise password_protected()
    xml = archive.read(CONTENT)
    if xml.count(b"<") > MAX_TAGS:
        raise too_many_cells()
    content = _Content()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.text
    try:
        parser.Parse(xml, True)
    except (expat.ExpatError, LookupError, UnicodeError):
        raise damaged("workbook") from None
    return content.sheets


def _refuse_entities(*declaration: object) -> None:
    raise damaged("workbook")


def _count(attributes: dict[str, str], name: str) -> int:
    text = attributes.get(name)
    if text is None:
        return 1
    if not text.isdecimal() or len(text) > 12 or not int(text):
        raise damaged("workbook")
    return int(text)


def _typed_value(attributes: dict[str, str]) -> str:
    kind = attributes.get("office:value-type")
    if kind == "date":
        return attributes.get("office:date-value", "").removesuffix("T00:00:00").replace("T", " ")
    if kind in ("float", "percentage", "currency"):
        return attributes.get("office:value", "").removesuffix(".0")
    return ""


def _only_pads(shown: str, value: str) -> bool:
    """Whether a number is shown whole, with zeros or a label added."""
    digits = re.fullmatch(r"[^0-9]*([0-9]+(?:[.,][0-9]+)?)[^0-9]*", shown[:60])
    return bool(
        digits and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value) and float(digits[1].replace(",", ".")) == float(value)
    )


class _Content:
    """Builds sheets from the parser's events. Empty rows and cells are only counted, until a filled one follows."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.aside_depth = self.characters = self.cells_elsewhere = 0
        self.row = self.column = self.width = self.filled_rows = 0
        self.row_repeats = 1
        self.cells: list[str] = []
        self.attributes: dict[str, str] = {}
        self.paragraphs: list[list[str]] = []
        self.in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.aside_depth or tag in ASIDES:
            self.aside_depth += 1
        elif tag in CELLS:
            self.attributes, self.paragraphs = attributes, []
        elif tag == "text:p":
            self.paragraphs.append([])
            self.in_paragraph = True
        elif tag == "text:s":
            self.text(" " * min(_count(attributes, "text:c"), MAX_SPACES))
        elif tag in ("text:line-break", "text:tab"):
            self.text("\t" if tag == "text:tab" else "\n")
        elif tag == "table:table-row":
            self.cells, self.column = [], 0
            self.row_repeats = _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table-column":
            self._declare_columns(attributes)
        elif tag == "table:table":
            self._start_sheet(attributes)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.aside_depth:
            self.paragraphs[-1].append(text)

    def end(self, tag: str) -> None:
        if self.aside_depth:
            self.aside_depth -= 1
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag in CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        if self.sheets:
            self.cells_elsewhere += len(self.sheets[-1].rows) * self.width
        hidden = attributes.get("table:style-name") in self.hidden_styles
        self.sheets.append(Sheet(attributes.get("table:name", ""), [], hidden=hidden))
        check_sheet_count(len(self.sheets))
        self.row = self.column = self.width = self.filled_rows = 0

    def _declare_columns(self, attributes: dict[str, str]) -> None:
        end = self.column + _count(attributes, "table:number-columns-repeated")
        if attributes.get("table:visibility") == "collapse":
            self.sheets[-1].hidden_columns.update(range(self.column, min(end, limits.MAX_COLUMNS)))
        self.column = end

    def _end_cell(self) -> None:
        repeats = _count(self.attributes, "table:number-columns-repeated")
        shown = "\n".join(map("".join, self.paragraphs))
        value = _typed_value(self.attributes) or shown
        if value:
            sheet = self.sheets[-1]
            if shown != value and _only_pads(shown, value):
                sheet.shown[self.row, self.column] = shown
            self.width = max(self.width, self.column + repeats)
            check_extent(sheet.name, self.row + self.row_repeats, self.width, self.cells_elsewhere)
            self.characters += len(value) * repeats * self.row_repeats
            self.cells += [""] * (self.column - len(self.cells)) + [value] * repeats
            height = _count(self.attributes, "table:number-rows-spanned")
            width = _count(self.attributes, "table:number-columns-spanned")
            if height * width > 1:
                sheet.merges.append(Merge(self.row, self.column, self.row + height - 1, self.column + width - 1))
        self.column += repeats

    def _end_row(self) -> None:
        if self.cells:
            sheet = self.sheets[-1]
            self.filled_rows += self.row_repeats
            if self.filled_rows > limits.MAX_FILLED_ROWS:
                raise too_many_rows(sheet.name)
            if self.characters > limits.MAX_CHARACTERS:
                raise too_much_text()
            sheet.rows += [[] for _ in range(self.row - len(sheet.rows))]
            sheet.rows += [list(self.cells) for _ in range(self.row_repeats)]
        self.row += self.row_repeats
