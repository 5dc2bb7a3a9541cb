"""Projects and their study files."""

from collections.abc import Callable
from typing import Any, Literal

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import APIException, NotFound

from apps.actions.study import current_whole
from apps.api.base import ApiView, ProjectView, narrowed, operation
from apps.api.documents import StudyFile
from apps.api.errors import SEND_JSON
from apps.api.media import JsonParser, check_length
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Flag, Json, OneOf, Shape, Text
from apps.engine.examples import EXAMPLES, Example
from apps.engine.study import parse_study
from apps.engine.study.documents import RuleTable, ScaleDocument, WeightsFrom, Zone
from apps.exchange.copying import can_copy, copy_project
from apps.exchange.study_import import NO_SEAT, import_example, store_study
from apps.projects import details, models
from apps.projects.access import can_export_ratings, can_facilitate, can_view
from apps.projects.changes import changing
from apps.projects.models import Member, Role
from apps.projects.searching import with_phrase
from apps.ratings.setup import change_scale, set_anonymous
from apps.spreadsheets.study_json import parse_json
from apps.spreadsheets.text import decode_with_doubt

SMALL_STUDY = {
    "format": "riskroom-study",
    "version": 1,
    "title": "Brake line",
    "failure_modes": [
        {"id": "FM1", "name": "Hose cracks", "agreed": {"S": "9", "O": "3", "D": "4"}},
        {"id": "FM2", "name": "Seal leaks", "agreed": {"S": "6", "O": "5", "D": "2"}},
    ],
}


class Project(Shape):
    """A project, as one of its members sees it."""

    id = serializers.UUIDField(source="project.pk")
    title = Json(str, source="project.title")
    description = Json(str, source="project.description")
    kind = OneOf(models.Project.Kind.values, source="project.kind")
    anonymous = Json(bool, source="project.anonymous")
    scale = Json(ScaleDocument, source="project.scale_document")
    factor_weights = serializers.DictField(
        child=serializers.FloatField(), allow_null=True, source="project.factor_weights"
    )
    weights_from = Json(
        Literal["facilitator", "team", ""], source="project.weights_from", help_text="Empty: it has not said."
    )
    mamdani_rules = Json(RuleTable | None, source="project.mamdani_rules")
    matrix_zones = Json(list[list[Zone]] | None, source="project.matrix_zones")
    method = Json(str, source="project.method", help_text="The one that the pages use. Empty means the default.")
    restrict_exports = Json(bool, source="project.restrict_exports")
    raters_edit = Json(bool, source="project.raters_edit")
    review_date = serializers.DateField(source="project.review_date", allow_null=True)
    created_at = serializers.DateTimeField(source="project.created_at")
    changed_at = serializers.DateTimeField(source="project.changed_at")
    archived_at = serializers.DateTimeField(source="project.archived_at", allow_null=True)
    my_id = Json(str, source="key", help_text="Your id among the members.")
    my_role = OneOf(Role.values, source="role")


class CreatedProject(Project):
    warnings = Json(list[str], help_text="What was doubtful in the input, or ignored.")

    def to_representation(self, instance: tuple[Member, list[str]]) -> Data:
        seat, warnings = instance
        return Project().to_representation(seat) | {"warnings": warnings}


class ProjectFilter(Shape):
    search = Text(help_text="Part of the title.")
    role = OneOf(Role.values, required=False)
    archived = serializers.BooleanField(required=False)


class SeatChoice(Shape):
    seat = Text(help_text="The id of the member who you are, or `none`. By default it is the one who has your name.")

    def validate_seat(self, text: str) -> str | None:
        return NO_SEAT if text.lower() == "none" else text or None


class ProjectChange(Body):
    title = Text()
    description = Text()
    kind = OneOf(models.Project.Kind.values, required=False)
    anonymous = Flag(required=False)
    scale = Json(ScaleDocument, required=False)
    factor_weights = Json(dict[str, Code], required=False, allow_null=True)
    weights_from = Json(WeightsFrom, required=False, help_text="Whose weights count. Setting some says: yours.")
    mamdani_rules = Json(RuleTable, required=False, allow_null=True)
    matrix_zones = Json(list[list[Zone]], required=False, allow_null=True)
    method = Text(allow_null=True)
    restrict_exports = Flag(required=False, help_text="Whether only facilitators get files with each member's votes.")
    raters_edit = Flag(required=False, help_text="Whether raters may change the worksheet's texts.")
    review_date = serializers.DateField(required=False, allow_null=True, help_text="When it is next to be reviewed.")


class Copy(Body):
    title = Text(required=True)
    keep_ratings = Flag(default=False, help_text="Whether the team's values become the copy's agreed ratings.")
    after_actions = Flag(default=True, help_text="Whether re-ratings that are not out of date take their place.")


