"""The one shape of every error: `{"error": {"code", "message", "place"}}`."""

import logging
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions
from rest_framework.settings import api_settings

from apps.engine.errors import InputError
from apps.engine.fields import within
from apps.projects.errors import Conflict

logger = logging.getLogger(__name__)

SEND_JSON = 'Send the body as JSON, with the header "Content-Type: application/json".'
CODES = {
    400: "invalid",
    401: "unauthenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    411: "length_required",
    413: "too_large",
    415: "unsupported_media_type",
    429: "rate_limited",
    500: "server_error",
    503: "unavailable",
}


def answer_error(error: Exception, context: dict[str, Any]) -> JsonResponse:
    match error:
        case InputError():
            return _error(409 if isinstance(error, Conflict) else 400, error.message, error.place)
        case exceptions.ValidationError():
            return _error(400, *_first_fault(error.detail))
        case exceptions.UnsupportedMediaType():
            return _error(415, SEND_JSON)
        case exceptions.APIException():
            return _error(error.status_code, str(error.detail), headers=_headers(error))
        case SuspiciousOperation():
            return _error(400, str(error))
        case Http404() | ObjectDoesNotExist():
            return _error(404, "This does not exist, or no longer does.")
        case OperationalError() | InterfaceError():
            logger.error("The database did not answer: %s", error)
            return _error(503, "The database did not answer. Try again in a moment.")
    logger.error("%s failed", context["request"].path, exc_info=error)
    return _error(500, "The server failed. Its log says why.")


@csrf_exempt
def unknown_route(request: HttpRequest) -> JsonResponse:
    hint = (
        "Check its ids too: projects and runs have UUIDs." if request.path.endswith("/") else "Routes end in a slash."
    )
    return _error(404, f"There is no such route; /api/v1/docs/ lists them. {hint}")


def _error(status: int, message: str, place: str = "", headers: dict[str, str] | None = None) -> JsonResponse:
    body = {"error": {"code": CODES[status], "message": message, "place": place}}
    return JsonResponse(body, status=status, headers=headers)


def _headers(error: exceptions.APIException) -> dict[str, str]:
    values = {"WWW-Authenticate": getattr(error, "auth_header", None), "Retry-After": getattr(error, "wait", None)}
    return {name: str(value) for name, value in values.items() if value}


def _first_fault(detail: Any, place: str = "") -> tuple[str, str]:
    """The first message in a serializer's nested errors, and its place."""
    key, inner = next(
        entry for entry in (detail.items() if isinstance(detail, dict) else enumerate(detail)) if entry[1]
    )
    if isinstance(key, str) and key != api_settings.NON_FIELD_ERRORS_KEY:
        place = within(place, key)
    elif isinstance(key, int) and not isinstance(inner, str):
        place = f"{place}[{key}]"
    return (str(inner), place) if isinstance(inner, str) else _first_fault(inner, place)
