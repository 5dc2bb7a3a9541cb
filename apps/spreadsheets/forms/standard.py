"""The two standard layouts. They follow public tools and descriptions, not the handbooks themselves."""

from collections.abc import Iterable
from dataclasses import replace

from apps.engine.fields import fold
from apps.engine.language import Translatable
from apps.engine.recipes import in_turn
from apps.engine.study import Study
from apps.engine.study.control_plan import fmea_columns
from apps.engine.study.items import path_of
from apps.spreadsheets.forms.columns import (
    STATUSES,
    Catalogue,
    FormColumn,
    action_details,
    action_title,
)

# The three levels of structure, and then their functions.
PROCESS_LEVELS = (
    Translatable("1. Process Item"),
    Translatable("2. Process Step"),
    Translatable("3. Process Work Element"),
    Translatable("1. Function of the Process Item"),
    Translatable("2. Function of the Process Step"),
    Translatable("3. Function of the Process Work Element"),
)
DESIGN_LEVELS = (
    Translatable("1. Next Higher Level"),
    Translatable("2. Focus Element"),
    Translatable("3. Next Lower Level"),
    Translatable("1. Next Higher Level Function"),
    Translatable("2. Focus Element Function"),
    Translatable("3. Next Lower Level Function"),
)
SEVEN_STEP_HEADERS = {
    "effect": Translatable("1. Failure Effects (FE)"),
    "name": Translatable("2. Failure Mode (FM)"),
    "cause": Translatable("3. Failure Cause (FC)"),
    "prevention_controls": Translatable("Current Prevention Control (PC)"),
    "detection_controls": Translatable("Current Detection Controls (DC)"),
    "class": Translatable("Special Characteristics"),
}
SEVEN_STEP_ACTIONS = (
    Translatable("Responsible Person's Name"),
    Translatable("Target Completion Date"),
    Translatable("Status"),
    Translatable("Action Taken with Pointer to Evidence"),
    Translatable("Completion Date"),
)


class Stock:
    """Hands each text, rating and own column out once, so that whatever a layout has no place for can follow it."""

    def __init__(self, study: Study) -> None:
        self.all = Catalogue(study)
        self.in_use = [column.key for column in fmea_columns(study)]
        self.texts = dict(self.all.texts)
        self.ratings = dict(self.all.ratings)
        self.own = dict(self.all.own)
        scale = study.scale
        indexes = {"S": scale.severity_index, "O": scale.occurrence_index}
        self.codes = {role: scale.codes[index] for role, index in indexes.items() if index is not None}
        for factor in scale.factors:
            if fold(factor.code) == "d" or fold(factor.name) == "detection":
                self.codes["D"] = factor.code

    def always(self, *keys: str) -> list[FormColumn]:
        return [self.texts.pop(key) for key in keys]

    def if_used(self, *keys: str) -> list[FormColumn]:
        return [self.texts.pop(key) for key in keys if key in self.in_use and key in self.texts]

    def rating(self, role: str) -> list[FormColumn]:
        code = self.codes.get(role, "")
        return [self.ratings.pop(code)] if code in self.ratings else []

    def other_ratings(self) -> list[FormColumn]:
        return [self.ratings.pop(code) for code in list(self.ratings)]

    def own_or_blank(self, header: str) -> FormColumn:
        name = next((name for name in self.own if fold(name) == fold(header)), None)
        return FormColumn(header) if name is None else self.own.pop(name)

    def rest(self) -> list[FormColumn]:
        return [*self.if_used(*self.texts), *self.own.values()]


def _grouped(groups: Iterable[tuple[str, list[FormColumn]]]) -> list[FormColumn]:
    return [replace(column, group=title) for title, columns in groups for column in columns]


def _controls(stock: Stock) -> list[FormColumn]:
    prevention = [*stock.always("prevention_controls"), *stock.rating("O")]
    return [*prevention, *stock.always("detection_controls"), *stock.rating("D"), *stock.other_ratings()]


