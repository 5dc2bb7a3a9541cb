"""The pages for giving items to members, and for leading and following the discussion."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.study.items import item_text
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.projects.web import go_back
from apps.ratings.models import Round
from apps.ratings.progress import progress
from apps.ratings.rounds import cached_open_round, open_round_of, read_round_number
from apps.ratings.session import assigning, following
from apps.ratings.session.topic_view import topic_view


@project_view(can_facilitate, ("GET", "POST"))
def give_items(request: HttpRequest, me: Member) -> HttpResponse:
    asked = request.POST if request.method == "POST" else request.GET
    item = printable(asked.get("item", ""), MAX_TEXT_LENGTH).replace("\r\n", "\n")
    gift = assigning.Gift(item=item, members=asked.getlist("member"))
    error = ""
    if request.method == "POST":
        try:
            assigning.give_items(me, read_round_number(asked.get("round")), [gift])
            return redirect("ratings:give_items", me.project_id)
        except InputError as refusal:
            error = refusal.message
    round_ = open_round_of(me.project)
    if round_ is None:
        return redirect("ratings:board", me.project_id)
    context = {"round": round_, "gift": gift, "error": error, "refusal": assigning.why_not(me.project)}
    return render(request, "ratings/give_items.html", context | _assignments(round_))


def _assignments(round_: Round) -> dict[str, Any]:
    voters = round_.project.members.voting()
    return {
        "items": [(item_text(path), rows) for path, rows in assigning.items_of(round_).items()],
        "seats": [(member, assigning.is_taken(member)) for member in voters],
        "given": assigning.given_items(round_),
        "for_everybody": len(round_.cells.row_pks) - len(round_.shares.given_rows()),
    }


@project_view(can_facilitate, ("POST",))
def show_topic(request: HttpRequest, me: Member) -> HttpResponse:
    following.show_topic(me, _read_topic(request))
    return HttpResponse(status=204)


@project_view(can_facilitate, ("POST",))
def vote_again(request: HttpRequest, me: Member) -> HttpResponse:
    following.vote_again(me, _read_topic(request))
    return go_back(request, me)


@project_view(can_facilitate)
def vote_status(request: HttpRequest, me: Member) -> HttpResponse:
    round_ = cached_open_round(me.project, me.project.version)
    if round_ is None or request.GET.get("round", str(round_.number)) != str(round_.number):
        return HttpResponseClientRefresh()
    return render(request, "ratings/vote_status.html", {"progress": progress(round_)})


@project_view(can_view)
def follow(request: HttpRequest, me: Member) -> HttpResponse:
    """The page, and its own poll, which costs one small query while nothing changes."""
    project = me.project
    round_ = cached_open_round(project, project.version)
    is_poll = "state" in request.GET
    if round_ and round_.is_quick and me.votes and round_.shares.cells_of(me.pk).row_pks:
        vote = reverse("ratings:rate", args=[project.pk]) + "?follow"
        return HttpResponseClientRedirect(vote) if is_poll else redirect(vote)
    topic = following.shown_topic(project)
    state = " ".join([str(project.version), *(topic or ())])
    if request.GET.get("state") == state:
        return HttpResponse(status=204)
    context = {"state": state, "round": round_, "topic": topic_view(me, topic, round_) if topic else None}
    return render(request, "ratings/follow_topic.html" if is_poll else "ratings/follow.html", context)


def _read_topic(request: HttpRequest) -> following.Topic:
    return following.Topic(*(printable(request.POST.get(name, "")) for name in following.Topic._fields))
