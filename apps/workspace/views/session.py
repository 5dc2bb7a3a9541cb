"""The steps of a session that need its rankings: a member's summary, and the end of a vote in the discussion."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.projects.web import go_back
from apps.rankings.runs import reveal_and_rank
from apps.ratings.rounds import cached_open_round, cancel_round, open_round_of, read_round_number


@project_view(can_view)
def summary(request: HttpRequest, me: Member) -> HttpResponse:
    return render(request, "workspace/summary.html", {"round": cached_open_round(me.project, me.project.version)})


@project_view(can_facilitate, ("POST",))
def end_vote(request: HttpRequest, me: Member) -> HttpResponse:
    number = read_round_number(request.POST.get("round"))
    round_ = open_round_of(me.project)
    if round_ is None or round_.number != number:
        return go_back(request, me)
    if round_.ballots.exists():
        reveal_and_rank(me, number)
    else:
        cancel_round(me, number)
        messages.info(request, _("Nobody had voted, so the round is dropped."))
    return go_back(request, me)
