"""Which language a request is answered in."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers

from apps.engine.language import ENGLISH

Handler = Callable[[HttpRequest], HttpResponse]

API = "/api/"
# Not Accept-Language, which a browser sends for a script that never asked.
API_HEADER = "Riskroom-Language"


def readers_language(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        is_api = request.path_info.startswith(API)
        language = _asked_of_api(request) if is_api else _of_person(request)
        with translation.override(language):
            response = get_response(request)
        response.headers.setdefault("Content-Language", language)
        patch_vary_headers(response, [API_HEADER if is_api else "Accept-Language"])
        return response

    return middleware


def is_offered(language: str) -> bool:
    return any(language == code for code, _name in settings.LANGUAGES)


def remember_for_mail(user: Any, **_signal: Any) -> None:
    """On signing in. An account that has chosen no language gets its mail in the one that it last signed in with."""
    language = translation.get_language() or ENGLISH
    if not user.language_is_chosen and language != (user.language or ENGLISH):
        user.language = language
        user.save(update_fields=["language"])


def _of_person(request: HttpRequest) -> str:
    """The account's choice, or else the choice on this device, or else the browser's language."""
    user = request.user
    if user.is_authenticated and user.language_is_chosen and is_offered(user.language):
        return user.language
    return translation.get_language_from_request(request)


def _asked_of_api(request: HttpRequest) -> str:
    try:
        return translation.get_supported_language_variant(request.headers.get(API_HEADER, ENGLISH).lower())
    except LookupError:
        return ENGLISH
