"""The three ways to an account: the first-account link, an invitation, and open sign-up."""

from collections.abc import Callable

from allauth.core import ratelimit
from django.conf import settings
from django.contrib.auth import login
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from apps.accounts import invitations
from apps.accounts.forms import NewAccountForm
from apps.accounts.models import User
from apps.accounts.people import find_script_account

form_page = require_http_methods(["GET", "HEAD", "POST"])


@form_page
@never_cache
def first_account(request: HttpRequest, secret: str) -> HttpResponse:
    if not invitations.opens_first_account(secret):
        return _spent_link(request)
    # The owner may have used their username for `riskroom token --create-user`, and keeps what that account holds.
    user = find_script_account(request.POST.get("username", "").strip()) or User()
    user.is_staff = True
    return _account_form(request, user, admit=invitations.needs_first_account, first=True)


@form_page
@never_cache
def accept_invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.find_invitation(secret)
    if invitation is None:
        return _spent_link(request)
    return _account_form(request, User(is_staff=invitation.administrator), admit=lambda: invitations.use_up(invitation))


@form_page
def sign_up(request: HttpRequest) -> HttpResponse:
    if not settings.OPEN_SIGNUP:
        raise PermissionDenied(_("Accounts on this site are by invitation. Ask an administrator for one."))
    return ratelimit.consume_or_429(request, action="signup") or _account_form(request, User(), admit=lambda: True)


def _account_form(request: HttpRequest, user: User, admit: Callable[[], bool], first: bool = False) -> HttpResponse:
    form = NewAccountForm(request.POST if request.method == "POST" else None, instance=user)
    if form.is_valid():
        # Hashing the password is slow, so it is done before the transaction.
        form.save(commit=False)
        try:
            with transaction.atomic():
                if not admit():
                    return _spent_link(request)
                user.save()
        except IntegrityError:
            form.add_error("username", _("Another account already uses this."))
        else:
            login(request, user)
            return redirect("/")
    return render(request, "accounts/new_account.html", {"form": form, "first": first})


def _spent_link(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/spent_link.html", status=404)
