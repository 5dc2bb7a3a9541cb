"""The administrators' page: who has an account, and invitations."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest, PermissionDenied
from django.core.paginator import Paginator
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.forms import InvitationForm
from apps.accounts.invitations import VALIDITY, invite
from apps.accounts.links import public_url
from apps.accounts.models import AccountInvitation, User
from apps.accounts.people import change_standing
from apps.accounts.views.new_account import form_page

PAGE_SIZE = 100
CHANGES = {
    "activate": {"is_active": True},
    "deactivate": {"is_active": False},
    "promote": {"is_staff": True},
    "demote": {"is_staff": False},
}


def administrators_only(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Turns `view(request, administrator, …)` into a view."""

    @login_required
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        user = cast(User, request.user)
        if not user.is_staff:
            raise PermissionDenied(_("Only an administrator can look after accounts."))
        return view(request, user, **arguments)

    return guarded


@administrators_only
@form_page
@never_cache
def people(request: HttpRequest, administrator: User) -> HttpResponse:
    form, link = InvitationForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        link = public_url(request, invite(**form.cleaned_data, invited_by=administrator))
        form = InvitationForm()
    context = {
        "form": form,
        "link": link,
        "days": VALIDITY.days,
        "invitations": AccountInvitation.objects.usable(),
        "page": Paginator(User.objects.order_by(Lower("username")), PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "accounts/people.html", context)


@administrators_only
@require_POST
def change_person(request: HttpRequest, administrator: User, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    if (standing := CHANGES.get(request.POST.get("change", ""))) is None:
        raise BadRequest
    if change_standing(administrator, user, **standing):
        messages.success(request, _("The account of %s is changed.") % user.display_name)
    else:
        messages.error(request, _("Only another administrator can change your own account."))
    return redirect("accounts:people")


@administrators_only
@require_POST
def revoke_invitation(request: HttpRequest, administrator: User, invitation_id: int) -> HttpResponse:
    AccountInvitation.objects.filter(pk=invitation_id).delete()
    messages.success(request, _("The invitation no longer works."))
    return redirect("accounts:people")
