"""The worksheet as its pages change it: shared texts, further causes and effects, and rows that continue others."""

from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.analysis import models
from apps.api.base import operation
from apps.api.resources.worksheet import FailureMode, FailureModeList, LinkedTexts, RowView
from apps.api.routing import PROJECT, ROW, route
from apps.api.shapes import Body, Code, Data, Json, Key, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.limits import MAX_FAILURE_MODES
from apps.engine.study.columns import COLUMNS
from apps.projects.access import can_edit, can_facilitate, can_view
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.worksheet import causes, sharing
from apps.worksheet.entering import enter_rows
from apps.worksheet.shared_editing import SharedEdit, edit_shared

SHARED_COLUMNS = [key for key in COLUMNS if sharing.is_shared(key)]


class SharedCell(Body):
    column = OneOf(SHARED_COLUMNS, default="name")
    effect = Key(required=False, help_text="Which effect is meant, where the row has several.")


class SharedText(SharedCell):
    column = OneOf(SHARED_COLUMNS)
    text = Text(required=True, allow_blank=True)
    seen = Text(help_text="The text that you started from. If it has changed since, you get 409.")
    scope = OneOf(sharing.SCOPES, default="all", help_text="Wherever it is shared, in this mode, or in this row.")


class Reach(Shape):
    all = Json(list[str])
    mode = Json(list[str])
    row = Json(list[str])


class NewCause(LinkedTexts):
    id = Key(required=False)


class FurtherEffect(Body):
    name = Text(allow_blank=False, help_text="It is an existing effect that reads the same, or else a new one.")
    effect = Key(required=False, help_text="In place of `name`: the id of an effect.")
    scope = OneOf(("mode", "row"), default="mode")


class EnteredRow(NewCause):
    agreed = serializers.DictField(child=Json(Code), required=False, help_text="Terms, by the factors' codes.")


class EnteredRows(Body):
    failure_modes = serializers.ListField(child=EnteredRow(), max_length=MAX_FAILURE_MODES)
    after = Key(required=False, help_text="The row below which they go. By default they go at the end.")


class SharedTextView(RowView):
    @operation(can_view, query=SharedCell, returns=Reach())
    def get(self, query: Data, failure_mode_id: str) -> sharing.Reach:
        """List the rows that a change of this row's text would reach, under each scope."""
        return sharing.reach(self.project, self.row(failure_mode_id).key, query["column"], query.get("effect"))

    @operation(can_edit, body=SharedText, returns=FailureModeList())
    def patch(self, body: Data, failure_mode_id: str) -> Data:
        """Change a text in all the rows that share it. The answer holds those rows."""
        edit = SharedEdit(self.row(failure_mode_id).key, body.pop("column"), **body)
        with changing(self.project):
            edited = edit_shared(self.member, [edit])
            for clash in edited.clashes:
                raise Conflict(f"Someone has changed this to {quote(clash.current)} since you saw it.", "text")
        return {"failure_modes": [row for row in self.rows().active() if row.key in edited.rows]}


class CausesView(RowView):
    @operation(can_edit, body=NewCause, returns=FailureMode(), status=201)
    def post(self, body: Data, failure_mode_id: str) -> models.FailureMode:
        """Add a cause of the same failure mode below this row. It takes all the mode's effects."""
        return causes.add_cause(self.member, self.row(failure_mode_id).key, body)


class FurtherEffectView(RowView):
    @operation(can_edit, body=FurtherEffect, returns=FailureMode())
    def post(self, body: Data, failure_mode_id: str) -> models.FailureMode:
        """Give this row's failure mode a further effect."""
        if "name" in body and "effect" in body:
            raise InputError("effect", "Give either `name` or `effect`.")
        causes.add_effect_to(self.member, self.row(failure_mode_id).key, **body)
        return self.row(failure_mode_id)


class PasteView(RowView):
    @operation(can_edit, body=EnteredRows, returns=FailureModeList(), status=201)
    def post(self, body: Data) -> Data:
        """Add rows as if pasted: blanks continue the row above, and effects link where that changes no number."""
        if not can_facilitate(self.member) and any(row.get("agreed") for row in body["failure_modes"]):
            raise PermissionDenied("Only a facilitator records agreed ratings.")
        after = self.named_row(body.get("after"), "after")
        return {"failure_modes": enter_rows(self.member, body["failure_modes"], after=after, place="failure_modes")}


routes = [
    route(f"{PROJECT}worksheet/paste/", PasteView, "paste"),
    route(f"{PROJECT}worksheet/{ROW}shared/", SharedTextView, "shared_text"),
    route(f"{PROJECT}worksheet/{ROW}causes/", CausesView, "causes"),
    route(f"{PROJECT}worksheet/{ROW}effects/", FurtherEffectView, "further_effect"),
]
