"""Deleting what rows share: a preview, the deletion, and its undo."""

from django.db.models import QuerySet
from rest_framework import serializers

from apps.analysis import models
from apps.api.base import ProjectView, find, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Flag, Json, Key, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.limits import MAX_FAILURE_MODES
from apps.projects.access import can_facilitate
from apps.worksheet import deleting, losses

# Any other field is refused: ignoring it could delete more than was meant.
FIELDS_OF_KIND = {
    "rows": {"rows"},
    "mode": {"rows"},
    "item": {"item"},
    "function": {"item", "function"},
    "effect": {"effect", "rows", "whole_mode"},
    "column": {"name"},
    "class": {"name"},
}


class DeletionTarget(Body):
    kind = OneOf(losses.KINDS)
    rows = serializers.ListField(
        child=Key(),
        required=False,
        allow_empty=False,
        max_length=MAX_FAILURE_MODES,
        help_text="The rows, or one of each failure mode. An effect is removed only from these.",
    )
    item = Text(help_text="The item's path.")
    function = Text()
    effect = Key(required=False, help_text="It may be left out for rows that have only one.")
    whole_mode = Flag(required=False, help_text="Removes the effect from the other causes of `rows` too.")
    name = Text(help_text="Of a column or a class.")


class Fall(Shape):
    failure_mode = Json(str, source="row")
    before = Json(float)
    after = Json(float | None)


class Loss(Shape):
    name = Json(str)
    rows = Json(list[str], help_text="The rows that go, or that lose the effect, the column or the class.")
    modes = Json(int)
    items = Json(int)
    functions = Json(int)
    actions = Json(int)
    falls = Fall(many=True, help_text="The severities that would fall.")
    sentences = Json(list[str])


class Deletion(Shape):
    number = Json(int)
    kind = Json(str)
    name = Json(str)
    rows = Json(int, source="row_count")
    deleted_by = Json(str, source="actor_name")
    deleted_at = serializers.DateTimeField()
    undone_at = serializers.DateTimeField(allow_null=True)


class DeletionsView(ProjectView):
    @operation(can_facilitate, returns=Deletion(many=True))
    def get(self) -> QuerySet[models.Deletion]:
        """List the deletions, the latest first."""
        return self.project.deletions.defer("record")

    @operation(can_facilitate, body=DeletionTarget, returns=Deletion(), status=201)
    def post(self, body: Data) -> models.Deletion:
        """Delete rows, failure modes, an item, a function, an effect, a column or a class."""
        return deleting.delete(self.member, _target(body))


class DeletionPreviewView(ProjectView):
    @operation(can_facilitate, body=DeletionTarget, returns=Loss())
    def post(self, body: Data) -> losses.Loss:
        """See what a deletion would take along. Nothing changes."""
        return losses.preview(self.project, _target(body))


class UndoView(ProjectView):
    @operation(can_facilitate, returns=Deletion())
    def post(self, deletion_number: int) -> models.Deletion:
        """Bring back what a deletion took, with its ratings and actions."""
        return deleting.undo(self.member, find(self.project.deletions.all(), "deletion", number=deletion_number).number)


def _target(body: Data) -> losses.Target:
    for name in sorted(body.keys() - FIELDS_OF_KIND[body["kind"]] - {"kind"}):
        raise InputError(name, f"This does not apply to the kind `{body['kind']}`.")
    return losses.Target(**body)


routes = [
    route(f"{PROJECT}deletions/", DeletionsView, "deletions"),
    route(f"{PROJECT}deletions/preview/", DeletionPreviewView, "preview_deletion"),
    route(f"{PROJECT}deletions/<int:deletion_number>/undo/", UndoView, "undo_deletion"),
]