class ExampleStudy(Shape):
    id = Json(str, source="slug")
    title = Json(str)
    summary = Json(str)
    method = Json(str)
    credit = Json(str)


class NotAStudyBody(APIException):
    status_code = 415
    default_detail = f"{SEND_JSON} To upload a file in a form, use /api/v1/import/."


class ProjectsView(ApiView):
    encoding_doubt = ""

    def body_data(self) -> Any:
        """A study file may be in a legacy code page, as in an import, since the answer can warn of the guess."""
        if not check_length(self.request):
            return {}
        if self.request.content_type.partition(";")[0].strip().lower() != JsonParser.media_type:
            raise NotAStudyBody
        decoded = decode_with_doubt(self.request.body)
        self.encoding_doubt = decoded.doubt
        return parse_json(decoded.text)

    @operation(query=ProjectFilter, returns=Project(many=True))
    def get(self, query: Data) -> QuerySet[Member]:
        """List your projects, the newest first."""
        seats = self.seats().order_by("-project__created_at", "pk")
        if "archived" in query:
            seats = seats.filter(project__archived_at__isnull=not query["archived"])
        return with_phrase(narrowed(seats, query, role="role"), query.get("search", ""), ["project__title"])

    @extend_schema(examples=[OpenApiExample("A small study", SMALL_STUDY, request_only=True)])
    @operation(query=SeatChoice, body=StudyFile, returns=CreatedProject(), status=201)
    def post(self, query: Data, body: Any) -> tuple[Member, list[str]]:
        """Create a project from a study file.

        You become its facilitator. Its ratings arrive as a revealed round; with none, round 1 opens, blind.
        """
        self.refuse_limited_token()
        study = parse_study(body)
        doubts = [self.encoding_doubt] if self.encoding_doubt else []
        return store_study(self.token.user, study, seat=query.get("seat")), [*doubts, *study.warnings]


class OneProjectView(ProjectView):
    @operation(can_view, returns=Project())
    def get(self) -> Member:
        """Read a project."""
        return self.member

    @operation(can_facilitate, body=ProjectChange, returns=Project())
    def patch(self, body: Data) -> Member:
        """Change a project's details, scale, factor weights, method and its tables, or who may see what.

        Once anything is rated, only the scale's words may change.
        """
        setters: dict[str, Callable[[Member, Any], None]] = {
            "scale": change_scale,
            "factor_weights": details.set_factor_weights,
            "weights_from": details.set_weights_from,
            "mamdani_rules": details.set_mamdani_rules,
            "matrix_zones": details.set_matrix_zones,
            "method": details.set_method,
            "restrict_exports": details.restrict_exports,
            "raters_edit": details.let_raters_edit,
            "review_date": details.set_review_date,
            "anonymous": set_anonymous,
        }
        with changing(self.project):
            texts = {name: body.get(name, getattr(self.project, name)) for name in ("title", "description", "kind")}
            details.describe_project(self.member, **texts)
            for name, setter in setters.items():
                if name in body:
                    setter(self.member, body[name])
        return self.member

    @operation(can_facilitate)
    def delete(self) -> None:
        """Delete a project, with all its ratings and runs. This cannot be undone: `bin/` is the gentler way."""
        details.delete_project(self.member)


class StudyView(ProjectView):
    @operation(can_export_ratings, returns=StudyFile())
    def get(self) -> Data:
        """Read the study file. It holds no rating that is still blind."""
        return current_whole(self.project).document


class ProjectCopyView(ProjectView):
    @operation(can_copy, body=Copy, returns=Project(), status=201)
    def post(self, body: Data) -> Member:
        """Copy the scale, the factor weights and the worksheet, as the start of a new project."""
        self.refuse_limited_token()
        return copy_project(self.member, **body)


class ExamplesView(ApiView):
    @operation(returns=ExampleStudy(many=True))
    def get(self) -> list[Example]:
        """List the bundled examples."""
        return list(EXAMPLES.values())


class ExampleCopyView(ApiView):
    @operation(returns=Project(), status=201)
    def post(self, example_id: str) -> Member:
        """Create a project from an example, and start every method on it."""
        self.refuse_limited_token()
        if example_id not in EXAMPLES:
            raise NotFound(f"There is no such example. Choose from: {', '.join(EXAMPLES)}.")
        return import_example(self.token.user, EXAMPLES[example_id])


routes = [
    route("projects/", ProjectsView, "projects"),
    route(PROJECT, OneProjectView, "project"),
    route(f"{PROJECT}study/", StudyView, "study"),
    route(f"{PROJECT}copy/", ProjectCopyView, "copy"),
    route("examples/", ExamplesView, "examples"),
    route("examples/<slug:example_id>/copy/", ExampleCopyView, "copy_example"),
]
