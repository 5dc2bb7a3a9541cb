"""The facilitator's pages for running a round."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from apps.analysis.rows import delete_failure_mode
from apps.engine.discussion.cells import voted_cells
from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.ranking import rank
from apps.engine.study import GAP, Study
from apps.engine.study.items import lies_under
from apps.engine.study.severity import severity_dissent
from apps.projects.access import can_facilitate, project_view
from apps.projects.links import link_for_raters
from apps.projects.models import Member
from apps.projects.web import go_back
from apps.ratings import rounds
from apps.ratings.models import Round
from apps.ratings.progress import progress
from apps.ratings.session import assigning
from apps.ratings.study import current_study, current_tally

RISKIEST = 10


@project_view(can_facilitate)
def board(request: HttpRequest, me: Member) -> HttpResponse:
    round_ = rounds.open_round_of(me.project)
    context: dict[str, Any] = {"link": link_for_raters(request, me.project)}
    if round_:
        context |= {**_status(me, round_), **_decisions_at_stake(round_), "is_untouched": not round_.ballots.exists()}
        context["can_give_items"] = not assigning.why_not(me.project) and len(assigning.items_of(round_)) > 1
    return render(request, "ratings/board.html", context)


@project_view(can_facilitate)
def board_status(request: HttpRequest, me: Member) -> HttpResponse:
    round_ = rounds.cached_open_round(me.project, me.project.version)
    if round_ is None or request.GET.get("round", str(round_.number)) != str(round_.number):
        return HttpResponseClientRefresh()
    status = _status(me, round_)
    if "empty" in request.GET and status["progress"]["cells"]:
        return HttpResponseClientRefresh()
    return render(request, "ratings/board_status.html", status)


@project_view(can_facilitate, ("GET", "POST"))
def new_round(request: HttpRequest, me: Member) -> HttpResponse:
    study, error = current_study(me.project), None
    asked = request.POST if request.method == "POST" else request.GET
    item = printable(request.GET.get("item", ""), MAX_TEXT_LENGTH)
    function = request.GET.get("function")
    chosen = set(asked.getlist("failure_mode"))
    factors = asked.getlist("factor") if "factor" in asked or "factors_shown" in asked else None
    if request.method == "POST":
        is_all = chosen and chosen == {row.id for row in study.failure_modes}
        try:
            keys = None if is_all else asked.getlist("failure_mode")
            rounds.open_round(me, keys, blind="blind" in asked, factors=factors)
            return redirect("ratings:give_items" if "give_items" in asked else "ratings:board", me.project_id)
        except InputError as refusal:
            error = refusal.message
    elif item or function:
        chosen = {row.id for row in study.failure_modes if lies_under(row, item, function)}
    current = rounds.open_round_of(me.project)
    riskiest = _riskiest(study)
    context = {
        "rows": _choices(study, chosen, riskiest),
        "riskiest": len(riskiest),
        "factors": [(factor, factors is None or factor.code in factors) for factor in study.scale.factors],
        "error": error,
        "can_give_items": not assigning.why_not(me.project) and any(row.item for row in study.failure_modes),
        "under_way": current if current and current.ballots.exists() else None,
        "number": current.number if current else me.project.rounds.count() + 1,
        "follows_import": [round_.is_imported for round_ in me.project.rounds.exclude(revealed_at=None)[:2]] == [True],
        "is_blind": request.method != "POST" or "blind" in request.POST,
    }
    return render(request, "ratings/new_round.html", context)


def _choices(study: Study, chosen: set[str], riskiest: set[str]) -> list[dict[str, Any]]:
    disputed = {row for cell in voted_cells(study) if cell.is_disputed for row in cell.rows}
    dissent = severity_dissent(study).tolist()
    return [
        {
            "row": row,
            "is_disputed": index in disputed,
            "has_dissent": dissent[index],
            "has_agreed": max(agreed) != GAP,
            "is_all_agreed": GAP not in agreed,
            "is_riskiest": row.id in riskiest,
            "is_chosen": row.id in chosen,
        }
        for index, (row, agreed) in enumerate(zip(study.failure_modes, study.agreed.tolist(), strict=True))
    ]


@project_view(can_facilitate, ("POST",))
def cancel_round(request: HttpRequest, me: Member) -> HttpResponse:
    rounds.cancel_round(me, rounds.read_round_number(request.POST.get("round")))
    messages.success(request, _("The round is cancelled."))
    return redirect("workspace:overview", me.project_id)


@project_view(can_facilitate, ("POST",))
def set_aside(request: HttpRequest, me: Member) -> HttpResponse:
    rounds.set_aside_for_open_round(me)
    return redirect("ratings:board", me.project_id)


@project_view(can_facilitate, ("POST",))
def count_unsubmitted(request: HttpRequest, me: Member) -> HttpResponse:
    rounds.count_unsubmitted(me, rounds.read_round_number(request.POST.get("round")))
    messages.success(request, _("Their ratings count now. Update the ranking to see the effect."))
    return redirect("ratings:discuss", me.project_id)


@project_view(can_facilitate, ("POST",))
def decide_proposal(request: HttpRequest, me: Member, row_id: int) -> HttpResponse:
    row = get_object_or_404(me.project.failure_modes, pk=row_id)
    if row.state == row.State.PROPOSED:
        (rounds.accept_proposal if "accept" in request.POST else delete_failure_mode)(me, row)
    return go_back(request, me)


def _riskiest(study: Study) -> set[str]:
    return {row["id"] for row in rank(study, "rpn")["ranking"][:RISKIEST]}


def _decisions_at_stake(round_: Round) -> dict[str, Any]:
    tally, scale = current_tally(round_.project), round_.project.scale
    return {
        "agreed_cells": sum(bool(tally[cell].decision) for cell in round_.cells.rows_served),
        "factors": [scale.factor(code) for code in round_.factors],
    }


def _status(me: Member, round_: Round) -> dict[str, Any]:
    proposals = me.project.failure_modes.proposed().select_related("proposed_by")
    unattended = [given.item for given in assigning.given_items(round_) if given.rows and given.is_unattended]
    return {"round": round_, "progress": progress(round_), "proposals": proposals, "unattended": unattended}
