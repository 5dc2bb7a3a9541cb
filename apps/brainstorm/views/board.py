"""The facilitator's pages: opening a brainstorm, the board, and the cards."""

from datetime import timedelta
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.brainstorm import cards, sessions
from apps.brainstorm.forms import CardForm, OpeningForm
from apps.brainstorm.ideas import count_ideas
from apps.brainstorm.models import Brainstorm, Card
from apps.brainstorm.wording import near_duplicates
from apps.engine.errors import InputError
from apps.projects.access import can_facilitate, project_view
from apps.projects.invitations import create_invitation
from apps.projects.links import link_for_raters
from apps.projects.models import Member
from apps.projects.web import errors_onto
from apps.worksheet.outline import outline, walk

LINK_LIFE = timedelta(days=30)


@project_view(can_facilitate, ("GET", "POST"))
def start(request: HttpRequest, me: Member) -> HttpResponse:
    form = OpeningForm(request.POST or None, initial={"item": request.GET.get("item", "")})
    if form.is_valid():
        with errors_onto(form):
            return _to_board(sessions.open_brainstorm(me, **form.cleaned_data))
    is_accepted = Q(cards__state=Card.State.ACCEPTED)
    counts = {"accepted": Count("cards", filter=is_accepted), "parked": Count("cards", filter=~is_accepted)}
    context = {
        "form": form,
        "current": sessions.open_brainstorm_of(me.project),
        "items": [node.item for node in walk(outline(me.project)) if node.kind == "item"],
        "earlier": me.project.brainstorms.exclude(finished_at=None).annotate(**counts).order_by("-id"),
    }
    return render(request, "brainstorm/start.html", context)


@project_view(can_facilitate, ("GET", "POST"))
def board(request: HttpRequest, me: Member, brainstorm_id: int) -> HttpResponse:
    brainstorm = get_object_or_404(me.project.brainstorms, pk=brainstorm_id)
    if request.method == "POST":
        return _carry_out(request, me, brainstorm)
    if brainstorm.revealed_at:
        return render(request, "brainstorm/cards.html", {"brainstorm": brainstorm, **_cards(brainstorm)})
    context = {"brainstorm": brainstorm, "link": link_for_raters(request, me.project), **_writers(brainstorm)}
    return render(request, "brainstorm/board.html", context)


@project_view(can_facilitate)
def status(request: HttpRequest, me: Member, brainstorm_id: int) -> HttpResponse:
    """Who is writing; or, once it is revealed, whether ideas have come in that the page does not show."""
    brainstorm = get_object_or_404(me.project.brainstorms, pk=brainstorm_id)
    if "shown" not in request.GET:
        return render(request, "brainstorm/writers.html", _writers(brainstorm))
    if request.GET["shown"] == str(brainstorm.ideas.exclude(card=None).count()):
        return HttpResponse(status=204)
    return render(request, "brainstorm/late.html", {"brainstorm": brainstorm})


@project_view(can_facilitate, ("GET", "POST"))
def reword(request: HttpRequest, me: Member, brainstorm_id: int, card_id: int) -> HttpResponse:
    brainstorm = get_object_or_404(me.project.brainstorms, pk=brainstorm_id)
    card = get_object_or_404(brainstorm.cards, pk=card_id)
    form = CardForm(request.POST or None, card)
    if form.is_valid():
        with errors_onto(form):
            cards.reword(me, brainstorm, card.pk, form.wording())
            if "accept" in request.POST:
                cards.accept(me, brainstorm, [card.pk])
            return _to_board(brainstorm)
    written = sorted({idea.name for idea in card.ideas.all()})
    return render(request, "brainstorm/reword.html", {"brainstorm": brainstorm, "form": form, "written": written})


def _carry_out(request: HttpRequest, me: Member, brainstorm: Brainstorm) -> HttpResponse:
    """A button's value is its step, followed by its own cards. One that names none means the ticked ones."""
    step, *named = request.POST.get("step", "").split() or [""]
    card_ids = [int(text) for text in named or request.POST.getlist("card") if text.isdecimal() and len(text) < 19]
    match step:
        case "invite":
            create_invitation(me, expires_at=timezone.now() + LINK_LIFE)
        case "reveal":
            sessions.reveal(me, brainstorm)
        case "finish":
            sessions.finish(me, brainstorm)
            return redirect("brainstorm:start", me.project_id)
        case "merge":
            cards.merge(me, brainstorm, card_ids)
        case "accept" if card_ids:
            cards.accept(me, brainstorm, card_ids)
        case "park" if card_ids:
            cards.park(me, brainstorm, card_ids)
        case "split" if card_ids:
            cards.split(me, brainstorm, card_ids[0])
        case _other:
            raise InputError("", _("Tick at least one card first."))
    return _to_board(brainstorm)


def _writers(brainstorm: Brainstorm) -> dict[str, Any]:
    """In an anonymous project, a member's count could match their name to their cards."""
    counts, project = count_ideas(brainstorm), brainstorm.project
    seated = project.members.voting().exclude(user=None, guest_secret="")
    writers = [
        (member.name, None if project.anonymous else counts.get(member.pk, 0))
        for member in seated
        if not member.is_facilitator or (member.pk in counts and not project.anonymous)
    ]
    return {"writers": writers, "total": sum(counts.values())}


def _cards(brainstorm: Brainstorm) -> dict[str, Any]:
    laid_out = list(brainstorm.cards.prefetch_related("ideas__author"))
    by_state = {state: [card for card in laid_out if card.state == state] for state in Card.State}
    groups = near_duplicates(by_state[Card.State.NEW])
    return {
        "alike": [group for group in groups if len(group) > 1],
        "single": [group[0] for group in groups if len(group) == 1],
        "parked": by_state[Card.State.PARKED],
        "accepted": by_state[Card.State.ACCEPTED],
        "shown": sum(len(card.ideas.all()) for card in laid_out),
    }


def _to_board(brainstorm: Brainstorm) -> HttpResponse:
    return redirect("brainstorm:board", brainstorm.project_id, brainstorm.pk)
