"""Putting a project into the archive or the bin, and taking it out."""

from typing import cast

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from apps.accounts.models import User
from apps.projects import shelving
from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.workspace.views.home import own_seats, shelves_of


class BinForm(forms.Form):
    project = forms.UUIDField()
    destroy = forms.BooleanField(required=False)


@project_view(can_facilitate, ("POST",))
def archive(request: HttpRequest, me: Member) -> HttpResponse:
    shelving.set_archived(me, True)
    return redirect("workspace:overview", me.project_id)


@project_view(can_facilitate, ("POST",))
def unarchive(request: HttpRequest, me: Member) -> HttpResponse:
    shelving.set_archived(me, False)
    return _welcome_back(request, me)


@project_view(can_facilitate, ("POST",))
def delete(request: HttpRequest, me: Member) -> HttpResponse:
    shelving.move_to_bin(me)
    messages.success(request, _("Moved “%(title)s” to the bin.") % {"title": me.project.title})
    return redirect("workspace:home")


@login_required
@require_http_methods(["GET", "POST"])
@never_cache
def bin_(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    if request.method == "POST":
        return _settle(request, user)
    page = page_of(request, shelving.seats_in_bin(user), 50)
    context = {
        "page": page,
        "binned": [seat.project for seat in page],
        "shelves": shelves_of(request, own_seats(request)),
    }
    return render(request, "home/bin.html", context)


def _settle(request: HttpRequest, user: User) -> HttpResponse:
    form = BinForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    seat = shelving.seats_in_bin(user).filter(project=form.cleaned_data["project"]).first()
    if seat is None:
        messages.error(request, _("That project is no longer in the bin."))
    elif form.cleaned_data["destroy"]:
        shelving.destroy_from_bin(seat)
        messages.success(request, _("Deleted “%s”.") % seat.project.title)
    else:
        shelving.take_out_of_bin(seat)
        return _welcome_back(request, seat)
    return redirect("workspace:bin")


def _welcome_back(request: HttpRequest, seat: Member) -> HttpResponse:
    messages.success(request, _("The project is back."))
    return redirect("workspace:overview", seat.project_id)
