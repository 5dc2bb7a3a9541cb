"""A thread of comments on each row."""

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.api.base import narrowed, operation
from apps.api.resources.worksheet import RowView
from apps.api.routing import PROJECT, ROW, route
from apps.api.shapes import Body, Data, Flag, Json, Key, Shape, Text
from apps.comments import models, threads
from apps.projects.access import can_view


class Comment(Shape):
    id = Json(int)
    failure_mode = Json(str, source="failure_mode.key")
    author = Json(str, source="author.name")
    text = Json(str)
    created_at = serializers.DateTimeField()
    resolved_at = serializers.DateTimeField(allow_null=True)
    resolved_by = Json(str, source="resolved_by.name", allow_null=True)


class CommentFilter(Shape):
    failure_mode = Key(required=False)
    open = serializers.BooleanField(required=False)


class NewComment(Body):
    failure_mode = Key()
    text = Text(required=True)


class Resolution(Body):
    resolved = Flag(help_text="False takes back the latest resolution.")


class CommentsView(RowView):
    @operation(can_view, query=CommentFilter, returns=Comment(many=True))
    def get(self, query: Data) -> QuerySet[models.Comment]:
        """List the comments, the oldest first."""
        comments = models.Comment.objects.of(self.project).with_names()
        return narrowed(comments, query, failure_mode="failure_mode__key", open="resolved_at__isnull")

    @operation(can_view, body=NewComment, returns=Comment(), status=201)
    def post(self, body: Data) -> models.Comment:
        """Comment on a row, under your name."""
        [row] = self.named_rows([body["failure_mode"]], "failure_mode")
        return threads.add_comment(self.member, row, body["text"])


class ThreadView(RowView):
    @operation(can_view, body=Resolution)
    def patch(self, body: Data, failure_mode_id: str) -> None:
        """Resolve a row's comments, or open them again. Resolving other people's takes the right to edit."""
        row = self.row(failure_mode_id)
        if not body["resolved"]:
            threads.reopen(row)
        elif threads.can_resolve(self.member, row):
            threads.resolve(self.member, row)
        else:
            raise PermissionDenied("Only those who edit the worksheet resolve other people's comments.")


routes = [
    route(f"{PROJECT}comments/", CommentsView, "comments"),
    route(f"{PROJECT}comments/{ROW}", ThreadView, "thread"),
]
