"""The methods, and runs of them."""

from typing import Any, Literal

from django.db.models import QuerySet
from drf_spectacular.utils import PolymorphicProxySerializer
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.response import Response

from apps.api.anonymity import without_weights
from apps.api.base import ApiView, ProjectView, find, narrowed, operation
from apps.api.documents import Explanation, Result, Stability
from apps.api.routing import PROJECT, ROW, RUN, route
from apps.api.shapes import Body, Data, Json, OneOf, Shape, Text
from apps.engine import methods
from apps.engine.errors import InputError
from apps.engine.explain import explain
from apps.engine.fields import fold
from apps.engine.results import Basis
from apps.projects.access import can_facilitate, can_view
from apps.projects.models import Member
from apps.rankings import models, runs
from apps.rankings.shown import listing_of, named
from apps.rankings.worker import jobs

ALL = "all"
BASIS_HELP = '"votes" ranks the votes behind the decisions. Such a run never becomes the latest of the project.'


class MethodOption(Shape):
    name = Json(str)
    label = Json(str)  # type: ignore[assignment]
    help = Json(str)
    kind = Json(Literal["choice", "integer", "number"])
    default = Json(str | float)
    choices = Json(list[str])
    minimum = Json(float | None)
    maximum = Json(float | None)
    below_maximum = Json(bool, help_text="Whether the maximum itself is out of range.")


class Method(Shape):
    id = Json(str, source="key")
    name = Json(str)
    title = Json(str)
    summary = Json(str)
    when = Json(str, help_text="When to choose it.")
    citation = Json(str)
    options = MethodOption(many=True)


class MethodName(Json):
    def json_schema(self) -> Data:
        return {"type": "string", "enum": [*methods.METHODS, ALL]}


class MethodOptions(Json):
    def json_schema(self) -> Data:
        return {"type": "object", "anyOf": [_options_schema(method) for method in methods.METHODS.values()]}


class RunRequest(Body):
    method = MethodName(help_text='"all" starts every method that fits the scale, each with its last options.')
    options = MethodOptions(required=False, allow_null=True)
    basis = Json(Basis, required=False, allow_null=True, help_text=BASIS_HELP)


class RunFilter(Shape):
    method = Text()
    kind = OneOf(models.Run.Kind.values, required=False)
    status = OneOf(models.Run.Status.values, required=False)
    basis = OneOf(models.Run.Basis.values, required=False)


class Run(Shape):
    id = serializers.UUIDField()
    project = serializers.UUIDField(source="project_id")
    kind = OneOf(models.Run.Kind.values)
    method = Json(str, help_text="Empty for a stability run.")
    options = Json(Data)
    basis = Json(Basis)
    round = Json(int, source="frozen.round_number", help_text="The last round whose ratings it holds.")
    status = OneOf(models.Run.Status.values)
    progress = Json(float, help_text="From 0 to 1.")
    created_at = serializers.DateTimeField()
    started_at = serializers.DateTimeField(allow_null=True)
    finished_at = serializers.DateTimeField(allow_null=True)
    engine_version = Json(str)
    notice = Json(str, required=False, help_text="Only while it is unfinished: why it waits, or empty.")
    error = Json(str, required=False, help_text="Only if it failed.")

    def to_representation(self, run: models.Run) -> Data:
        fields = super().to_representation(run)
        if run.status != run.Status.FAILED:
            del fields["error"]
        return fields if run.is_finished else fields | {"notice": jobs.waiting_notice(run)}


class RunWithResult(Run):
    result = PolymorphicProxySerializer("Outcome", [Result, Stability], None, required=False, many=False)
    stale = Json(bool, required=False, help_text="Only with the result: whether the ratings have changed since.")

    def to_representation(self, run: models.Run) -> Data:
        fields = Run().to_representation(run)
        if run.status != run.Status.DONE:
            return fields
        return fields | {"result": without_weights(run.result, run.project), "stale": runs.is_stale(run, run.project)}


class StartedRuns(Shape):
    runs = Run(many=True)


class MethodsView(ApiView):
    @operation(returns=Method(many=True))
    def get(self) -> list[methods.Method]:
        """List the ranking methods with their options."""
        return list(methods.METHODS.values())


class RunsView(ProjectView):
    @operation(can_view, query=RunFilter, returns=Run(many=True))
    def get(self, query: Data) -> QuerySet[models.Run]:
        """List a project's runs, the newest first, without their results."""
        listed = models.Run.objects.filter(project=self.project).light().order_by("-created_at", "pk")
        return narrowed(listed, query, method="method", kind="kind", status="status", basis="basis")

    @operation(
        can_facilitate, body=RunRequest, also={202: PolymorphicProxySerializer("Started", [Run, StartedRuns], None)}
    )
    def post(self, body: Data) -> Response:
        """Start one method, or all of them."""
        basis = body.get("basis")
        if fold(body["method"]) != ALL:
            return Response(
                Run(runs.start_run(self.member, body["method"], body.get("options"), basis=basis)).data, 202
            )
        if body.get("options") not in (None, {}):
            raise InputError("options", "Options belong to one method. Name it, or leave them out.")
        return Response(StartedRuns({"runs": runs.start_all_methods(self.member, basis=basis)}).data, 202)


class RunView(ProjectView):
    """A route under a run, whose project decides who may call it."""

    run: models.Run

    def find_seat(self, path: Data) -> Member:
        self.run = find(models.Run.objects.light(), "run", pk=path.pop("run_id"))
        seat = find(self.seats(), "run", project_id=self.run.project_id)
        self.run.project = seat.project
        return seat


class OneRunView(RunView):
    @operation(can_view, returns=RunWithResult())
    def get(self) -> models.Run:
        """Read a run. Ask until its status is done or failed."""
        return self.run


class RunCancellationView(RunView):
    @operation(can_facilitate, returns=Run())
    def post(self) -> models.Run:
        """Cancel a run. One that has finished stays as it is."""
        jobs.cancel(self.member, self.run)
        return models.Run.objects.light().get(pk=self.run.pk)


class ExplanationView(RunView):
    @operation(can_view, returns=Explanation())
    def get(self, failure_mode_id: str) -> Data:
        """Explain one failure mode's score in a finished run."""
        run = self.run
        if run.kind != run.Kind.RANKING or run.status != run.Status.DONE:
            raise NotFound("Only a ranking that is done can be explained.")
        listing = listing_of(run, self.project)
        if failure_mode_id not in listing.entries:
            raise NotFound("This run has no such failure mode.")
        explanation = explain(listing.study, run.method, run.options, failure_mode_id)
        return without_weights(named(explanation, listing.entries), self.project)


def _options_schema(method: methods.Method) -> Data:
    properties = {option.name: _option_schema(option) for option in method.options}
    return {"title": method.key, "type": "object", "properties": properties, "additionalProperties": False}


def _option_schema(option: methods.Option) -> Data:
    schema: dict[str, Any] = {
        "type": "string" if option.kind == "choice" else option.kind,
        "description": option.help,
        "default": option.default,
        "enum": list(option.choices) or None,
        "minimum": option.minimum,
        "maximum": option.maximum,
        "exclusiveMaximum": option.below_maximum or None,
    }
    return {name: value for name, value in schema.items() if value is not None}


routes = [
    route("methods/", MethodsView, "methods"),
    route(f"{PROJECT}runs/", RunsView, "runs"),
    route(RUN, OneRunView, "run"),
    route(f"{RUN}cancel/", RunCancellationView, "cancel_run"),
    route(f"{RUN}explanations/{ROW}", ExplanationView, "explanation"),
]
