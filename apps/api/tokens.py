"""Who is calling, and how often they may."""

from time import time
from typing import TYPE_CHECKING

from django.core.cache import caches
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.settings import api_settings
from rest_framework.throttling import BaseThrottle

from apps.accounts.models import ApiToken, User
from apps.accounts.tokens import find_token

if TYPE_CHECKING:
    from rest_framework.views import APIView

MINUTE = 60


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken]:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise AuthenticationFailed('Send an API token in the header "Authorization: Bearer TOKEN".')
        token = find_token(secret.strip())
        if token is None:
            raise AuthenticationFailed("This token is not known. It may have been revoked.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenThrottle(BaseThrottle):
    """Counts a token's calls in each minute of the clock, in the memory of this process."""

    def allow_request(self, request: Request, view: "APIView") -> bool:
        limit = int(api_settings.DEFAULT_THROTTLE_RATES["token"] or 0)
        if not limit or not isinstance(request.auth, ApiToken):
            return True
        counters = caches["local"]
        key = f"api-calls:{request.auth.digest}:{int(time() // MINUTE)}"
        counters.add(key, 0, timeout=2 * MINUTE)
        return counters.incr(key) <= limit

    def wait(self) -> float:
        return MINUTE - time() % MINUTE
