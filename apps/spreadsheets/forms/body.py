"""Lays the rows out in lines: which cells are merged, how large each is, and where a page ends."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from apps.spreadsheets.effect_lists import NOTHING
from apps.spreadsheets.forms.columns import Cell, FormColumn
from apps.spreadsheets.forms.entries import Entry
from apps.spreadsheets.forms.measures import column_width, text_height
from apps.spreadsheets.workbook.table_writer import MAX_ROW_HEIGHT

# Excel allows little more.
MAX_PAGE_BREAKS = 1000


@dataclass(slots=True)
class Span:
    """One cell, which reaches from a line down to, but not into, another."""

    first: int
    end: int
    value: Cell
    scope: object


class Body:
    def __init__(self, columns: Sequence[FormColumn], entries: Sequence[Entry]) -> None:
        has_actions = any(column.of_action for column in columns)
        counts = [max(len(entry.row.actions), 1) if has_actions else 1 for entry in entries]
        edges = list(accumulate(counts, initial=0))
        self.columns = columns
        self.mode_tops = [
            edges[index]
            for index, entry in enumerate(entries)
            if index == 0 or entry.scopes["mode"] != entries[index - 1].scopes["mode"]
        ]
        self.spans = [_spans(column, entries, edges) for column in columns]
        self._merge(breaks=set(self.mode_tops))
        pairs = zip(columns, self.spans, strict=True)
        self.widths = [column_width(column, [span.value for span in spans]) for column, spans in pairs]
        self.heights = self._heights(edges[-1])

    def paginate(self, first_page: float, page: float) -> list[int]:
        """The lines that begin a page, given the pages' heights. A failure mode stays on one page if it fits on one."""
        breaks = []
        room = first_page
        for top, end in pairwise([*self.mode_tops, len(self.heights)]):
            height = sum(self.heights[top:end])
            if top and height > room:
                breaks.append(top)
                room = page
            room -= height
        # A cell that came over from the page before would be printed without its text.
        self._merge(set(breaks))
        return breaks[:MAX_PAGE_BREAKS]

    def _merge(self, breaks: set[int]) -> None:
        for index, column in enumerate(self.columns):
            if column.level != "cause":
                self.spans[index] = _merged(self.spans[index], breaks)

    def _heights(self, count: int) -> list[float]:
        """Spreadsheet programs do not fit a line to a merged cell, so each cell's need is spread over its lines."""
        heights = [text_height("", 1)] * count
        needs: dict[tuple[int, int], float] = {}
        for width, spans in zip(self.widths, self.spans, strict=True):
            for span in spans:
                if span.value and isinstance(span.value, str):
                    area = (span.end - span.first, span.first)
                    needs[area] = max(needs.get(area, 0), text_height(span.value, width))
        for (length, first), need in sorted(needs.items()):
            lack = max(need - sum(heights[first : first + length]), 0)
            for line in range(first, first + length):
                heights[line] = min(heights[line] + lack / length, MAX_ROW_HEIGHT)
        return heights


def _spans(column: FormColumn, entries: Sequence[Entry], edges: list[int]) -> list[Span]:
    if of_action := column.of_action:
        tops = zip(entries, edges, strict=False)
        lines = (line for entry, first in tops for line in enumerate(entry.row.actions, first))
        return [Span(line, line + 1, of_action(action), None) for line, action in lines]
    values = list(map(column.of_entry, entries))
    if column.level != "cause":
        first_text = next((place for place, value in enumerate(values) if value), len(values))
        values[first_text:] = [NOTHING if value == "" else value for value in values[first_text:]]
    return list(map(Span, edges, edges[1:], values, [entry.scopes[column.level] for entry in entries]))


def _merged(spans: list[Span], breaks: set[int]) -> list[Span]:
    merged = spans[:1]
    for span in spans[1:]:
        above = merged[-1]
        if span.value == above.value and span.scope == above.scope and span.first not in breaks:
            above.end = span.end
        else:
            merged.append(span)
    return merged
