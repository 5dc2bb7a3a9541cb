"""Who changed what and when, and named revisions."""

from typing import Literal, TypedDict

import orjson
from django.db.models import QuerySet
from rest_framework import serializers

from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.documents import StudyFile
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Document, Json, OneOf, Shape, Text
from apps.exchange import models
from apps.exchange.revisions import changes_since, create_revision
from apps.projects.access import can_export_ratings, can_facilitate, can_view
from apps.projects.models import Event

AREAS = Event.Area.values


class HistoryLine(Shape):
    at = serializers.DateTimeField()
    actor = Json(str, source="actor_name")
    area = OneOf(AREAS)
    subject = Json(str)
    summary = Json(str)
    code = Json(str, help_text="What kind of line it is. Empty for those written by release 1.0.")
    parameters = Json(Data)
    before = Json(str)
    after = Json(str)


class HistoryFilter(Shape):
    area = OneOf(AREAS, required=False)
    subject = Text(help_text="Such as a failure mode's id.")
    since = serializers.DateTimeField(required=False)


class Revision(Shape):
    id = Json(int)
    name = Json(str)
    author = Json(str, source="author_name")
    created_at = serializers.DateTimeField()


class NewRevision(Body):
    name = Text(required=True)


class Change(TypedDict):
    area: str
    subject: str
    change: Literal["added", "removed", "changed"]
    field: str
    before: str
    after: str


class RankMove(TypedDict):
    id: str
    name: str
    before: int | None
    after: int | None


class Changes(Document):
    changes = Json(list[Change])
    ranks = Json(dict[str, list[RankMove]], help_text="For each method, the failure modes whose rank has moved.")


class HistoryView(ProjectView):
    @operation(can_view, query=HistoryFilter, returns=HistoryLine(many=True))
    def get(self, query: Data) -> QuerySet[Event]:
        """List the project's history, the latest first. Members' own ratings are never in it."""
        return narrowed(self.project.events.all(), query, area="area", subject="subject", since="at__gte")


class RevisionsView(ProjectView):
    @operation(can_view, returns=Revision(many=True))
    def get(self) -> QuerySet[models.Revision]:
        """List the revisions, the latest first."""
        return self.project.revisions.defer("document_json", "snapshot_json")

    @operation(can_facilitate, body=NewRevision, returns=Revision(), status=201)
    def post(self, body: Data) -> models.Revision:
        """Freeze the project under a name."""
        return create_revision(self.member, body["name"])


class RevisionStudyView(ProjectView):
    @operation(can_export_ratings, returns=StudyFile())
    def get(self, revision_id: int) -> Data:
        """Read a revision's study file."""
        return orjson.loads(find(self.project.revisions.all(), "revision", pk=revision_id).document_json)


class RevisionChangesView(ProjectView):
    @operation(can_view, returns=Changes())
    def get(self, revision_id: int) -> Data:
        """Compare a revision with the present."""
        return changes_since(find(self.project.revisions.defer("document_json"), "revision", pk=revision_id))


routes = [
    route(f"{PROJECT}history/", HistoryView, "history"),
    route(f"{PROJECT}revisions/", RevisionsView, "revisions"),
    route(f"{PROJECT}revisions/<int:revision_id>/study/", RevisionStudyView, "revision_study"),
    route(f"{PROJECT}revisions/<int:revision_id>/changes/", RevisionChangesView, "revision_changes"),
]
