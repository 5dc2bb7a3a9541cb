"""The latest results: rankings, their comparison, and their stability."""

import json
from typing import Any, Literal
from uuid import UUID

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.cache import get_conditional_response
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.response import Response

from apps.api.anonymity import without_weights
from apps.api.base import Paging, ProjectView, operation
from apps.api.documents import Comparison, Result, Stability
from apps.api.resources.runs import ALL, BASIS_HELP, Run
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Document, Json, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.engine.pareto import FOOTINGS, GROUPINGS, Bar, Measure, pareto
from apps.engine.results import Basis
from apps.engine.stability import RESAMPLINGS
from apps.projects.access import can_facilitate, can_view
from apps.projects.models import Project
from apps.rankings import models
from apps.rankings.comparisons import compare_latest, compare_runs
from apps.rankings.runs import is_stale, latest_runs, start_stability
from apps.rankings.scope import Scope
from apps.rankings.shown import listing_of, shown_result, shown_stability
from apps.spreadsheets.csv_output import DEFAULT_DIALECT, DIALECTS, ranking_csv

MAX_COMPARED_RUNS = 20


class Provenance(Document):
    run = serializers.UUIDField()
    computed_at = serializers.DateTimeField()
    stale = Json(bool, help_text="Whether ratings, weights or the set of failure modes have changed since.")


class Ranking(Provenance, Result):
    """A method's latest result."""


class LatestStability(Provenance, Stability):
    """The latest analysis of how far the rankings can be trusted."""


class BasisQuery(Shape):
    basis = OneOf(
        models.Run.Basis.values, default="decisions", help_text='"votes" asks for the latest run of the votes.'
    )


class RankingFormat(BasisQuery):
    format = OneOf(["json", "csv"], default="json")
    dialect = OneOf(list(DIALECTS), default=DEFAULT_DIALECT, help_text='For CSV: "semicolon" has decimal commas.')


class ParetoQuery(BasisQuery):
    by = OneOf(GROUPINGS, default="row")
    level = serializers.IntegerField(min_value=1, required=False, help_text="Gathers items at this level of the tree.")
    footing = OneOf(FOOTINGS, default="rpn", help_text='"score" leaves a geometric mean as it is.')
    item = Text(help_text="Only the rows of this item, and of those below it.")
    function = Text()
    page = serializers.IntegerField(min_value=1, required=False)
    page_size = serializers.IntegerField(min_value=1, required=False)


class ParetoPage(Provenance):
    count = Json(int)
    next = Json(str | None)
    previous = Json(str | None)
    results = Json(list[Bar], help_text="The largest first. Each ranked row is in one of them.")
    power = Json(int, help_text="What each row's score was raised to before it was added.")
    counted = Json(str, help_text="For a method with classes: a score counts the rows that have this label.")


class RunComparison(Comparison):
    runs = Json(dict[str, str], help_text="The id of the run behind each of `methods`.")
    different_ratings = Json(bool, help_text="Whether the runs were given different ratings or weights.")
    stale = Json(bool)


class ComparisonQuery(Shape):
    runs = Text(help_text="The ids of two or more runs, with commas between. By default, each method's latest.")
    top = serializers.IntegerField(min_value=1, required=False, help_text='The k of "the top k".')

    def validate_runs(self, text: str) -> list[UUID]:
        ids = serializers.ListField(child=serializers.UUIDField(), max_length=MAX_COMPARED_RUNS)
        return ids.run_validation(text.replace(",", " ").split())


class StabilityRequest(Body):
    draws = Json(int, required=False, help_text="How often to resample the team: 200 by default.")
    top = Json(int, required=False, allow_null=True, help_text='The k of "the top k".')
    seed = Json(int, required=False)
    resampling = Json(Literal[*RESAMPLINGS], required=False, allow_null=True)
    basis = Json(Basis, required=False, allow_null=True, help_text=BASIS_HELP)