def seven_steps(study: Study) -> list[FormColumn]:
    stock = Stock(study)
    for key, header in SEVEN_STEP_HEADERS.items():
        stock.texts[key] = stock.texts[key].headed(header)
    higher, focus, lower, higher_function, function, lower_function = _levels(study, stock)
    structure = [higher, *stock.if_used("step"), focus, lower]
    functions = [higher_function, function, *stock.if_used("requirement"), lower_function]
    effects = [*stock.if_used("higher_item"), *stock.always("effect"), *stock.rating("S")]
    failures = [*effects, *stock.always("name", "cause")]
    risk = [*_controls(stock), *(stock.all.priority or stock.all.rpn)]
    risk += stock.always("class") if study.kind == "process" else stock.if_used("class")
    risk.append(stock.own_or_blank(Translatable("Filter Code")))
    details = action_details(STATUSES | {"in_progress": Translatable("Implementation pending")})
    optimisation = [
        action_title(Translatable("Prevention Action"), "prevention"),
        action_title(Translatable("Detection Action"), "detection"),
        *map(FormColumn.headed, details, SEVEN_STEP_ACTIONS),
        *stock.all.effectiveness,
        *stock.all.ratings_after.values(),
        *(stock.all.priority_after or stock.all.rpn_after),
        *stock.if_used("severity_reason", "no_action_reason"),
        stock.own_or_blank(Translatable("Remarks")),
    ]
    groups = [
        ("", [stock.all.id]),
        (Translatable("Structure Analysis (Step 2)"), structure),
        (Translatable("Function Analysis (Step 3)"), functions),
        (Translatable("Failure Analysis (Step 4)"), failures),
        (Translatable("Risk Analysis (Step 5)"), risk),
        (Translatable("Optimization (Step 6)"), optimisation),
    ]
    return _grouped([*groups, ("", stock.rest())])


def _levels(study: Study, stock: Stock) -> list[FormColumn]:
    """The first level is where the item stands in the tree. Without a tree, it is the item that the effect harms."""
    headers: list[str] = list(PROCESS_LEVELS if study.kind == "process" else DESIGN_LEVELS)
    higher = stock.all.parent_item
    if "higher_item" in stock.in_use and not any(len(path_of(row.item)) > 1 for row in study.failure_modes):
        higher = replace(stock.texts.pop("higher_item"), level="page")
        headers[0] = in_turn("1.", higher.header)
    _item, lower, harmed, function, source = stock.always(
        "item", "lower_item", "higher_function", "function", "lower_function"
    )
    columns = [higher, stock.all.last_item, lower, replace(harmed, level="item"), function, source]
    return list(map(FormColumn.headed, columns, headers))


def fourth_edition(study: Study) -> list[FormColumn]:
    stock = Stock(study)
    subject = [stock.all.id, *stock.if_used("step"), *stock.always("item", "function", "requirement")]
    effects = [*stock.always("name", "effect"), *stock.rating("S"), *stock.if_used("higher_item", "higher_function")]
    causes = [*stock.always("class", "cause"), *stock.if_used("lower_item", "lower_function")]
    controls = [*_controls(stock), *stock.all.rpn, *stock.all.priority]
    owner, due, *outcome = action_details()
    outcome += stock.all.effectiveness
    plan = [action_title(Translatable("Recommended action")), owner, due, *stock.if_used("no_action_reason")]
    results = [*outcome, *stock.all.ratings_after.values(), *stock.all.rpn_after, *stock.all.priority_after]
    results += stock.if_used("severity_reason")
    groups = [
        ("", subject),
        (Translatable("Failure analysis"), [*effects, *causes]),
        (Translatable("Current state"), controls),
        (Translatable("Plan"), plan),
        (Translatable("Results"), results),
    ]
    return _grouped([*groups, ("", stock.rest())])
