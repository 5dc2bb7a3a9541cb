"""allauth's pages for signing in and for passwords, with Riskroom's forms."""

import logging
from typing import Any

from allauth.account import views as allauth_views
from allauth.socialaccount.adapter import get_adapter
from allauth.socialaccount.providers.openid_connect import views as provider_views
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from requests import RequestException

from apps.accounts import forms
from apps.accounts.adapters import PROVIDER_FAILED, turn_back
from apps.accounts.invitations import needs_first_account

logger = logging.getLogger(__name__)


def identity_provider(request: HttpRequest) -> Any:
    """The OpenID Connect provider, or None."""
    return next(iter(get_adapter().list_apps(request)), None)


class SignIn(allauth_views.LoginView):
    form_class = forms.SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "needs_first_account": needs_first_account(),
            "open_signup": settings.OPEN_SIGNUP,
            "provider": identity_provider(self.request),
        }


class ChangePassword(allauth_views.PasswordChangeView):
    form_class = forms.ChangePasswordForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.user.is_authenticated and not request.user.has_usable_password():
            return redirect("accounts:profile")
        return super().dispatch(request, *args, **kwargs)


class ForgottenPassword(allauth_views.PasswordResetView):
    form_class = forms.ForgottenPasswordForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not settings.EMAIL_HOST:
            return render(request, "account/password_reset_without_mail.html")
        return super().dispatch(request, *args, **kwargs)


class NewPassword(allauth_views.PasswordResetFromKeyView):
    form_class = forms.NewPasswordForm


@require_POST
def go_to_provider(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return provider_views.login(request, provider_id)
    except RequestException as error:
        logger.warning("The OpenID Connect provider does not answer: %s", error)
        return turn_back(request, PROVIDER_FAILED)


def too_many_requests(request: HttpRequest) -> HttpResponse:
    return render(request, "account/too_many_requests.html", status=429)