class RankingView(ProjectView):
    @extend_schema(
        parameters=[
            OpenApiParameter("If-None-Match", location="header"),
            OpenApiParameter("ETag", location="header", response=[200, 304]),
        ]
    )
    @operation(
        can_view,
        query=RankingFormat,
        returns=Ranking(),
        also={(200, "text/csv"): OpenApiTypes.STR, 304: OpenApiResponse(description="Not modified")},
    )
    def get(self, query: Data, method: str) -> HttpResponseBase:
        """Read a method's latest finished ranking.

        Send the answer's ETag back as `If-None-Match`, and get 304 until there is a newer run, `stale` changes,
        or a row is renamed or deleted. Rows have the names that they have now.
        """
        run = _latest_run(self.project, method, query["basis"])
        provenance = _provenance(run, self.project)
        freshness = "stale" if provenance["stale"] else "fresh"
        form = f"csv-{query['dialect']}" if query["format"] == "csv" else "json"
        etag = f'"{run.pk.hex}-{freshness}-{listing_of(run, self.project).digest}-{form}"'
        response: HttpResponseBase | None = get_conditional_response(self.request, etag)
        if response is None and query["format"] == "csv":
            sheet = ranking_csv(shown_result(run, self.project), bom=False, dialect=query["dialect"])
            response = HttpResponse(sheet, content_type="text/csv; charset=utf-8")
        elif response is None:
            response = Response(without_weights(shown_result(run, self.project), self.project) | provenance)
        response["ETag"] = etag
        return response


class ParetoView(ProjectView):
    @operation(can_view, query=ParetoQuery, returns=ParetoPage())
    def get(self, query: Data, method: str) -> Data:
        """Read where the risk of a method's latest ranking comes from: by row, item, failure mode, effect or cause."""
        run = _latest_run(self.project, method, query["basis"])
        listing = listing_of(run, self.project)
        result = listing.result(run.result)
        measure = Measure.of(result, query["footing"])
        in_scope = Scope.read(query).ids(listing.study)
        amounts = measure.amounts([row for row in result["ranking"] if row["id"] in in_scope])
        bars: Any = pareto(amounts, listing.study, query["by"], query.get("level"))
        paging = Paging()
        page: Any = paging.paginate_queryset(bars, self.request)
        about = {"power": measure.power, "counted": measure.counted} | _provenance(run, self.project)
        return paging.get_paginated_response(page).data | about


class ComparisonView(ProjectView):
    @operation(can_view, query=ComparisonQuery, returns=RunComparison())
    def get(self, query: Data) -> Data:
        """Compare each method's latest result, or any runs."""
        if "runs" in query:
            return compare_runs(self.project, [self._named_run(id) for id in query["runs"]], query.get("top"))
        if not latest_runs(self.project):
            raise NotFound(f"No run has finished yet. {_how_to_start(self.project, ALL)}")
        return compare_latest(self.project, query.get("top"))

    def _named_run(self, run_id: UUID) -> models.Run:
        run = models.Run.objects.light().filter(project=self.project, pk=run_id).first()
        if run is None:
            raise InputError("runs", f"This project has no run {run_id}.")
        return run


class StabilityView(ProjectView):
    @operation(can_view, query=BasisQuery, returns=LatestStability())
    def get(self, query: Data) -> Data:
        """Read the latest finished stability analysis: rank intervals, influence and the dominance audit."""
        runs = models.Run.objects.light().filter(project=self.project, basis=query["basis"])
        run = runs.filter(kind=models.Run.Kind.STABILITY, status=models.Run.Status.DONE).first()
        if run is None:
            raise NotFound("No stability analysis has finished yet. Start one with a POST to this route.")
        return {**shown_stability(run, self.project), **_provenance(run, self.project)}

    @operation(can_facilitate, body=StabilityRequest, returns=Run(), status=202)
    def post(self, body: Data) -> models.Run:
        """Start a stability analysis of every method."""
        return start_stability(self.member, **body)


def _latest_run(project: Project, method: str, basis: str) -> models.Run:
    if method not in METHODS:
        raise NotFound(f"There is no such method. Choose from: {', '.join(METHODS)}.")
    run = latest_runs(project, basis).get(method)
    if run is None:
        raise NotFound(f"No run of {method} has finished yet. {_how_to_start(project, method, basis)}")
    return run


def _how_to_start(project: Project, method: str, basis: str = "decisions") -> str:
    body = {"method": method} if basis == "decisions" else {"method": method, "basis": basis}
    return f"To start one, POST {json.dumps(body)} to {reverse('api:runs', args=[project.pk])}."


def _provenance(run: models.Run, project: Project) -> Data:
    computed_at = serializers.DateTimeField().to_representation(run.finished_at or run.created_at)
    return {"run": run.pk, "computed_at": computed_at, "stale": is_stale(run, project)}


routes = [
    route(f"{PROJECT}rankings/<slug:method>/", RankingView, "ranking"),
    route(f"{PROJECT}rankings/<slug:method>/pareto/", ParetoView, "pareto"),
    route(f"{PROJECT}comparison/", ComparisonView, "comparison"),
    route(f"{PROJECT}stability/", StabilityView, "stability"),
]
