"""Every column that a study's form can have. A layout chooses among them, and may give them other headers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from operator import attrgetter

from apps.engine.study import Action, Study
from apps.engine.study.columns import COLUMNS, Column
from apps.engine.study.items import item_text, path_of
from apps.engine.study.own_columns import OwnColumn
from apps.spreadsheets.effect_lists import effect_text
from apps.spreadsheets.forms.entries import Entry, Figure, Figures, effect_severities, has_priority
from apps.spreadsheets.workbook.cell_values import own_cell

Cell = str | float | date | Figure | None

NARROW_TEXTS = ("step", "class")
STATUSES = {"open": "Open", "in_progress": "In progress", "done": "Completed", "dropped": "Not implemented"}
EFFECTIVENESS = {"effective": "Effective", "ineffective": "Not effective"}
OWN_PREFIX = "own:"


@dataclass(frozen=True)
class FormColumn:
    header: str
    level: str = "cause"  # a key of `Entry.scopes`
    of_entry: Callable[[Entry], Cell] = lambda _entry: None
    of_action: Callable[[Action], Cell] | None = None  # such a column has a line for each action
    is_narrow: bool = False  # its cells are centred, and its header is turned upright
    group: str = ""

    def headed(self, header: str) -> "FormColumn":
        return replace(self, header=header)


class Catalogue:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.severities = effect_severities(study)
        self.id = FormColumn("ID", of_entry=attrgetter("row.id"))
        self.texts = {key: self._text(column) for key, column in COLUMNS.items()}
        self.own = {column.name: _own(column) for column in study.columns}
        self.ratings = self._ratings(attrgetter("before"), "")
        self.ratings_after = self._ratings(attrgetter("after"), " after")
        if severity := study.scale.severity:
            self.ratings[severity.code] = replace(self.ratings[severity.code], level="effect")
        self.rpn, self.priority = self._scores("before", "")
        self.rpn_after, self.priority_after = self._scores("after", " after")
        is_checked = any(action.effectiveness for row in study.failure_modes for action in row.actions)
        self.effectiveness = [FormColumn("Effectiveness", of_action=_effectiveness)] if is_checked else []
        self.parent_item = FormColumn("", "page", lambda entry: item_text(path_of(entry.row.item)[:-1]))
        self.last_item = FormColumn("", "item", lambda entry: item_text(path_of(entry.row.item)[-1:]))

    def _text(self, column: Column) -> FormColumn:
        def text(entry: Entry) -> str:
            return effect_text(self.study, entry.row, column, self.severities)

        return FormColumn(column.label, column.level, text, is_narrow=column.key in NARROW_TEXTS)

    def _ratings(self, side: Callable[[Entry], Figures], suffix: str) -> dict[str, FormColumn]:
        def rating(index: int, entry: Entry) -> Figure | None:
            return side(entry).ratings[index]

        columns = {}
        for index, factor in enumerate(self.study.scale.factors):
            name = factor.name if factor.name == factor.code else f"{factor.name} ({factor.code})"
            columns[factor.code] = FormColumn(name + suffix, of_entry=partial(rating, index), is_narrow=True)
        return columns

    def _scores(self, side: str, suffix: str) -> tuple[list[FormColumn], list[FormColumn]]:
        """The RPN, and the Action Priority if the scale has one."""
        scale = self.study.scale
        rpn = FormColumn(f"RPN{suffix}", of_entry=attrgetter(f"{side}.rpn"), is_narrow=True)
        priority = FormColumn(f"AP{suffix}", of_entry=attrgetter(f"{side}.priority"), is_narrow=True)
        return [rpn], [priority] if has_priority(scale) else []


def _own(column: OwnColumn) -> FormColumn:
    def value(entry: Entry) -> Cell:
        return own_cell(column, entry.row.fields.get(column.name, ""))

    return FormColumn(column.name, of_entry=value)


def _effectiveness(action: Action) -> str | None:
    """Such as "Effective (Quality, 2030-04-02): no leak in 5,000"."""
    if not action.effectiveness:
        return None
    who_and_when = ", ".join(map(str, filter(None, (action.checked_by, action.checked_on))))
    result = EFFECTIVENESS[action.effectiveness] + (f" ({who_and_when})" if who_and_when else "")
    return ": ".join(filter(None, (result, action.effectiveness_note)))


def action_title(header: str, kind: str = "") -> FormColumn:
    return FormColumn(header, of_action=lambda action: action.title if kind in ("", action.kind) else None)


def action_details(statuses: dict[str, str] = STATUSES) -> list[FormColumn]:
    return [
        FormColumn("Responsibility", of_action=attrgetter("owner")),
        FormColumn("Target date", of_action=attrgetter("due")),
        FormColumn("Status", of_action=lambda action: statuses[action.status]),
        FormColumn("Action taken", of_action=attrgetter("evidence")),
        FormColumn("Completion date", of_action=attrgetter("completed")),
    ]
