from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from apps.languages.choosing import is_offered

A_YEAR = 365 * 24 * 3600


@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    """For this device and for the account, if there is one. Then back to the page that it was chosen on."""
    previous = request.headers.get("Referer", "")
    response = redirect(previous if url_has_allowed_host_and_scheme(previous, {request.get_host()}) else "/")
    language = request.POST.get("language", "")
    if not is_offered(language):
        return response
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME, language, A_YEAR, secure=settings.HTTPS, httponly=True, samesite="Lax"
    )
    if request.user.is_authenticated:
        request.user.language, request.user.language_is_chosen = language, True
        request.user.save(update_fields=["language", "language_is_chosen"])
    return response
