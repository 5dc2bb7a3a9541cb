"""Every column that a study's form can have. A layout chooses among them, and may give them other headers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from operator import attrgetter

from apps.engine.language import Translatable
from apps.engine.recipes import in_turn, phrase, with_detail
from apps.engine.study import Action, Study
from apps.engine.study.columns import COLUMNS, Column
from apps.engine.study.items import item_text, path_of
from apps.engine.study.own_columns import OwnColumn
from apps.spreadsheets.effect_lists import effect_text
from apps.spreadsheets.forms.entries import Entry, Figure, Figures, effect_severities, has_priority
from apps.spreadsheets.workbook.cell_values import own_cell

Cell = str | float | date | Figure | None

NARROW_TEXTS = ("step", "class")
STATUSES: dict[str, str] = {
    "open": Translatable("Open"),
    "in_progress": Translatable("In progress"),
    "done": Translatable("Completed", "status of an action"),
    "dropped": Translatable("Not implemented"),
}
EFFECTIVENESS = {"effective": Translatable("Effective"), "ineffective": Translatable("Not effective")}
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
        self.id = FormColumn(Translatable("ID"), of_entry=attrgetter("row.id"))
        self.texts = {key: self._text(column) for key, column in COLUMNS.items()}
        self.own = {column.name: _own(column) for column in study.columns}
        self.ratings = self._ratings(attrgetter("before"), _as_it_is)
        self.ratings_after = self._ratings(attrgetter("after"), _after)
        if severity := study.scale.severity:
            self.ratings[severity.code] = replace(self.ratings[severity.code], level="effect")
        self.rpn, self.priority = self._scores("before", _as_it_is)
        self.rpn_after, self.priority_after = self._scores("after", _after)
        is_checked = any(action.effectiveness for row in study.failure_modes for action in row.actions)
        self.effectiveness = [FormColumn(Translatable("Effectiveness"), of_action=_effectiveness)] if is_checked else []
        self.parent_item = FormColumn("", "page", lambda entry: item_text(path_of(entry.row.item)[:-1]))
        self.last_item = FormColumn("", "item", lambda entry: item_text(path_of(entry.row.item)[-1:]))

    def _text(self, column: Column) -> FormColumn:
        def text(entry: Entry) -> str:
            return effect_text(self.study, entry.row, column, self.severities)

        return FormColumn(column.label, column.level, text, is_narrow=column.key in NARROW_TEXTS)

    def _ratings(self, side: Callable[[Entry], Figures], headed: Callable[[str], str]) -> dict[str, FormColumn]:
        def rating(index: int, entry: Entry) -> Figure | None:
            return side(entry).ratings[index]

        columns = {}
        for index, factor in enumerate(self.study.scale.factors):
            name = factor.name if factor.name == factor.code else with_detail(factor.name, factor.code)
            columns[factor.code] = FormColumn(headed(name), of_entry=partial(rating, index), is_narrow=True)
        return columns

    def _scores(self, side: str, headed: Callable[[str], str]) -> tuple[list[FormColumn], list[FormColumn]]:
        """The RPN, and the Action Priority if the scale has one."""
        scale = self.study.scale
        rpn = FormColumn(headed(Translatable("RPN")), of_entry=attrgetter(f"{side}.rpn"), is_narrow=True)
        priority = FormColumn(headed(Translatable("AP")), of_entry=attrgetter(f"{side}.priority"), is_narrow=True)
        return [rpn], [priority] if has_priority(scale) else []


def _as_it_is(header: str) -> str:
    return header


def _after(header: str) -> str:
    # Translators: a form's heading for a rating after the actions, such as "Severity (S) after" or "RPN after"
    return phrase("%(heading)s after", heading=header)


def _own(column: OwnColumn) -> FormColumn:
    def value(entry: Entry) -> Cell:
        return own_cell(column, entry.row.fields.get(column.name, ""))

    return FormColumn(column.name, of_entry=value)


def _effectiveness(action: Action) -> str | None:
    """Such as "Effective (Quality, 2030-04-02): no leak in 5,000"."""
    if not action.effectiveness:
        return None
    who_and_when = ", ".join(map(str, filter(None, (action.checked_by, action.checked_on))))
    result = EFFECTIVENESS[action.effectiveness]
    return in_turn(
        with_detail(result, who_and_when) if who_and_when else result, action.effectiveness_note, between=": "
    )


def action_title(header: str, kind: str = "") -> FormColumn:
    return FormColumn(header, of_action=lambda action: action.title if kind in ("", action.kind) else None)


def action_details(statuses: dict[str, str] = STATUSES) -> list[FormColumn]:
    return [
        FormColumn(Translatable("Responsibility"), of_action=attrgetter("owner")),
        FormColumn(Translatable("Target date"), of_action=attrgetter("due")),
        FormColumn(Translatable("Status"), of_action=lambda action: statuses[action.status]),
        FormColumn(Translatable("Action taken"), of_action=attrgetter("evidence")),
        FormColumn(Translatable("Completion date"), of_action=attrgetter("completed")),
    ]
