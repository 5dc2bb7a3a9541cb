"""Puts new rows into a sheet, and moves everything that refers to the rows below them."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from apps.engine.language import Translatable
from apps.spreadsheets.formats.sheet import Merge
from apps.spreadsheets.formats.xlsx import WORKBOOK
from apps.spreadsheets.original.editor.package import Element, Package, local_name, new_element
from apps.spreadsheets.original.editor.references import mentions
from apps.spreadsheets.original.editor.shift import NewRow, Shift
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.editor.worksheet import Worksheet, address_of

FORMULA_TAGS = ("f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula", "definedName")
FORMULA_ATTRIBUTES = {"hyperlink": "location", "cfvo": "val"}
GROWING_RANGES = ("autoFilter", "sortState", "sortCondition", "table", "dimension")
# Functions whose results depend on where rows are, and not only on what they hold.
COUNT_ROWS = {"row", "rows", "countblank", "match", "index", "offset", "cell"}
ROW_FORMAT = ("s", "customFormat", "outlineLevel")
NOTE_ROW = re.compile(rb"(<(?:\w+:)?Row>\s*)(\d+)")
NOTE_ANCHOR = re.compile(rb"(<(?:\w+:)?Anchor>)([\d\s,]+)")


def obstacle(workbook: Workbook, name: str, after: set[int]) -> str:
    """Why the sheet's rows cannot be moved down safely below these; empty if they can."""
    sheet = workbook.sheet(name)
    if min(after) >= sheet.last_filled_row():
        return ""
    if workbook.has_macros:
        return Translatable("the file's macros may rely on where the rows are")
    if workbook.package.linked(sheet.part, "pivotTable", "ctrlProp", "control", "oleObject", "queryTable"):
        return Translatable("the sheet has a pivot table, a control or an embedded object")
    if any(area.top <= row < area.bottom for area in sheet.arrays().values() for row in after):
        return Translatable("an array formula runs across the place")
    texts = [text for other in workbook.live_sheets() for _position, text in other.formulas()]
    for found in map(mentions, [*texts, *(name.text or "" for name in workbook.defined_names())]):
        if "indirect" in found.functions or any(":" in reference.prefix for reference in found.references):
            return Translatable("a formula finds its cells in a way that would not follow them")
    return ""


def insert_rows(workbook: Workbook, name: str, new_rows: list[NewRow]) -> Shift:
    """The new rows are empty, and formatted as their models are."""
    shift, sheet, package = Shift(name, new_rows), workbook.sheet(name), workbook.package
    for other in workbook.live_sheets():
        _move_cell_formulas(other, shift)
        for part in [other.part, *package.linked(other.part, "table")]:
            _move_formulas(package, part, partial(shift.formula, home=other.name))
    for part in [WORKBOOK, *package.parts_in("xl/charts")]:
        _move_formulas(package, part, partial(shift.formula, home=""))
    for part in [sheet.part, *package.linked(sheet.part, "table", "comments", "threadedComment")]:
        _move_ranges(package, part, shift)
    _move_pivot_sources(package, shift)
    for part in package.linked(sheet.part, "drawing"):
        _move_drawings(package, part, shift)
    for part in package.linked(sheet.part, "vmlDrawing"):
        _move_notes(package, part, shift)
    _move_cells(sheet, shift)
    _add_rows(sheet, shift)
    workbook.forget_calculation_order()
    return shift


def _move_cell_formulas(sheet: Worksheet, shift: Shift) -> None:
    for (row, column), text in list(sheet.formulas()):
        moved = shift.formula(text, sheet.name, row)
        has_moved = sheet.name == shift.sheet and shift.row(row) != row
        if moved != text:
            sheet.reword(row, column, moved)
        elif has_moved:
            sheet.unshare(row, column)
        if (has_moved or moved != text) and mentions(text).functions & COUNT_ROWS:
            sheet.changed.add(sheet.cell(row, column))


def _outside_cells(root: Element) -> list[Element]:
    sections = [section for section in root.iterchildren("{*}*") if local_name(section) != "sheetData"]
    return [root, *(element for section in sections for element in section.iter("{*}*"))]


