"""Where each part of an imported study stands in its file, so that changes can be written back and rows matched."""

from dataclasses import dataclass, field
from typing import NamedTuple

from apps.spreadsheets.formats.sheet import Merge, column_letter


class Cell(NamedTuple):
    """Row and column count from 0, as in a `Merge`."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letter(self.column)}{self.row + 1}"


@dataclass(frozen=True, slots=True)
class Place:
    """One cell as one row sees it. Several rows may have the same holder."""

    cell: Cell
    """In the row's own line, even if it is blank or covered by a merge."""
    holder: Cell
    """Has the text: the cell itself, the top left of its merge, or the cell above that a blank or a ditto repeats."""
    text: str
    """The holder's text, with single spaces, before it was rounded, split or translated."""
    merge: Merge | None = None
    """The merge that the holder begins."""


@dataclass(slots=True)
class EffectSource:
    id: str
    """Among the document's effects. Empty when the file was read without linking."""
    name: Place
    severity: Place | None


@dataclass(slots=True)
class RowSource:
    sheet: str
    first_row: int
    last_row: int
    """Both count from 0. They differ when merges or continuation lines make a row taller."""
    id_is_made_up: bool = True
    """Also when the file's id was repeated, and so got a suffix."""
    places: dict[str, list[Place]] = field(default_factory=dict)
    """By role, for each role that has a column: "id", a text column's key, "rating_S", "after_S", "rpn", "action"…

    The first place is in the row's first line. More follow for further columns of the role, such as an item's levels,
    and for continuation lines. With sheets joined by failure mode, a place may be on another sheet.
    """
    fields: dict[str, list[Place]] = field(default_factory=dict)
    """The same for own columns, by name."""
    actions: list[dict[str, Place]] = field(default_factory=list)
    """For each of the row's actions in turn, by key: "title", "owner", "due", "status", "evidence", "completed".

    Two keys have one cell where a column holds both, as "Responsibility and date" does.
    """
    effects: list[EffectSource] = field(default_factory=list)
    """The row's effects in turn, if its failure mode lists them or shares one by a merge or a blank."""


@dataclass(slots=True)
class SheetSource:
    header_rows: list[int]
    """Counted from 0."""
    columns: dict[str, list[int]]
    """By role. "rpn", "priority", "rpn_after" and "priority_after" are the columns that follow from the ratings."""
    own_columns: dict[str, int] = field(default_factory=dict)
    has_members: bool = False
    """The ratings are members' votes and not decisions, so a row has no one cell for a factor."""


@dataclass
class Sources:
    sheets: dict[str, SheetSource] = field(default_factory=dict)
    """The sheets that were read, by name. A CSV file's has the empty name."""
    rows: dict[str, RowSource] = field(default_factory=dict)
    """By the row's id in the document."""
    header: dict[str, Place] = field(default_factory=dict)
    """By the key in the document's header, also for a field that the title block leaves blank."""
    header_prefixes: dict[str, str] = field(default_factory=dict)
    """Where one cell holds a label and its value, the text before the value, such as "Customer: "."""
    terms: dict[str, dict[str, str]] = field(default_factory=dict)
    """By factor and term code, the text that reads as that term: "High", "B", or "2" for 9 on a backwards scale.

    A term is missing if the file's notation has no way to write it.
    """
    statuses: dict[str, str] = field(default_factory=dict)
    """The file's own word for each action status that it uses."""
