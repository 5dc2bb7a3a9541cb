"""Where Riskroom departs from allauth's defaults."""

import logging
from typing import Any, NoReturn
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.base import AuthError, AuthProcess
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.links import public_url
from apps.accounts.models import User
from apps.accounts.people import find_account

logger = logging.getLogger(__name__)

WRONG_LOGIN = _("The username or the password is wrong.")
PROVIDER_FAILED = _("Signing in through your company did not work. Try again, or tell your administrator.")
# The page that follows says as much.
NEEDLESS_MESSAGES = ("account/messages/logged_in.txt",)


def turn_back(request: HttpRequest, reason: Any) -> HttpResponse:
    messages.error(request, reason)
    return redirect("accounts:profile" if request.user.is_authenticated else "account_login")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "username_password_mismatch": WRONG_LOGIN,
        "email_password_mismatch": WRONG_LOGIN,
        "too_many_login_attempts": _("Too many attempts have failed. Wait five minutes, then try again."),
    }

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """One count for each account. allauth keeps one for each spelling of the login and of the Host header."""
        login = credentials.get("email") or credentials.get("username", "")
        user = find_account(login)
        return f"account {user.pk}" if user else f"unknown {login.lower()}"

    def add_message(
        self, request: HttpRequest, level: int, message_template: Any = None, *args: Any, **kwargs: Any
    ) -> None:
        if message_template not in NEEDLESS_MESSAGES:
            super().add_message(request, level, message_template, *args, **kwargs)

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        return turn_back(request, _("This account has been deactivated. Ask an administrator."))

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def get_reset_password_from_key_url(self, key: str) -> str:
        return public_url(self.request, urlsplit(super().get_reset_password_from_key_url(key)).path)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        try:
            super().send_mail(template_prefix, email, context)
        except OSError as error:
            # An error page would tell a stranger that the address has an account.
            logger.error("Mail could not be sent. Check RISKROOM_SMTP_URL. %s", error)


class ProviderAdapter(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        if sociallogin.is_existing or sociallogin.state.get("process") == AuthProcess.CONNECT:
            return
        # Anyone can type any address into a profile, so a matching address proves nothing.
        if find_account(sociallogin.user.email):
            _refuse(request, _("An account has your address. Sign in with its password, then connect on your profile."))
        if not self.is_open_for_signup(request, sociallogin):
            _refuse(request, _("You have no account here yet. Ask an administrator for an invitation."))
        if find_account(sociallogin.user.username):
            # allauth makes up a free one.
            sociallogin.user.username = ""

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return settings.OIDC_SIGNUP or settings.OPEN_SIGNUP

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: Any) -> str:
        return reverse("accounts:profile")

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        if error == AuthError.CANCELLED:
            _refuse(request, _("The sign-in was cancelled."))
        logger.warning("OpenID Connect failed: %s", exception or error)
        _refuse(request, PROVIDER_FAILED)


def _refuse(request: HttpRequest, reason: Any) -> NoReturn:
    raise ImmediateHttpResponse(turn_back(request, reason))
