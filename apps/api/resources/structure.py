"""What a team adds to the form: its header, its classes and its own columns."""

from rest_framework import serializers
from rest_framework.exceptions import NotFound

from apps.analysis.models import Structure
from apps.api.base import ProjectView, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Json, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import within
from apps.engine.limits import MAX_OWN_COLUMNS
from apps.engine.study.own_columns import COLUMN_KINDS, HEADER_FIELDS, OwnColumn
from apps.projects.access import can_facilitate, can_view
from apps.projects.changes import changing
from apps.worksheet import form_setup
from apps.worksheet.deleting import delete
from apps.worksheet.losses import Target


class Header(Body):
    header = Json(dict[str, Code], help_text=f"Any of {', '.join(HEADER_FIELDS)}, and fields of the team's own.")


class SpecialClass(Body):
    name = Text(required=True)


class TeamColumn(Shape):
    name = Json(str)
    kind = OneOf(COLUMN_KINDS)
    choices = Json(list[str])


class NewColumn(Body):
    name = Text(required=True)
    kind = OneOf(COLUMN_KINDS, required=False)
    choices = serializers.ListField(child=Json(Code), required=False, help_text="For the kind `choice`.")


class ColumnChange(NewColumn):
    name = Text(allow_blank=False)
    position = serializers.IntegerField(
        required=False, min_value=0, max_value=MAX_OWN_COLUMNS, help_text="Among the own columns, from 0."
    )


class HeaderView(ProjectView):
    @operation(can_view, returns=Header())
    def get(self) -> Data:
        """Read the form's header."""
        return {"header": dict(Structure.of(self.project).header)}

    @operation(can_facilitate, body=Header, returns=Header())
    def put(self, body: Data) -> Data:
        """Replace the form's header."""
        try:
            return {"header": form_setup.set_header(self.member, body["header"])}
        except InputError as error:
            raise InputError(within("header", error.place) if error.place else "header", error.message) from None


class ClassesView(ProjectView):
    @operation(can_view, returns=SpecialClass(many=True))
    def get(self) -> list[Data]:
        """List the classes of special characteristics that a row can have."""
        return [{"name": name} for name in Structure.of(self.project).classes]

    @operation(can_facilitate, body=SpecialClass, returns=SpecialClass(), status=201)
    def post(self, body: Data) -> Data:
        """Add a class."""
        return {"name": form_setup.add_class(self.member, body["name"])}


class OneClassView(ProjectView):
    def known(self, name: str) -> str:
        if name not in Structure.of(self.project).classes:
            raise NotFound("There is no such class.")
        return name

    @operation(can_facilitate, body=SpecialClass, returns=SpecialClass())
    def patch(self, body: Data, class_name: str) -> Data:
        """Rename a class, in all its rows."""
        return {"name": form_setup.rename_class(self.member, self.known(class_name), body["name"])}

    @operation(can_facilitate)
    def delete(self, class_name: str) -> None:
        """Delete a class from all its rows. `deletions/` can preview and undo this."""
        delete(self.member, Target("class", name=self.known(class_name)))


class ColumnsView(ProjectView):
    @operation(can_view, returns=TeamColumn(many=True))
    def get(self) -> list[OwnColumn]:
        """List the project's own columns. A row holds their values as `fields`."""
        return list(Structure.of(self.project).own_columns.by_name.values())

    @operation(can_facilitate, body=NewColumn, returns=TeamColumn(), status=201)
    def post(self, body: Data) -> OwnColumn:
        """Add a column."""
        return form_setup.add_column(self.member, body)


class OneColumnView(ProjectView):
    def known(self, name: str) -> str:
        if name not in Structure.of(self.project).own_columns.by_name:
            raise NotFound("There is no such column.")
        return name

    @operation(can_facilitate, body=ColumnChange, returns=TeamColumn())
    def patch(self, body: Data, column_name: str) -> OwnColumn:
        """Rename, move or change a column. A kind or choices that a row's value does not fit are refused."""
        position = body.pop("position", None)
        with changing(self.project):
            column = form_setup.change_column(self.member, self.known(column_name), body)
            if position is not None:
                form_setup.move_column(self.member, column.name, position)
        return column

    @operation(can_facilitate)
    def delete(self, column_name: str) -> None:
        """Delete a column with its values. `deletions/` can preview and undo this."""
        delete(self.member, Target("column", name=self.known(column_name)))


routes = [
    route(f"{PROJECT}header/", HeaderView, "header"),
    route(f"{PROJECT}classes/", ClassesView, "classes"),
    route(f"{PROJECT}classes/<key:class_name>/", OneClassView, "class"),
    route(f"{PROJECT}columns/", ColumnsView, "columns"),
    route(f"{PROJECT}columns/<key:column_name>/", OneColumnView, "column"),
]
