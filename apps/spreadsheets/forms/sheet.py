"""Writes the form's one sheet, ready to print."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, zip_longest

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from apps.engine.language import Localisable, Translatable, shown
from apps.engine.recipes import in_turn
from apps.engine.study import Study
from apps.spreadsheets.forms import head
from apps.spreadsheets.forms.body import Body
from apps.spreadsheets.forms.columns import Cell, FormColumn
from apps.spreadsheets.forms.entries import Entry, Figure
from apps.spreadsheets.forms.measures import text_height
from apps.spreadsheets.forms.styles import Styles
from apps.spreadsheets.forms.translating import translated, write_glossary
from apps.spreadsheets.glossary import LABEL, LINE, Glossary
from apps.spreadsheets.recognition.cells import clean
from apps.spreadsheets.workbook.table_writer import FIRST_DATE
from apps.spreadsheets.workbook.writing import KIND_NAMES

SHEET = Translatable("FMEA form")
NOT_IN_SHEET_NAMES, LONGEST_SHEET_NAME = re.compile(r"[\[\]:*?/\\']"), 31
TITLE_HEIGHT, KIND_HEIGHT, GROUP_HEIGHT, HEADING_HEIGHT, GAP_HEIGHT = 28, 20, 17, 96, 6
LABEL_WIDTH, VALUE_WIDTH, MOST_FIELDS_IN_A_LINE = 22, 28, 4
# A taller head would leave no room on the screen for the rows.
TALLEST_FROZEN = 300
SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 0.4, 0.4, 0.6  # inches
# Fonts and printers differ, and a page must not overflow.
PAGE_SHARE = 0.95


@dataclass(frozen=True)
class Paper:
    code: int
    width: float  # in points, landscape
    height: float
    least_scale: float

    @property
    def printable_width(self) -> float:
        return self.width - 2 * 72 * SIDE_MARGIN


A4, A3 = Paper(9, 842, 595, 0.7), Paper(8, 1191, 842, 0.4)


def write_form(
    workbook: Workbook, study: Study, columns: list[FormColumn], entries: list[Entry], edition: head.Edition
) -> None:
    workbook.set_properties({"title": clean(study.title)})
    marks = head.marks_in_use(study, entries)
    writer = FormWriter(workbook, columns, entries)
    writer.write_title(study.title, KIND_NAMES[study.kind])
    writer.write_fields(head.header_fields(study, edition))
    if edition.approval:
        writer.write_wide_field(head.APPROVAL, "\n".join(edition.approval))
    writer.write_notes(head.legend(study, entries, marks))
    writer.write_table()
    legend = "    ".join(f"{mark} {shown(head.SHORT_MARKS[mark])}" for mark in marks)
    writer.finish([KIND_NAMES[study.kind], study.header.get("number", ""), edition.status], legend)


class FormWriter:
    def __init__(
        self, workbook: Workbook, columns: Sequence[FormColumn], entries: Sequence[Entry], name: str = SHEET
    ) -> None:
        self.workbook = workbook
        self.sheet = workbook.add_worksheet(NOT_IN_SHEET_NAMES.sub(" ", shown(name))[:LONGEST_SHEET_NAME])
        self.styles = Styles(workbook)
        if self.styles.is_right_to_left:
            self.sheet.right_to_left()
        self.glossary = Glossary()
        self.columns = translated(columns, self.glossary)
        self.body = Body(self.columns, entries)
        self.widths = list(self.body.widths)
        # A cell without a format of its own takes its column's, so an empty one need not be written.
        self.column_styles = [self.styles.centred if column.is_narrow else self.styles.text for column in self.columns]
        # Even the narrowest table has room above it for a label and its value.
        if not _field_slots(self.widths):
            self.widths += [LABEL_WIDTH, VALUE_WIDTH]
        self.heights: list[float] = []
        for index, (width, style) in enumerate(zip_longest(self.widths, self.column_styles)):
            self.sheet.set_column(index, index, width, style)

    def write_title(self, title: str, kind: str) -> None:
        self.sheet.write_string(self._new_line(TITLE_HEIGHT), 0, title, self.styles.title)
        self.sheet.write_string(self._new_line(KIND_HEIGHT), 0, self.glossary.say(LINE, kind), self.styles.kind)

    def write_fields(self, fields: dict[str, str]) -> None:
        slots = _field_slots(self.widths)
        self.glossary.reserve(LABEL, (f"{label}:" for label in fields if not isinstance(label, Localisable)))
        pairs = list(fields.items())
        for start in range(0, len(pairs), len(slots)):
            cells = []
            for (label, value), (left, middle, right) in zip(pairs[start:], slots, strict=False):
                cells.append((left, middle, self._label(label), self.styles.label))
                cells.append((middle, right, shown(value), self.styles.text))
            self._write_line(cells)

    def write_wide_field(self, label: str, value: str) -> None:
        slots = _field_slots(self.widths)
        middle, end = slots[0][1], slots[-1][-1]
        self._write_line([(0, middle, self._label(label), self.styles.label), (middle, end, value, self.styles.text)])

    def _label(self, label: str) -> str:
        return self.glossary.say(LABEL, in_turn(label, ":", between=""))

    def write_notes(self, notes: Sequence[str]) -> None:
        for note in notes:
            self._write_line([(0, _field_slots(self.widths)[-1][-1], self.glossary.say(LINE, note), self.styles.note)])
        self._new_line(GAP_HEIGHT)

    def _write_line(self, cells: list[tuple[int, int, str, Format]]) -> None:
        """Each cell reaches from a column up to, but not into, another."""
        line = self._new_line(max(text_height(text, sum(self.widths[left:end])) for left, end, text, _style in cells))
        for left, end, text, style in cells:
            self._write_across(line, left, end, text, style)

    def write_table(self) -> None:
        top = len(self.heights)
        self._write_headings()
        first = len(self.heights)
        page = self._set_up_printing()
        breaks = self.body.paginate(page - sum(self.heights), page - sum(self.heights[top:]))
        if sum(self.heights) <= TALLEST_FROZEN:
            self.sheet.freeze_panes(first, 0)
        self.sheet.repeat_rows(top, first - 1)
        self.sheet.set_h_pagebreaks([first + line for line in breaks])
        self._write_body(first)
        self.sheet.print_area(0, 0, first + len(self.body.heights) - 1, len(self.widths) - 1)

    def _write_headings(self) -> None:
        if any(column.group for column in self.columns):
            line, left = self._new_line(GROUP_HEIGHT), 0
            for title, members in groupby(column.group for column in self.columns):
                end = left + len(list(members))
                self._write_across(line, left, end, title, self.styles.group)
                left = end
        sized = zip(self.columns, self.body.widths, strict=True)
        needs = [text_height(column.header, width - 1) for column, width in sized if not column.is_narrow]
        line = self._new_line(max([HEADING_HEIGHT, *needs]))
        for index, column in enumerate(self.columns):
            style = self.styles.upright_heading if column.is_narrow else self.styles.heading
            self.sheet.write_string(line, index, column.header, style)

    def _write_body(self, top: int) -> None:
        for line, height in enumerate(self.body.heights, top):
            self.sheet.set_row(line, height)
        for index, spans in enumerate(self.body.spans):
            for span in spans:
                if span.end - span.first > 1:
                    # merge_range would also write every covered cell, which takes as long as all the rest.
                    self.sheet.merge.append([top + span.first, index, top + span.end - 1, index])
                if span.value is not None and span.value != "":
                    self._write_cell(top + span.first, index, span.value)

    def _write_cell(self, line: int, index: int, value: Cell) -> None:
        style = self.column_styles[index]
        if isinstance(value, Figure):
            style = self.styles.figure(value)
            value = value.value
        if isinstance(value, date) and value >= FIRST_DATE:
            self.sheet.write_datetime(line, index, value, self.styles.date)
        elif isinstance(value, int | float):
            self.sheet.write_number(line, index, value, style)
        else:
            self.sheet.write_string(line, index, str(value), style)

    def _write_across(self, line: int, left: int, end: int, text: str, style: Format) -> None:
        if end - left > 1:
            self.sheet.merge_range(line, left, line, end - 1, text, style)
        else:
            self.sheet.write(line, left, text, style)

    def _new_line(self, height: float) -> int:
        self.sheet.set_row(len(self.heights), height, self.styles.plain)
        self.heights.append(height)
        return len(self.heights) - 1

    def _set_up_printing(self) -> float:
        """Returns how many points of the sheet's height fit on a page."""
        # A unit of width is 7 pixels, a column has 5 more, and a pixel is three quarters of a point.
        width = sum(7 * units + 5 for units in self.widths) * 0.75
        paper = A4 if A4.printable_width / width >= A4.least_scale else A3
        pages_across = math.ceil(width * paper.least_scale / paper.printable_width)
        self.sheet.set_landscape()
        self.sheet.set_paper(paper.code)
        self.sheet.set_margins(SIDE_MARGIN, SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN)
        self.sheet.fit_to_pages(pages_across, 0)
        self.sheet.hide_gridlines(2)
        if pages_across > 1:
            self.sheet.repeat_columns(0)
        scale = min(pages_across * paper.printable_width / width, 1)
        return PAGE_SHARE * (paper.height - 72 * (TOP_MARGIN + BOTTOM_MARGIN)) / scale

    def finish(self, names: Sequence[str], legend: str = "") -> None:
        self._write_footer(" · ".join(map(shown, filter(None, names))), legend)
        write_glossary(self.workbook, self.glossary)

    def _write_footer(self, name: str, legend: str) -> None:
        # In a footer an ampersand begins a command, and the whole has at most 255 characters.
        safe_name = clean(name).replace("&", "＆")[:150]
        middle = f"&C{legend}" if legend else ""
        self.sheet.set_footer(f"&L{safe_name}{middle}&R&P / &N")


def _field_slots(widths: Sequence[int]) -> list[tuple[int, int, int]]:
    """For each field of a line: the columns at which its label and its value begin, and at which the value ends."""
    edges = [0]
    taken = 0
    for index, width in enumerate(widths):
        taken += width
        if taken >= (LABEL_WIDTH if len(edges) % 2 else VALUE_WIDTH):
            edges.append(index + 1)
            taken = 0
    slots = [(edges[at], edges[at + 1], edges[at + 2]) for at in range(0, len(edges) - 2, 2)]
    return slots[:MOST_FIELDS_IN_A_LINE]
