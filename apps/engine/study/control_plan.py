"""The control plan of a process FMEA.

A line is a row of the worksheet, seen through other columns. So the two cannot disagree, and what is typed in the plan
goes wherever its row goes.
"""

from dataclasses import dataclass

from apps.engine.study.columns import COLUMNS, PLAN_COLUMNS, Column, RowTexts, columns_in_use
from apps.engine.study.model import FailureMode, Study


@dataclass(frozen=True)
class PlanColumn:
    key: str
    label: str
    source: Column

    @property
    def is_typed(self) -> bool:
        return self.source in PLAN_COLUMNS


DERIVED_COLUMNS = [
    PlanColumn("step", "Step number", COLUMNS["step"]),
    PlanColumn("item", "Process step", COLUMNS["item"]),
    PlanColumn("machine", "Machine or tool", COLUMNS["lower_item"]),
    PlanColumn("product_characteristic", "Product characteristic", COLUMNS["function"]),
    PlanColumn("process_characteristic", "Process characteristic", COLUMNS["lower_function"]),
    PlanColumn("class", "Class", COLUMNS["class"]),
    PlanColumn("specification", "Specification", COLUMNS["requirement"]),
    PlanColumn("measurement", "Measurement technique", COLUMNS["detection_controls"]),
    PlanColumn("control_method", "Control method", COLUMNS["prevention_controls"]),
]
LINE_COLUMNS = {
    column.key: column
    for column in (*DERIVED_COLUMNS, *(PlanColumn(typed.key, typed.label, typed) for typed in PLAN_COLUMNS))
}
# A line is incomplete without these.
NEEDED_COLUMNS = [COLUMNS["sample_frequency"], COLUMNS["reaction"]]


def has_plan(study: Study) -> bool:
    return study.kind == "process"


def is_plan_begun(study: Study) -> bool:
    return has_plan(study) and any(map(is_typed_in, study.failure_modes))


def has_control(row: RowTexts) -> bool:
    return bool(row.prevention_controls or row.detection_controls)


def is_typed_in(row: RowTexts) -> bool:
    return any(column.of(row) for column in PLAN_COLUMNS)


def is_line(row: RowTexts) -> bool:
    """A row that has lost its controls stays while something is typed in it, so that nothing vanishes unseen."""
    return has_control(row) or is_typed_in(row)


def missing_columns(row: RowTexts) -> list[Column]:
    return [column for column in NEEDED_COLUMNS if not column.of(row)]


def plan_lines(study: Study) -> list[FailureMode]:
    """Step by step, each where its first row stands."""
    steps: dict[tuple[str, str], list[FailureMode]] = {}
    for row in filter(is_line, study.failure_modes if has_plan(study) else ()):
        steps.setdefault((row.step, row.item), []).append(row)
    return [row for rows in steps.values() for row in rows]


def classed_without_control(study: Study) -> list[FailureMode]:
    """The special characteristics that the plan does nothing about."""
    return [row for row in study.failure_modes if has_plan(study) and row.special_class and not has_control(row)]


def fmea_columns(study: Study) -> list[Column]:
    """The columns in use, less those that the plan shows. Without a plan, they have nowhere else to be seen."""
    return [
        column for column in columns_in_use(study.failure_modes) if not (has_plan(study) and column in PLAN_COLUMNS)
    ]
