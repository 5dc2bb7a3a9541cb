from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods

from apps.accounts.links import public_url
from apps.projects import invitations
from apps.projects.access import can_view, find_seat, forget_guest, project_view, remember_guest
from apps.projects.forms import JoinForm, SeatCodeForm
from apps.projects.links import Link
from apps.projects.models import Invitation, Member, new_secret
from apps.projects.seat_codes import guest_with_code
from apps.projects.web import errors_onto


@never_cache
@require_http_methods(["GET", "POST"])
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = Invitation.objects.select_related("project", "seat").filter(secret=secret).first()
    if invitation and (seated := find_seat(request, invitation.project_id)):
        return _enter(seated)
    is_usable = Invitation.objects.usable().filter(secret=secret).exists()
    # A seat's link is spent by the first of two quick clicks; the service knows the second by its form key.
    if invitation is None or not (is_usable or (invitation.seat and request.method == "POST")):
        return render(request, "projects/dead_link.html", status=410 if invitation else 404)

    is_returning = is_usable and "code" in request.POST
    code_form = SeatCodeForm(request.POST if is_returning else None)
    if code_form.is_valid():
        with errors_onto(code_form):
            guest = guest_with_code(request, invitation.project, code_form.cleaned_data["code"])
            remember_guest(request, guest)
            return _enter(guest)

    user = request.user if request.user.is_authenticated else None
    name = invitation.seat.name if invitation.seat else user.display_name if user else ""
    is_joining = request.method == "POST" and not is_returning
    form = JoinForm(request.POST if is_joining else None, initial={"name": name, "form_key": new_secret()})
    form.fields["name"].disabled = invitation.seat is not None
    form.fields["name"].widget.attrs["autofocus"] = not is_returning
    if form.is_valid():
        with errors_onto(form):
            member = invitations.join(invitation, form.cleaned_data["name"], user, form.cleaned_data["form_key"])
            if member.is_guest:
                remember_guest(request, member)
            return _enter(member)
    if not is_usable:
        return render(request, "projects/dead_link.html", status=410)
    context = {"invitation": invitation, "form": form, "anonymous": invitations.promise_anonymity(invitation.project)}
    return render(request, "projects/join.html", {**context, "code_form": code_form})


@never_cache
@require_GET
def resume(request: HttpRequest, secret: str) -> HttpResponse:
    guest = Member.objects.present().filter(guest_secret=secret).first()
    if guest is None:
        return render(request, "projects/dead_link.html", status=404)
    remember_guest(request, guest)
    return _enter(guest)


@project_view(can_view, ("GET", "POST"))
def personal_link(request: HttpRequest, me: Member) -> HttpResponse:
    """POST takes the seat off this device, for one that is shared."""
    if not me.is_guest:
        raise PermissionDenied(_("Personal links are for guests. Sign in on the other device instead."))
    if request.method == "POST":
        forget_guest(request, me)
        return render(request, "projects/signed_off.html", {"me": None, "project": None})
    url = public_url(request, reverse("projects:resume", args=[me.guest_secret]))
    return render(request, "projects/personal_link.html", {"link": Link(url)})


def _enter(member: Member) -> HttpResponse:
    return redirect("ratings:rate" if member.votes else "workspace:overview", member.project_id)
