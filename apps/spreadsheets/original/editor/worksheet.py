"""One sheet's cells, formulas and merges. Rows and columns count from 0."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator

from apps.spreadsheets.formats.sheet import Merge, column_index, column_letter
from apps.spreadsheets.original.editor import cells
from apps.spreadsheets.original.editor.package import Element, Package, add_child, new_element
from apps.spreadsheets.original.editor.references import area_text, parse_reference, rewrite

Position = tuple[int, int]


class Worksheet:
    def __init__(self, package: Package, name: str, part: str) -> None:
        self.package = package
        self.name = name
        self.part = part
        self.root = package.root(part)
        self.data = self.root.find("{*}sheetData")
        self.changed: set[Element] = set()
        """The cells whose content is new, so that the formulas that read them are out of date."""
        self.index()

    def index(self) -> None:
        """Also gives each row and cell its address, which a file may leave out."""
        self.rows: dict[int, Element] = {}
        self.cells: dict[int, dict[int, Element]] = {}
        self._shared: dict[str, list[Position]] = defaultdict(list)
        self._shared_texts: dict[str, tuple[Position, str]] = {}
        row = -1
        for element in self.data.iterchildren("{*}row"):
            row = int(element.get("r", row + 2)) - 1
            element.set("r", str(row + 1))
            self.rows[row] = element
            self.cells[row] = {}
            self._index_cells(row)
        merges = self.root.iterfind("{*}mergeCells/{*}mergeCell")
        self.merges = {parse_reference(merge.get("ref")).area: merge for merge in merges}

    def touch(self) -> None:
        self.package.touch(self.part)

    def find(self, row: int, column: int) -> Element | None:
        return self.cells.get(row, {}).get(column)

    def cell(self, row: int, column: int) -> Element:
        """To be changed. It is made if the sheet lacks it."""
        self.line(row)
        if column not in self.cells[row]:
            self._add_cell(row, column)
        return self.cells[row][column]

    def line(self, row: int) -> Element:
        """The same for a row."""
        self.touch()
        if row not in self.rows:
            self._add_row(row)
        return self.rows[row]

    def emptied(self, row: int, column: int) -> Element:
        """The cell, ready for new content."""
        self.unshare(row, column)
        cell = self.cell(row, column)
        cells.clear(cell)
        self.changed.add(cell)
        return cell

    def last_filled_row(self) -> int:
        filled = [row for row, line in self.cells.items() if any(map(cells.is_filled, line.values()))]
        return max([*filled, *(merge.bottom for merge in self.merges)], default=-1)

    def formula(self, row: int, column: int) -> str | None:
        """A shared formula is given as it reads in this cell."""
        cell = self.find(row, column)
        formula = None if cell is None else cells.formula_of(cell)
        if formula is None:
            return None
        if formula.text or formula.get("si") not in self._shared_texts:
            return formula.text or ""
        (top, left), text = self._shared_texts[formula.get("si")]
        return rewrite(text, lambda reference: reference.copied(row - top, column - left))

    def formulas(self) -> Iterator[tuple[Position, str]]:
        for formula in self.data.iter("{*}f"):
            position = position_of(formula.getparent())
            yield position, self.formula(*position) or ""

    def arrays(self) -> dict[Position, Merge]:
        """The formulas that fill several cells, with the area of each."""
        arrays = {}
        for formula in self.data.iter("{*}f"):
            if formula.get("t") in ("array", "dataTable") and ":" in formula.get("ref", ""):
                arrays[position_of(formula.getparent())] = parse_reference(formula.get("ref")).area
        return arrays

    def reword(self, row: int, column: int, text: str) -> None:
        """Changes a formula's text and keeps its stored result."""
        self.unshare(row, column)
        self.cell(row, column).find("{*}f").text = text

    def unshare(self, row: int, column: int) -> None:
        """Writes out a shared formula in each of its cells, so that this one can change alone."""
        cell = self.find(row, column)
        formula = None if cell is None else cells.formula_of(cell)
        if formula is None or formula.get("t") != "shared":
            return
        for position in self._shared.pop(formula.get("si"), []):
            member = self.cell(*position).find("{*}f")
            member.text = self.formula(*position)
            for attribute in ("t", "si", "ref"):
                member.attrib.pop(attribute, None)

    def replace_merge(self, old: Merge, new: list[Merge]) -> None:
        holder = self.root.find("{*}mergeCells")
        holder.remove(self.merges.pop(old))
        for area in new:
            if (area.top, area.left) != (area.bottom, area.right):
                self.add_merge(area)
        self.touch()
        if not self.merges:
            self.root.remove(holder)
        holder.set("count", str(len(self.merges)))

    def add_merge(self, area: Merge) -> None:
        """Only for a sheet that has merges already."""
        holder = self.root.find("{*}mergeCells")
        self.merges[area] = add_child(holder, "mergeCell", ref=area_text(area))
        holder.set("count", str(len(self.merges)))

    def _index_cells(self, row: int) -> None:
        column = -1
        for cell in self.rows[row].iterchildren("{*}c"):
            address = cell.get("r")
            column = column_index(address.rstrip("0123456789")) if address else column + 1
            if not address:
                cell.set("r", address_of(row, column))
            self.cells[row][column] = cell
        for formula in self.rows[row].iter("{*}f"):
            if formula.get("t") == "shared":
                position = position_of(formula.getparent())
                self._shared[formula.get("si")].append(position)
                if formula.text:
                    self._shared_texts.setdefault(formula.get("si"), (position, formula.text))

    def _add_row(self, row: int) -> None:
        element = new_element(self.data, "row", r=str(row + 1))
        self.data.insert(bisect(sorted(self.rows), row), element)
        self.rows[row] = element
        self.cells[row] = {}

    def _add_cell(self, row: int, column: int) -> None:
        line = self.rows[row]
        cell = new_element(line, "c", r=address_of(row, column))
        if style := self._default_style(line, column):
            cell.set("s", style)
        line.insert(bisect(sorted(self.cells[row]), column), cell)
        line.attrib.pop("spans", None)
        self.cells[row][column] = cell
        self.cover(row, column)

    def cover(self, row: int, column: int) -> None:
        """Some readers stop at the extent that the sheet states."""
        dimension = self.root.find("{*}dimension")
        if dimension is not None:
            top, left, bottom, right = parse_reference(dimension.get("ref", "A1")).area
            extent = Merge(min(top, row), min(left, column), max(bottom, row), max(right, column))
            dimension.set("ref", area_text(extent))

    def _default_style(self, line: Element, column: int) -> str | None:
        if line.get("customFormat") in ("1", "true"):
            return line.get("s")
        for span in self.root.iterfind("{*}cols/{*}col"):
            if int(span.get("min", 0)) <= column + 1 <= int(span.get("max", 0)):
                return span.get("style")
        return None


def address_of(row: int, column: int) -> str:
    return f"{column_letter(column)}{row + 1}"


def position_of(cell: Element) -> Position:
    address = cell.get("r")
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]) - 1, column_index(letters)
