from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.projects import invitations, team
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.forms import InvitationForm, MemberForm, NewMemberForm
from apps.projects.links import links_of
from apps.projects.models import Member
from apps.projects.web import errors_onto, page_of


@project_view(can_view)
def team_page(request: HttpRequest, me: Member) -> HttpResponse:
    return _render_team(request, me, NewMemberForm())


@project_view(can_facilitate, ("POST",))
def add_member(request: HttpRequest, me: Member) -> HttpResponse:
    form = NewMemberForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            member = team.add_member(me, **form.cleaned_data)
            if member.user is None:
                invitations.offer_seat(me, member)
                messages.success(request, _("Added %s. Send them their one-time link, below.") % member.name)
            return redirect("projects:team", me.project_id)
    return _render_team(request, me, form)


@project_view(can_facilitate, ("GET", "POST"))
def edit_member(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = _member(me, member_id)
    form = MemberForm(request.POST or None, initial=vars(member))
    if form.is_valid():
        with errors_onto(form):
            team.update_member(me, member, **form.member_fields())
            return redirect("projects:team", me.project_id)
    return render(request, "projects/member.html", {"member": member, "form": form})


@project_view(can_facilitate, ("POST",))
def remove_member(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    member = _member(me, member_id)
    team.remove_member(me, member)
    messages.success(request, _("Removed %s. Their ratings no longer count.") % member.name)
    return redirect("workspace:home") if member == me else redirect("projects:team", me.project_id)


@project_view(can_facilitate, ("POST",))
def offer_seat(request: HttpRequest, me: Member, member_id: int) -> HttpResponse:
    invitations.offer_seat(me, _member(me, member_id))
    return redirect("projects:team", me.project_id)


@project_view(can_facilitate, ("POST",))
def invite(request: HttpRequest, me: Member) -> HttpResponse:
    form = InvitationForm(request.POST)
    if form.is_valid():
        invitations.create_invitation(me, role=form.cleaned_data["role"], expires_at=form.expires_at())
    else:
        messages.error(request, _("Choose a role, and when the link expires."))
    return redirect("ratings:board" if "for_board" in request.POST else "projects:team", me.project_id)


@project_view(can_facilitate, ("POST",))
def revoke(request: HttpRequest, me: Member, invitation_id: int) -> HttpResponse:
    invitations.revoke_invitation(me, get_object_or_404(me.project.invitations, pk=invitation_id))
    messages.success(request, _("The link no longer works. Those who joined by it stay on the team."))
    return redirect("projects:team", me.project_id)


def _member(me: Member, member_id: int) -> Member:
    return get_object_or_404(me.project.members.present(), pk=member_id)


def _render_team(request: HttpRequest, me: Member, form: NewMemberForm) -> HttpResponse:
    usable = me.project.invitations.usable() if me.is_facilitator else me.project.invitations.none()
    page = page_of(request, usable.filter(seat=None), 5)
    context = {
        "members": me.project.members.present(),
        "open_links": links_of(request, page),
        "page": page,
        "seat_links": links_of(request, usable.exclude(seat=None).select_related("seat")),
        "form": form,
        "invitation_form": InvitationForm(auto_id="link_%s"),
    }
    return render(request, "projects/team.html", context)
