"""A member's page, on which they write alone and unseen."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from apps.brainstorm.ideas import own_ideas, save_idea
from apps.brainstorm.models import Brainstorm
from apps.brainstorm.sessions import open_brainstorm_of
from apps.brainstorm.subject import subject_of
from apps.engine.fields import read_mapping, read_whole_number
from apps.projects.access import can_rate, project_view
from apps.projects.frequent import select
from apps.projects.invitations import promise_anonymity
from apps.projects.models import Member
from apps.projects.web import json_exchange
from apps.ratings.choices import now_stamp

LARGEST_ID = 2**53


@project_view(can_rate)
def write(request: HttpRequest, me: Member) -> HttpResponse:
    brainstorm = open_brainstorm_of(me.project)
    if brainstorm is None:
        return redirect("ratings:rate", me.project_id)
    context = {
        "brainstorm": brainstorm,
        "state": _state(brainstorm),
        "subject": subject_of(me.project, brainstorm.item),
        "anonymous": promise_anonymity(me.project),
        "stored": {"brainstorm": brainstorm.pk, "now": now_stamp(), "ideas": own_ideas(me, brainstorm)},
    }
    return render(request, "brainstorm/write.html", context)


@project_view(can_rate, ("POST",))
@json_exchange
def save(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    idea = read_mapping(body.get("idea"), "idea")
    save_idea(me, read_whole_number(body.get("brainstorm"), "brainstorm", 1, LARGEST_ID), idea)
    return {"saved": idea["key"]}


@project_view(can_rate)
def watch(request: HttpRequest, me: Member) -> HttpResponse:
    """Polled by the brainstorm's page with its `state`, and by the rating pages: an idle one is led to a brainstorm."""
    brainstorm = next(iter(select(Brainstorm, "project_id = %s AND finished_at IS NULL", me.project_id.hex)), None)
    if "state" in request.GET:
        return HttpResponse(status=204) if request.GET["state"] == _state(brainstorm) else HttpResponseClientRefresh()
    if brainstorm is None or brainstorm.revealed_at:
        return HttpResponse(status=204)
    if "idle" in request.GET and not me.is_facilitator:
        return HttpResponseClientRedirect(reverse("brainstorm:write", args=[me.project_id]))
    return render(request, "brainstorm/invitation.html", {"brainstorm": brainstorm})


def _state(brainstorm: Brainstorm | None) -> str:
    return f"{brainstorm.pk}-{brainstorm.phase}" if brainstorm else "none"
