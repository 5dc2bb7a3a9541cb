from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

from fmea_site.health import Handler

POLICY = [
    "default-src 'self'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
]
UNKNOWN_HOST = (
    "This Riskroom site does not answer to the address that you used. "
    "Its administrator can name the address in RISKROOM_URL or RISKROOM_ALLOWED_HOSTS."
)


def content_security_policy(get_response: Handler) -> Handler:
    policy = "; ".join([*POLICY, " ".join(["form-action", *_form_targets()])])

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware


def explain_unknown_host(get_response: Handler) -> Handler:
    """In plain text, because the stylesheet would be refused too."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not (_is_known(request) or _is_new_address(request)):
            return HttpResponseBadRequest(UNKNOWN_HOST, content_type="text/plain")
        return get_response(request)

    return middleware


def _is_known(request: HttpRequest) -> bool:
    try:
        request.get_host()
    except DisallowedHost:
        return False
    return True


def _is_new_address(request: HttpRequest) -> bool:
    """The laptop may have joined another network since it started."""
    hosts = {urlsplit(url).hostname or "" for url in settings.FIND_ROOM_URLS()}
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *hosts.difference(settings.ALLOWED_HOSTS)]
    return _is_known(request)


def _form_targets() -> list[str]:
    """Browsers apply form-action to redirects too, and an identity provider may pass a sign-in on to other hosts."""
    targets = ["'self'"]
    for provider in settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]:
        issuer = urlsplit(provider["settings"]["server_url"])
        targets += [f"{issuer.scheme}://{issuer.netloc}", "https:"]
    return targets
