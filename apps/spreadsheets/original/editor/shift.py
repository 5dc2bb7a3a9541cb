"""Where rows and ranges end up once new rows are put into a sheet."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from apps.spreadsheets.original.editor.references import LAST_ROW, Reference, parse_reference, rewrite


@dataclass(frozen=True, eq=False)
class NewRow:
    """All its rows are counted as they were before."""

    after: int
    model: int | None  # the row whose formats it takes
    # A range that ends just above the new row takes it in if it starts at one of these rows: a total, for one.
    joins: frozenset[int] = frozenset()


class Shift:
    def __init__(self, sheet: str, new_rows: list[NewRow]) -> None:
        self.sheet = sheet
        self.groups: dict[int, list[NewRow]] = defaultdict(list)
        for new in new_rows:
            self.groups[new.after].append(new)
        self._gaps = sorted(self.groups)
        self._totals = [0, *accumulate(len(self.groups[gap]) for gap in self._gaps)]
        self.places: dict[NewRow, int] = {}
        for after, group in self.groups.items():
            self.places |= {new: row for row, new in enumerate(group, self.row(after) + 1)}

    def row(self, old: int) -> int:
        return min(old + self._totals[bisect_left(self._gaps, old)], LAST_ROW)

    def formula(self, text: str, home: str, home_row: int | None = None) -> str:
        """For a formula that stands on the sheet `home`, and there in `home_row` if it is a cell's."""
        own_row = home_row if home == self.sheet else None

        def moved(reference: Reference) -> Reference:
            if reference.sheet(home) != self.sheet.lower() or reference.first.row is None:
                return reference
            top, _left, bottom, _right = reference.area
            # A range that ends in the formula's own row, as a running total does, is about that row.
            is_total = reference.last is not None and (bottom != own_row or reference.last.row_is_fixed)
            joining = [new for new in self.groups.get(bottom, ()) if is_total and top in new.joins]
            return reference.with_rows(self.row(top), self.places[joining[-1]] if joining else self.row(bottom))

        return rewrite(text, moved)

    def areas(self, text: str, *, grows: bool) -> str:
        """For a list of ranges. One that `grows` takes in the new rows that are modelled on its own."""
        return " ".join(str(self._area(parse_reference(area), grows)) for area in text.split())

    def _area(self, reference: Reference, grows: bool) -> Reference:
        if reference.first.row is None:
            return reference
        top, _left, bottom, _right = reference.area
        joining = [new for new in self.groups.get(bottom, ()) if grows and new.model in range(top, bottom + 1)]
        return reference.with_rows(self.row(top), self.places[joining[-1]] if joining else self.row(bottom))
