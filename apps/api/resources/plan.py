"""The control plan of a process FMEA."""

from rest_framework import serializers
from rest_framework.exceptions import NotFound

from apps.api.base import ProjectView, operation
from apps.api.routing import PROJECT, ROW, route
from apps.api.shapes import Body, Code, Data, Json, Shape, Text
from apps.engine.study import FailureMode
from apps.engine.study.columns import PLAN_COLUMNS
from apps.engine.study.control_plan import LINE_COLUMNS, has_plan, missing_keys, plan_lines
from apps.engine.study.rows import read_column_text
from apps.projects.access import can_edit, can_view
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.ratings.study import current_study
from apps.worksheet.editing import Edit, edit_cells


class PlanLine(Shape):
    failure_mode = Json(str, help_text="A line is a row of the worksheet, and has its id.")
    missing = Json(list[str], help_text="Which of `sample_frequency` and `reaction` it lacks.")

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {key: Json(str) for key in LINE_COLUMNS}


class PlanLineChange(Body):
    def get_fields(self) -> dict[str, serializers.Field]:
        texts: dict[str, serializers.Field] = {column.key: Text(help_text=column.hint) for column in PLAN_COLUMNS}
        return texts | {"sample_size": Json(Code, required=False)}


def _line(row: FailureMode) -> Data:
    texts = {key: column.source.of(row) for key, column in LINE_COLUMNS.items()}
    return {"failure_mode": row.id, "missing": list(missing_keys(row)), **texts}


class PlanView(ProjectView):
    @operation(can_view, returns=PlanLine(many=True))
    def get(self) -> list[Data]:
        """List the control plan's lines: the rows that have a control. Only a process FMEA has any."""
        return [_line(row) for row in plan_lines(current_study(self.project))]


class PlanLineView(ProjectView):
    def row(self, key: str) -> FailureMode:
        row = next((row for row in current_study(self.project).failure_modes if row.id == key), None)
        if row is None:
            raise NotFound("There is no such failure mode.")
        return row

    @operation(can_edit, body=PlanLineChange, returns=PlanLine())
    def patch(self, body: Data, failure_mode_id: str) -> Data:
        """Type a line's sample and reaction. Its other columns are changed in the worksheet."""
        edits = [Edit(failure_mode_id, key, read_column_text(key, value, key)) for key, value in body.items()]
        with changing(self.project):
            self.row(failure_mode_id)
            if not has_plan(current_study(self.project)):
                raise Conflict("Only a process FMEA has a control plan.")
            edit_cells(self.member, edits)
        return _line(self.row(failure_mode_id))


routes = [
    route(f"{PROJECT}control-plan/", PlanView, "control_plan"),
    route(f"{PROJECT}control-plan/{ROW}", PlanLineView, "control_plan_line"),
]
