"""Which language a request is answered in."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header

from apps.engine.language import ENGLISH, SPANISH_WITH_POINT
from apps.languages.direction import ordered_page

Handler = Callable[[HttpRequest], HttpResponse]

API = "/api/"
# Not Accept-Language, which a browser sends for a script that never asked.
API_HEADER = "Riskroom-Language"
# 419 is Latin America as a whole, for which browsers write a point too.
DECIMAL_POINT_REGIONS = {"419", "cu", "do", "gt", "hn", "mx", "ni", "pa", "pe", "pr", "sv", "us"}


def readers_language(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        is_api = request.path_info.startswith(API)
        language = _asked_of_api(request) if is_api else _with_region(_of_person(request), request)
        with translation.override(language):
            response = get_response(request)
            if translation.get_language_bidi() and _is_page(response):
                response.content = ordered_page(response.content.decode())
        response.headers.setdefault("Content-Language", language)
        patch_vary_headers(response, [API_HEADER if is_api else "Accept-Language"])
        return response

    return middleware


def is_offered(language: str) -> bool:
    return any(language == code for code, _name in settings.LANGUAGES)


def remember_for_mail(user: Any, **_signal: Any) -> None:
    """On signing in. An account that has chosen no language gets its mail in the one that it last signed in with."""
    language = translation.get_supported_language_variant(translation.get_language() or ENGLISH)
    if not user.language_is_chosen and language != (user.language or ENGLISH):
        user.language = language
        user.save(update_fields=["language"])


def _is_page(response: HttpResponse) -> bool:
    return not response.streaming and response.get("Content-Type", "").startswith("text/html")


def _of_person(request: HttpRequest) -> str:
    """The account's choice, or else the choice on this device, or else the browser's language."""
    user = request.user
    if user.is_authenticated and user.language_is_chosen and is_offered(user.language):
        return user.language
    return translation.get_language_from_request(request)


def _with_region(language: str, request: HttpRequest) -> str:
    """Spanish-speaking countries differ on the decimal mark, so it follows the first one that the browser names."""
    if language != "es":
        return language
    accepted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    region = next((code.removeprefix("es-") for code, _weight in accepted if code.startswith("es-")), "")
    return SPANISH_WITH_POINT if region in DECIMAL_POINT_REGIONS else language


def _asked_of_api(request: HttpRequest) -> str:
    try:
        return translation.get_supported_language_variant(request.headers.get(API_HEADER, ENGLISH).lower())
    except LookupError:
        return ENGLISH
