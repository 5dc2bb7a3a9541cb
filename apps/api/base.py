"""What every route has in common: fetch, authorise, read the request, shape the answer."""

from collections.abc import Callable, Collection, Mapping
from functools import wraps
from typing import Any, Literal, TypedDict, TypeVar, cast

from django.db.models import Model, QuerySet
from django.http.response import HttpResponseBase
from django.utils.cache import patch_cache_control
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.exceptions import NotFound, PermissionDenied
from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, ListSerializer
from rest_framework.views import APIView

from apps.accounts.models import ApiToken
from apps.api.errors import CODES
from apps.api.media import AlwaysJson, check_length
from apps.api.shapes import Body, Data, Document, Json, Shape
from apps.engine.errors import InputError
from apps.projects.access import Right
from apps.projects.models import Member, Project

Row = TypeVar("Row", bound=Model)
Handler = Callable[..., Any]
# Clients add these to every call alike. "_" only gets a call past a cache.
COMMON_PARAMETERS = ("page", "page_size", "format", "_")


class Fault(TypedDict):
    code: Literal[*CODES.values()]  # type: ignore[valid-type]
    message: str
    place: str


class Error(Document):
    error = Json(Fault)


REFUSAL = OpenApiResponse(Error, ", ".join(f"{status} `{code}`" for status, code in CODES.items() if status < 500))


class Paging(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
    invalid_page_message = "There is no such page."


class ApiView(APIView):
    """A route for any token. Each of its handlers is an `operation`."""

    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    content_negotiation_class = AlwaysJson
    pagination_class = Paging
    fields_in_query: Collection[str] = ()
    """The body's fields that may stand in the query instead."""

    @property
    def token(self) -> ApiToken:
        return cast(ApiToken, self.request.auth)

    def seats(self) -> QuerySet[Member]:
        """The caller's seats in the projects that this token opens."""
        seats = Member.objects.present().filter(user=self.token.user).select_related("project")
        return seats.filter(project_id=self.token.project_id) if self.token.project_id else seats

    def authorise(self, right: Right | None, path: Data) -> None:
        if self.request.method not in SAFE_METHODS:
            self.refuse_read_only_token()

    def refuse_read_only_token(self) -> None:
        if self.token.read_only:
            raise PermissionDenied("This token is read-only.")

    def refuse_limited_token(self) -> None:
        if self.token.project_id:
            raise PermissionDenied("This token is limited to one project.")

    def refuse_unknown_parameters(self, known: list[str]) -> None:
        """Ignoring a misspelt filter would answer another question than the one that was asked."""
        for name in self.request.query_params:
            if name not in known and name not in COMMON_PARAMETERS:
                hint = f"The parameters are: {', '.join(known)}." if known else "This call takes none."
                raise InputError(name, f"This query parameter is not known. {hint}")

    def body_data(self) -> Any:
        return self.request.data if check_length(self.request) else {}

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Response:
        patch_cache_control(response, private=True, no_cache=True)
        return super().finalize_response(request, response, *args, **kwargs)


class ProjectView(ApiView):
    """A route inside one project. Outsiders get 404, whatever else is wrong with the call."""

    member: Member

    @property
    def project(self) -> Project:
        return self.member.project

    def find_seat(self, path: Data) -> Member:
        return find(self.seats(), "project", project_id=path.pop("project_id"))

    def authorise(self, right: Right | None, path: Data) -> None:
        self.member = self.find_seat(path)
        super().authorise(right, path)
        if right is None or not right(self.member):
            raise PermissionDenied("Your role in this project does not allow this.")


def operation(
    right: Right | None = None,
    *,
    query: type[Shape] | None = None,
    body: type[Shape] | None = None,
    returns: BaseSerializer | None = None,
    status: int = 200,
    also: Mapping[Any, Any] | None = None,
) -> Callable[[Handler], Handler]:
    """Turns `handler(view, query, body, **path) -> object` into a view's method, and describes it in the schema.

    The object is drawn by `returns`, a page at a time if that has `many=True`. `also` describes further answers.
    """
    is_list = isinstance(returns, ListSerializer)
    parameters = [*(query().fields if query else ()), *(("page", "page_size") if is_list else ())]
    answered = set(type(returns)().fields) if isinstance(returns, Shape) else set()

    def decorate(handler: Handler) -> Handler:
        @wraps(handler)
        def guarded(view: ApiView, request: Request, **arguments: Any) -> HttpResponseBase:
            view.authorise(right, arguments)
            view.refuse_unknown_parameters([*parameters, *view.fields_in_query])
            if query:
                arguments["query"] = query().run_validation(request.query_params.dict())
            if body:
                arguments["body"] = body(context={"answered": answered}).run_validation(view.body_data())
            elif request.method not in SAFE_METHODS:
                Body().run_validation(view.body_data())
            return _answer(view, handler(view, **arguments), returns, status)

        success = {status: returns} if returns is not None else {} if also else {204: None}
        responses = {**success, **(also or {}), "4XX": REFUSAL}
        return extend_schema(request=body, parameters=[query] if query else None, responses=responses)(guarded)

    return decorate


def find(rows: QuerySet[Row], what: str, **lookup: Any) -> Row:
    row = rows.filter(**lookup).first()
    if row is None:
        raise NotFound(f"There is no such {what}.")
    return row


def narrowed(rows: QuerySet[Row], query: Data, **lookups: str) -> QuerySet[Row]:
    """Applies those filters that the query has. `lookups` gives the database's name for each."""
    return rows.filter(**{lookup: query[name] for name, lookup in lookups.items() if name in query})


def _answer(view: ApiView, outcome: Any, shape: BaseSerializer | None, status: int) -> HttpResponseBase:
    if isinstance(outcome, HttpResponseBase):
        return outcome
    if shape is None:
        return Response(status=204)
    shape_class: Any = type(getattr(shape, "child", shape))
    # The declared shape is shared between threads, so each answer is drawn by a fresh one.
    draw = shape_class(context={"request": view.request}).to_representation
    if not isinstance(shape, ListSerializer):
        return Response(draw(outcome), status)
    paging = Paging()
    return paging.get_paginated_response([draw(row) for row in paging.paginate_queryset(outcome, view.request) or []])
