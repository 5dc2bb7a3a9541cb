"""The control plan of a process FMEA.

A line is a row of the worksheet, seen through other columns. So the two cannot disagree, and what is typed in the plan
goes wherever its row goes.
"""

from dataclasses import dataclass

from apps.engine.language import gettext_noop
from apps.engine.study.columns import COLUMNS, PLAN_COLUMNS, Column, RowTexts, columns_in_use
from apps.engine.study.model import FailureMode, Study
from apps.engine.study.placeholders import is_blank


@dataclass(frozen=True)
class PlanColumn:
    key: str
    label: str
    source: Column


DERIVED_COLUMNS = [
    PlanColumn("step", gettext_noop("Step number"), COLUMNS["step"]),
    PlanColumn("item", gettext_noop("Process step"), COLUMNS["item"]),
    PlanColumn("machine", gettext_noop("Machine or tool"), COLUMNS["lower_item"]),
    PlanColumn("product_characteristic", gettext_noop("Product characteristic"), COLUMNS["function"]),
    PlanColumn("process_characteristic", gettext_noop("Process characteristic"), COLUMNS["lower_function"]),
    PlanColumn("class", gettext_noop("Class"), COLUMNS["class"]),
    PlanColumn("specification", gettext_noop("Specification"), COLUMNS["requirement"]),
    PlanColumn("measurement", gettext_noop("Measurement technique"), COLUMNS["detection_controls"]),
    PlanColumn("control_method", gettext_noop("Control method"), COLUMNS["prevention_controls"]),
]
LINE_COLUMNS = {
    column.key: column
    for column in (*DERIVED_COLUMNS, *(PlanColumn(typed.key, typed.label, typed) for typed in PLAN_COLUMNS))
}
# A line is incomplete without these.
NEEDED_KEYS = ("sample_frequency", "reaction")


def has_plan(study: Study) -> bool:
    return study.kind == "process"


def is_plan_begun(study: Study) -> bool:
    return has_plan(study) and any(map(is_typed_in, study.failure_modes))


def has_control(row: RowTexts) -> bool:
    return not (is_blank(row.prevention_controls) and is_blank(row.detection_controls))


def is_typed_in(row: RowTexts) -> bool:
    return any(column.of(row) for column in PLAN_COLUMNS)


def is_line(row: RowTexts) -> bool:
    """A row that has lost its controls stays while something is typed in it, so that nothing vanishes unseen."""
    return has_control(row) or is_typed_in(row)


def missing_keys(row: RowTexts) -> tuple[str, ...]:
    return tuple(key for key in NEEDED_KEYS if is_blank(COLUMNS[key].of(row)))


def plan_lines(study: Study) -> list[FailureMode]:
    """Step by step, each where its first row stands."""
    steps: dict[tuple[str, str], list[FailureMode]] = {}
    for row in filter(is_line, study.failure_modes if has_plan(study) else ()):
        steps.setdefault((row.step, row.item), []).append(row)
    return [row for rows in steps.values() for row in rows]


def is_uncontrolled(row: RowTexts) -> bool:
    """Whether it is a special characteristic that the plan does nothing about."""
    return bool(row.special_class) and not has_control(row)


def fmea_columns(study: Study) -> list[Column]:
    """The columns in use, less those that the plan shows. Without a plan, they have nowhere else to be seen."""
    return [
        column for column in columns_in_use(study.failure_modes) if not (has_plan(study) and column in PLAN_COLUMNS)
    ]
