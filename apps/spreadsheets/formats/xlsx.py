"""xlsx and xlsm: measured before calamine reads them, and completed with what calamine does not report."""

import posixpath
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from apps.spreadsheets import limits
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.isolation import read_in_child
from apps.spreadsheets.formats.number_formats import Show, note_shown, padding_styles
from apps.spreadsheets.formats.sheet import (
    Sheet,
    SheetFilter,
    check_extent,
    check_sheet_count,
    column_index,
    damaged,
    too_many_cells,
)

WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
UNCALCULATED = "#FORMULA"
"""Stands for a formula that was saved without its result, as programs other than spreadsheets write them."""

ADDRESS = rb' r="([A-Z]{1,3})([0-9]{1,9})"'
# Cells that are only formatted close at once. They take no memory, and whole sheets are full of them.
FILLED_CELL = re.compile(ADDRESS + rb"[^<>]*+(?<!/)>(?!</)")
ERROR_CELL = re.compile(ADDRESS + rb'[^<>]*? t="e"[^<>]*+>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>([^<]{1,20})<')
UNCALCULATED_CELL = re.compile(ADDRESS + rb'(?: s="\d+")?(?: t="n")?><f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v></v>)?</c>')
STYLED_CELL = re.compile(ADDRESS + rb' s="([0-9]{1,6})"(?: t="n")?>')
PREFIXED_ROOT = re.compile(rb"<(\w+:)worksheet\b")
HIDDEN_COLUMNS = re.compile(rb'<col [^<>]*?hidden="(?:1|true)"[^<>]*+>')
MAX_INDEX_BYTES = 5 * limits.MEGABYTE


@dataclass
class Survey:
    cells: int
    hidden_columns: set[int]
    faults: dict[tuple[int, int], str]
    formats: dict[tuple[int, int], Show]


def read_xlsx(data: bytes, archive: Archive, wanted: SheetFilter) -> list[Sheet]:
    parts = _sheet_parts(archive)
    check_sheet_count(len(parts))
    surveys: dict[str, Survey] = {}
    styles = _styles(archive)
    unpacked = 0
    for name in wanted(list(parts)):
        xml = archive.read(parts[name])
        unpacked += len(xml)
        if unpacked > limits.MAX_UNPACKED_BYTES:
            raise too_many_cells()
        surveys[name] = _survey(name, _without_prefix(xml), styles, sum(survey.cells for survey in surveys.values()))
    sheets = read_in_child("excel", data, skipped=[name for name in parts if name not in surveys])
    for sheet in sheets:
        if sheet.name in surveys:
            _complete(sheet, surveys[sheet.name])
    return sheets


def _sheet_parts(archive: Archive) -> dict[str, str]:
    """Each sheet's name, and the part of the archive that holds it."""
    targets = {link.get("Id"): link.get("Target", "") for link in _parse(archive, "xl/_rels/workbook.xml.rels")}
    parts = {}
    for sheet in _parse(archive, WORKBOOK).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            parts[sheet.get("name", "")] = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
    return parts


def _parse(archive: Archive, name: str) -> Element:
    xml = archive.read(name)
    if len(xml) > MAX_INDEX_BYTES:
        raise damaged("workbook")
    try:
        return fromstring(xml)
    except (ParseError, ValueError, LookupError):
        raise damaged("workbook") from None


def _styles(archive: Archive) -> dict[int, Show]:
    """Without its styles a workbook still has all its values."""
    try:
        root = _parse(archive, STYLES)
        formats = root.iterfind("{*}numFmts/{*}numFmt")
        codes = {int(entry.get("numFmtId", 0)): entry.get("formatCode", "") for entry in formats}
        used = [int(style.get("numFmtId", 0)) for style in root.iterfind("{*}cellXfs/{*}xf")]
    except ValueError:
        return {}
    return padding_styles(used, codes)


def _without_prefix(xml: bytes) -> bytes:
    """Some programs write <x:c> for <c>."""
    root = PREFIXED_ROOT.search(xml[:1000])
    return xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</") if root else xml


def _survey(name: str, xml: bytes, styles: dict[int, Show], cells_elsewhere: int) -> Survey:
    if xml.count(b"</c>") > limits.MAX_CELLS:
        raise too_many_cells()
    letters, numbers = set(), set()
    for cell in FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        numbers.add(cell[2])
        if len(numbers) > limits.MAX_ROW_NUMBER:
            break
    height = max(map(int, numbers), default=0)
    width = max((column_index(letter.decode()) + 1 for letter in letters), default=0)
    check_extent(name, height, width, cells_elsewhere)
    return Survey(height * width, _hidden_columns(xml, width), _faults(xml), _formats(xml, styles))


def _formats(xml: bytes, styles: dict[int, Show]) -> dict[tuple[int, int], Show]:
    formats = {}
    for cell in STYLED_CELL.finditer(xml) if styles else ():
        if show := styles.get(int(cell[3])):
            formats[int(cell[2]) - 1, column_index(cell[1].decode())] = show
    return formats


def _hidden_columns(xml: bytes, width: int) -> set[int]:
    hidden: set[int] = set()
    for tag in HIDDEN_COLUMNS.findall(xml)[: limits.MAX_COLUMNS]:
        ends = dict(re.findall(rb'(min|max)="([0-9]{1,6})"', tag))
        hidden.update(range(int(ends.get(b"min", 1)) - 1, min(int(ends.get(b"max", 0)), width)))
    return hidden


def _faults(xml: bytes) -> dict[tuple[int, int], str]:
    """Calamine gives these cells as empty, and "not rated" would then hide the true cause."""
    found = []
    if b' t="e"' in xml:
        found += ERROR_CELL.findall(xml)
    if b"<f" in xml:
        found += [(*address, UNCALCULATED.encode()) for address in UNCALCULATED_CELL.findall(xml)]
    return {(int(row) - 1, column_index(letters.decode())): text.decode("latin-1") for letters, row, text in found}


def _complete(sheet: Sheet, survey: Survey) -> None:
    sheet.hidden_columns = survey.hidden_columns
    note_shown(sheet, survey.formats)
    for (row, column), text in survey.faults.items():
        if 0 <= row < len(sheet.rows):
            cells = sheet.rows[row]
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = text
