"""The archive and the bin."""

from uuid import UUID

from django.db.models import QuerySet
from rest_framework import serializers

from apps.api.base import ApiView, ProjectView, find, operation
from apps.api.resources.projects import Project
from apps.api.routing import PROJECT, route
from apps.api.shapes import Json, Shape
from apps.projects import shelving
from apps.projects.access import can_facilitate
from apps.projects.models import Member


class BinnedProject(Shape):
    id = serializers.UUIDField(source="project.pk")
    title = Json(str, source="project.title")
    binned_at = serializers.DateTimeField(source="project.binned_at")
    kept_until = serializers.DateTimeField(source="project.kept_until")


class ArchiveView(ProjectView):
    @operation(can_facilitate, returns=Project())
    def post(self) -> Member:
        """Archive a project. It can still be read, ranked, exported and copied. A change gets 409."""
        shelving.set_archived(self.member, True)
        return self.member


class UnarchiveView(ProjectView):
    @operation(can_facilitate, returns=Project())
    def post(self) -> Member:
        """Take a project out of the archive."""
        shelving.set_archived(self.member, False)
        return self.member


class MoveToBinView(ProjectView):
    @operation(can_facilitate, returns=BinnedProject())
    def post(self) -> Member:
        """Move a project to the bin. All its routes give 404, and after 30 days it is destroyed."""
        shelving.move_to_bin(self.member)
        return self.member


class InBinView(ApiView):
    def binned_seats(self) -> QuerySet[Member]:
        seats = shelving.seats_in_bin(self.token.user)
        return seats.filter(project_id=self.token.project_id) if self.token.project_id else seats

    def binned_seat(self, project_id: UUID) -> Member:
        return find(self.binned_seats(), "project in the bin", project_id=project_id)


class BinView(InBinView):
    @operation(returns=BinnedProject(many=True))
    def get(self) -> QuerySet[Member]:
        """List the projects in the bin of which you are a facilitator."""
        return self.binned_seats()


class OneBinnedView(InBinView):
    @operation()
    def delete(self, binned_id: UUID) -> None:
        """Destroy a project in the bin now. This cannot be undone."""
        shelving.destroy_from_bin(self.binned_seat(binned_id))


class RestoreFromBinView(InBinView):
    @operation(returns=Project())
    def post(self, binned_id: UUID) -> Member:
        """Bring a project back from the bin."""
        seat = self.binned_seat(binned_id)
        shelving.take_out_of_bin(seat)
        return seat


routes = [
    route(f"{PROJECT}archive/", ArchiveView, "archive"),
    route(f"{PROJECT}unarchive/", UnarchiveView, "unarchive"),
    route(f"{PROJECT}bin/", MoveToBinView, "move_to_bin"),
    route("bin/", BinView, "bin"),
    route("bin/<uuid:binned_id>/", OneBinnedView, "binned"),
    route("bin/<uuid:binned_id>/restore/", RestoreFromBinView, "restore_from_bin"),
]
