"""Where OpenID Connect allows a provider more than allauth expects."""

import hashlib
import logging
from typing import Any
from urllib.parse import quote

from allauth.socialaccount import app_settings
from allauth.socialaccount.models import SocialApp, SocialLogin, SocialToken
from allauth.socialaccount.providers.oauth2.client import OAuth2Client, OAuth2Error
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.http import Http404, HttpRequest, HttpResponse
from requests import RequestException

logger = logging.getLogger(__name__)

BASIC = "client_secret_basic"
Claims = dict[str, Any]


def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    adapter = Adapter(request, provider_id)
    try:
        adapter.get_provider()
    except SocialApp.DoesNotExist:
        raise Http404 from None
    return OAuth2CallbackView.adapter_view(adapter)(request)


class Adapter(OpenIDConnectOAuth2Adapter):
    def get_access_token_data(self, request: HttpRequest, app: SocialApp, client: OAuth2Client, **options: Any) -> Any:
        """Basic is the standard's default. A client that was registered for another way still gets in."""
        if app.secret and BASIC in self.openid_config.get("token_endpoint_auth_methods_supported", [BASIC]):
            basic = self.get_client(request, app)
            basic.basic_auth = True
            # RFC 6749, 2.3.1: both are URL-encoded first.
            basic.consumer_key, basic.consumer_secret = quote(app.client_id, safe=""), quote(app.secret, safe="")
            try:
                return super().get_access_token_data(request, app, basic, **options)
            except OAuth2Error as error:
                logger.info("OpenID Connect: Basic authentication was refused: %s", error)
        return super().get_access_token_data(request, app, client, **options)

    def complete_login(self, request: HttpRequest, app: SocialApp, token: SocialToken, **answer: Any) -> SocialLogin:
        id_token = answer["response"].get("id_token")
        claims = self._decode_id_token(app, id_token) if id_token else {}
        further = self._user_info(token)
        subjects = {str(source["sub"]) for source in (claims, further) if source.get("sub")}
        if len(subjects) != 1:
            raise OAuth2Error("The ID token and userinfo must name one and the same `sub`.")
        claims |= {name: value for name, value in further.items() if value not in (None, "")}
        claims["sub"] = _fitted(subjects.pop())
        return self.get_provider().sociallogin_from_response(request, {"userinfo": claims})

    def _user_info(self, token: SocialToken) -> Claims:
        """A provider need not have it."""
        if not self.openid_config.get("userinfo_endpoint"):
            return {}
        try:
            claims = self._fetch_user_info(token.token)
        except RequestException as error:
            logger.warning("OpenID Connect: userinfo failed, so only the ID token is used: %s", error)
            return {}
        return claims if isinstance(claims, dict) else {}


def _fitted(subject: str) -> str:
    """A `sub` may have 255 ASCII characters, and allauth's column 191. The ellipsis keeps a digest from being one."""
    if len(subject) <= app_settings.UID_MAX_LENGTH:
        return subject
    return f"…{hashlib.sha256(subject.encode()).hexdigest()}"
