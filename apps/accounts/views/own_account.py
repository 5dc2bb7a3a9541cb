"""The profile and the API tokens."""

from typing import cast
from uuid import UUID

from allauth.core import ratelimit
from allauth.socialaccount.models import SocialAccount
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.forms import ProfileForm, TokenForm
from apps.accounts.links import public_url
from apps.accounts.models import User
from apps.accounts.people import update_profile
from apps.accounts.tokens import create_token
from apps.accounts.views.new_account import form_page
from apps.accounts.views.signing_in import identity_provider


@login_required
@form_page
def profile(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    # The form checks a password, so it could be used to guess one.
    if refusal := ratelimit.consume_or_429(request, action="reauthenticate"):
        return refusal
    form = ProfileForm(user, request.POST or None)
    if form.is_valid():
        update_profile(user, name=form.cleaned_data["name"], email=form.cleaned_data["email"])
        messages.success(request, _("Your profile is saved."))
        return redirect("accounts:profile")
    context = {
        "form": form,
        "provider": identity_provider(request),
        "is_connected": SocialAccount.objects.filter(user=user).exists(),
    }
    return render(request, "accounts/profile.html", context)


@login_required
@form_page
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    seats = user.seats.present().order_by("project__title")
    titles: dict[UUID | None, str] = dict(seats.values_list("project", "project__title"))
    form, secret = TokenForm(titles, request.POST or None), ""
    if form.is_valid():
        wish = form.cleaned_data
        # Shown by this response, not after a redirect, so that the secret is never stored.
        secret = create_token(user, wish["name"], read_only=wish["read_only"], project_id=wish["project"] or None)
        form = TokenForm(titles, None)
    context = {
        "form": form,
        "secret": secret,
        "tokens": [(token, titles.get(token.project_id)) for token in user.api_tokens.order_by("-id")],
        "api_url": public_url(request, "/api/v1/"),
    }
    return render(request, "accounts/tokens.html", context)


@login_required
@require_POST
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(cast(User, request.user).api_tokens, pk=token_id)
    token.delete()
    messages.success(request, _("The token “%s” no longer works.") % token.name)
    return redirect("accounts:tokens")