def _move_formulas(package: Package, part: str, move: Callable[[str], str]) -> None:
    for element in _outside_cells(package.root(part)):
        tag = local_name(element)
        if tag in FORMULA_TAGS and element.text and move(element.text) != element.text:
            element.text = move(element.text)
            package.touch(part)
        if tag in FORMULA_ATTRIBUTES:
            _change(package, part, element, FORMULA_ATTRIBUTES[tag], move)


def _move_ranges(package: Package, part: str, shift: Shift) -> None:
    for element in _outside_cells(package.root(part)):
        tag = local_name(element)
        if tag == "sqref":
            element.text = shift.areas(element.text or "", grows=True)
        elif tag == "brk" and local_name(element.getparent()) == "rowBreaks":
            element.set("id", str(shift.row(int(element.get("id", 0)))))
        elif tag != "selection":
            _change(package, part, element, "sqref", partial(shift.areas, grows=True))
            _change(package, part, element, "ref", partial(shift.areas, grows=tag in GROWING_RANGES))


def _move_pivot_sources(package: Package, shift: Shift) -> None:
    for part in package.linked(WORKBOOK, "pivotCacheDefinition"):
        for source in package.root(part).iter("{*}worksheetSource"):
            if source.get("sheet", "").lower() == shift.sheet.lower():
                _change(package, part, source, "ref", partial(shift.areas, grows=True))


def _change(package: Package, part: str, element: Element, attribute: str, move: Callable[[str], str]) -> None:
    text = element.get(attribute)
    if text and move(text) != text:
        element.set(attribute, move(text))
        package.touch(part)


def _move_drawings(package: Package, part: str, shift: Shift) -> None:
    """A picture or a chart moves with its top left corner, and keeps its size."""
    for anchor in package.root(part).iter("{*}twoCellAnchor", "{*}oneCellAnchor"):
        rows = anchor.findall("{*}from/{*}row") + anchor.findall("{*}to/{*}row")
        top = int(rows[0].text)
        if down := shift.row(top) - top:
            for row in rows:
                row.text = str(int(row.text) + down)
            package.touch(part)


def _move_notes(package: Package, part: str, shift: Shift) -> None:
    """The boxes of comments are in VML, which is often not well-formed XML."""

    def moved_anchor(match: re.Match[bytes]) -> bytes:
        numbers = [int(number) for number in match[2].split(b",")]
        down = shift.row(numbers[2]) - numbers[2]
        numbers[2] += down
        numbers[6] += down
        return match[1] + b", ".join(b"%d" % number for number in numbers) if down else match[0]

    old = package.read(part)
    new = NOTE_ROW.sub(lambda match: match[1] + b"%d" % shift.row(int(match[2])), old)
    package.replace(part, NOTE_ANCHOR.sub(moved_anchor, new))


def _move_cells(sheet: Worksheet, shift: Shift) -> None:
    for formula in sheet.data.iter("{*}f"):
        _change(sheet.package, sheet.part, formula, "ref", partial(shift.areas, grows=False))
    for old, line in sheet.rows.items():
        row = shift.row(old)
        if row != old:
            line.set("r", str(row + 1))
            for column, cell in sheet.cells[old].items():
                cell.set("r", address_of(row, column))
    sheet.index()


def _add_rows(sheet: Worksheet, shift: Shift) -> None:
    merges_by_row: dict[int, list[Merge]] = defaultdict(list)
    for merge in sheet.merges:
        if merge.left < merge.right:
            for row in range(merge.top, merge.bottom + 1):
                merges_by_row[row].append(merge)
    for new, row in shift.places.items():
        if new.model is None:
            continue
        model = shift.row(new.model)
        _copy_formats(sheet, model, row)
        for merge in merges_by_row[model]:
            if not any(other.left <= merge.right and merge.left <= other.right for other in merges_by_row[row]):
                sheet.add_merge(Merge(row, merge.left, row, merge.right))


def _copy_formats(sheet: Worksheet, model: int, row: int) -> None:
    line = sheet.line(row)
    for attribute in ROW_FORMAT:
        if value := sheet.rows[model].get(attribute):
            line.set(attribute, value)
    for column, source in sheet.cells[model].items():
        cell = new_element(line, "c", r=address_of(row, column), s=source.get("s", "0"))
        line.append(cell)
        sheet.cells[row][column] = cell
    sheet.cover(row, 0)
