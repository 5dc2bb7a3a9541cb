"""The facilitator's pages for running a round."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from apps.analysis.rows import delete_failure_mode
from apps.engine.discussion.agreement import disagreement
from apps.engine.errors import InputError
from apps.engine.study import GAP, Study, group_values
from apps.projects.access import can_facilitate, project_view
from apps.projects.links import link_for_raters
from apps.projects.models import Member
from apps.projects.web import go_back
from apps.ratings import rounds
from apps.ratings.heat_map import WIDE_SPREAD
from apps.ratings.models import AgreedRating, Round
from apps.ratings.progress import progress
from apps.ratings.study import current_study

RISKIEST = 10


@project_view(can_facilitate)
def board(request: HttpRequest, me: Member) -> HttpResponse:
    round_ = rounds.open_round_of(me.project)
    context: dict[str, Any] = {"link": link_for_raters(request, me.project)}
    if round_:
        agreed = AgreedRating.objects.standing(me.project).filter(failure_mode__in=round_.failure_modes())
        context |= {**_status(me, round_), "agreed_cells": agreed.count(), "is_untouched": not round_.ballots.exists()}
    return render(request, "ratings/board.html", context)


@project_view(can_facilitate)
def board_status(request: HttpRequest, me: Member) -> HttpResponse:
    round_ = rounds.open_round_of(me.project)
    if round_ is None or request.GET.get("round", str(round_.number)) != str(round_.number):
        return HttpResponseClientRefresh()
    status = _status(me, round_)
    if "empty" in request.GET and status["progress"]["cells"]:
        return HttpResponseClientRefresh()
    return render(request, "ratings/board_status.html", status)


@project_view(can_facilitate, ("GET", "POST"))
def new_round(request: HttpRequest, me: Member) -> HttpResponse:
    study, error = current_study(me.project), None
    chosen = set(request.POST.getlist("failure_mode") or request.GET.getlist("failure_mode"))
    if request.method == "POST":
        is_all = chosen and chosen == {row.id for row in study.failure_modes}
        try:
            rounds.open_round(
                me, None if is_all else request.POST.getlist("failure_mode"), blind="blind" in request.POST
            )
            return redirect("ratings:board", me.project_id)
        except InputError as refusal:
            error = refusal.message
    cells, riskiest = disagreement(study), _riskiest(study)
    rows = [
        {
            "row": row,
            "is_disputed": any(cell["spread"] >= WIDE_SPREAD for cell in cells[row.id].values()),
            "has_agreed": max(agreed) != GAP,
            "is_riskiest": row.id in riskiest,
            "is_chosen": row.id in chosen,
        }
        for row, agreed in zip(study.failure_modes, study.agreed.tolist(), strict=True)
    ]
    current = rounds.open_round_of(me.project)
    context = {
        "rows": rows,
        "riskiest": len(riskiest),
        "error": error,
        "under_way": current if current and current.ballots.exists() else None,
        "number": current.number if current else me.project.rounds.count() + 1,
        "is_blind": request.method != "POST" or "blind" in request.POST,
    }
    return render(request, "ratings/new_round.html", context)


@project_view(can_facilitate, ("POST",))
def cancel_round(request: HttpRequest, me: Member) -> HttpResponse:
    rounds.cancel_round(me, rounds.read_round_number(request.POST.get("round")))
    messages.success(request, _("The round is cancelled. Agreed ratings that it had set aside stand again."))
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
    products = np.nan_to_num(group_values(study).prod(axis=1))
    return {study.failure_modes[row].id for row in np.argsort(-products, kind="stable")[:RISKIEST] if products[row]}


def _status(me: Member, round_: Round) -> dict[str, Any]:
    proposals = me.project.failure_modes.proposed().select_related("proposed_by")
    return {"round": round_, "progress": progress(round_), "proposals": proposals}
