"""Across all your projects: their figures, search, and what waits for you."""

from typing import Literal

from django.db.models import QuerySet
from rest_framework import serializers

from apps.api.base import ApiView, ProjectView, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Data, Json, Shape, Text
from apps.exchange.approval.stamps import State
from apps.projects.access import can_view
from apps.projects.models import Member
from apps.workspace.home import tasks
from apps.workspace.home.figures import figures_of
from apps.workspace.home.searching import Hit, find_hits

UNRATED = "Null while nothing is rated."


class Figures(Shape):
    project = serializers.UUIDField(source="project.pk")
    title = Json(str, source="project.title")
    high_risks_without_action = Json(int | None, help_text=UNRATED)
    overdue_actions = Json(int)
    findings = Json(int | None, help_text=f"Those that are not waived. {UNRATED}")
    approval = Json(State)
    revision = Json(str, help_text="The name of the revision that `approval` speaks of.")
    revision_id = Json(int | None)
    review_date = serializers.DateField(source="project.review_date", allow_null=True)

    def to_representation(self, instance: Member) -> Data:
        return super().to_representation({"project": instance.project, **figures_of(instance.project)})


class FiguresFilter(Shape):
    archived = serializers.BooleanField(default=False, help_text="True lists the archived projects instead.")


class Task(Shape):
    kind = Json(tasks.Kind)
    project = serializers.UUIDField(source="project.pk")
    project_title = Json(str, source="project.title")
    id = Json(int, help_text="The action's or the revision's id, or the round's number.")
    text = Json(str)
    failure_mode = Json(str)
    due = serializers.DateField(allow_null=True)
    urgency = Json(Literal["", "due_soon", "overdue"])


class Match(Shape):
    project = serializers.UUIDField(source="project.pk")
    project_title = Json(str, source="project.title")
    number = Json(str)
    failure_mode = Json(str | None, help_text="Null if the project's title or number matched.")
    name = Json(str | None, help_text="The failure mode's.")


class SearchQuery(Shape):
    search = Text(default="", max_length=200, help_text="Words that all stand in one row, or in title and number.")


class AllFiguresView(ApiView):
    @operation(query=FiguresFilter, returns=Figures(many=True))
    def get(self, query: Data) -> QuerySet[Member]:
        """List what is open, late or unsigned in each of your projects, the newest project first."""
        seats = self.seats().filter(project__archived_at__isnull=not query["archived"])
        return seats.order_by("-project__created_at", "pk")


class FiguresView(ProjectView):
    @operation(can_view, returns=Figures())
    def get(self) -> Member:
        """Read what is open, late or unsigned in a project."""
        return self.member


class TasksView(ApiView):
    @operation(returns=Task(many=True))
    def get(self) -> list[tasks.Task]:
        """List the approvals, rounds and actions that wait for you."""
        return tasks.tasks_of(self.seats())


class SearchView(ApiView):
    @operation(query=SearchQuery, returns=Match(many=True))
    def get(self, query: Data) -> list[Hit]:
        """Search the titles, numbers and worksheets of your projects."""
        seats = self.seats().order_by("-project__created_at", "pk")
        return find_hits([seat.project for seat in seats], query["search"])


routes = [
    route("figures/", AllFiguresView, "all_figures"),
    route(f"{PROJECT}figures/", FiguresView, "figures"),
    route("tasks/", TasksView, "tasks"),
    route("search/", SearchView, "search"),
]
