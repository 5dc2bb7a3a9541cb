"""What the reader found in a file, and what the user may correct."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from apps.engine.errors import InputError
from apps.engine.language import Translatable, gettext, shown
from apps.engine.recipes import lowered, phrase
from apps.engine.study.columns import COLUMNS
from apps.spreadsheets.sources import Sources

IGNORE = "ignore"
OWN = "own"
PART, JOINED = "part", "joined"
SHEET_USES = {
    IGNORE: Translatable("Not read"),
    PART: Translatable("More rows"),
    JOINED: Translatable("Joined by failure mode"),
}
ALL_SHEETS = "*"
FACTOR_NAMES: dict[str, str] = {
    "S": Translatable("Severity"),
    "O": Translatable("Occurrence"),
    "D": Translatable("Detection"),
}


def after_the_actions(name: str) -> str:
    return phrase("%(name)s after the actions", name=name)


def factor_roles(factor_names: dict[str, str]) -> dict[str, str]:
    return {
        **{f"rating_{code}": phrase("%(name)s rating", name=name) for code, name in factor_names.items()},
        **{f"after_{code}": after_the_actions(name) for code, name in factor_names.items()},
        **{f"further_{code}": phrase("%(name)s by a further member", name=name) for code, name in factor_names.items()},
        **{
            f"rationale_{code}": phrase("Reason for the %(name)s rating", name=lowered(name))
            for code, name in factor_names.items()
        },
    }


TEXT_ROLES = {key: column.label for key, column in COLUMNS.items()}
ACTION_ROLES = {
    "action": Translatable("Action"),
    "detection_action": Translatable("Detection action"),
    "owner": Translatable("Action owner"),
    "due": Translatable("Due date"),
    "status": Translatable("Action status"),
    "evidence": Translatable("Action taken, evidence"),
    "completed": Translatable("Completion date"),
}
DERIVED_ROLES = {
    "rpn": Translatable("RPN (only checked)"),
    "rpn_after": Translatable("RPN after the actions (worked out anew)"),
    "priority": Translatable("Action Priority (worked out anew)"),
    "priority_after": Translatable("Action Priority after the actions (worked out anew)"),
}
ROLES = {
    IGNORE: Translatable("Not read"),
    OWN: Translatable("A column of your own"),
    "id": "ID",
    **TEXT_ROLES,
    "item": Translatable("Item or process step"),
    **factor_roles(FACTOR_NAMES),
    **DERIVED_ROLES,
    **ACTION_ROLES,
    "member": Translatable("Member who rated"),
    "member_weight": Translatable("Member's weight"),
}


def is_repeatable(role: str) -> bool:
    """Whether several columns may have this role."""
    if role in COLUMNS:
        return COLUMNS[role].kind == "text" and role != "step"
    return role in (IGNORE, OWN, "action", "detection_action", "evidence") or role.startswith("further_")


@dataclass(frozen=True)
class Choices:
    """The user's corrections. Whatever is None is guessed."""

    sheet: str | None = None
    header_row: int | None = None
    """Any row of the header, counted from 1; 0 if the sheet has no header."""
    columns: dict[int, str] | None = None
    """Roles by column index, counted from 0. The other columns keep their guessed roles."""
    scale: str | dict[str, Any] | None = None
    backwards: set[str] | None = None
    """The factors whose lowest rating is the worst. An empty set overrules the guess too."""
    link: bool = False
    """Whether a sheet's merges, blanks and lists become shared failure modes and effects. The scores are the same."""
    other_sheets: dict[str, str] | None = None
    """A key of SHEET_USES for other sheets, by name or for ALL_SHEETS. Once `sheet` is chosen, none is guessed."""


@dataclass(frozen=True)
class RowWarning:
    row: int | None
    message: str
    left_out: bool = False

    @property
    def reason(self) -> str:
        """For a reader who is already told that the row is left out."""
        opening = gettext("Left out: %(reason)s.").partition("%")[0]
        return shown(self.message).replace(opening, "")

    def __str__(self) -> str:
        return (
            self.message if self.row is None else phrase("Row %(row)s: %(message)s", row=self.row, message=self.message)
        )


@dataclass(frozen=True)
class Column:
    index: int
    letter: str
    header: str
    role: str
    samples: list[str]


@dataclass
class Layout:
    sheets: list[str]
    sheet: str
    """Empty for CSV, which has no sheets."""
    header_rows: list[int] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=lambda: dict(ROLES))
    """ROLES, and those of a chosen scale's own factors."""
    scale: str | dict[str, Any] = "1-10"
    scale_reason: str = ""
    factors: dict[str, str] = field(default_factory=lambda: dict(FACTOR_NAMES))
    backwards: set[str] = field(default_factory=set)
    other_sheets: dict[str, str] = field(default_factory=dict)
    """How each other sheet that holds failure modes was used: a key of SHEET_USES."""

    @property
    def scale_name(self) -> str:
        return self.scale if isinstance(self.scale, str) else self.scale["name"]


@dataclass
class Reading:
    document: dict[str, Any]
    warnings: list[RowWarning]
    layout: Layout | None = None
    """None for a study file and for Riskroom's own workbook, in which there is nothing to map."""
    locate: Callable[[], Sources] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def sources(self) -> Sources | None:
        """Where the document's parts stand in the file. None whenever `layout` is."""
        return self.locate() if self.locate else None


class LayoutError(InputError):
    """The file opened, but no failure modes were found in it. `layout` lets the user map the columns by hand."""

    def __init__(self, place: str, message: str, layout: Layout) -> None:
        super().__init__(place, message)
        self.layout = layout
