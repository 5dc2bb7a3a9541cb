"""A member's pages: rating, submitting, and proposing a failure mode."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh, trigger_client_event

from apps.analysis.forms import FailureModeForm
from apps.analysis.rows import propose_failure_mode
from apps.engine.fields import read_id, read_list, read_object
from apps.projects.access import can_rate, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto, json_exchange
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.models import Round
from apps.ratings.rating_sheet import factor_kinds, rating_sheet
from apps.ratings.rounds import cached_open_round, left_out_ballots, read_round_number

CHOICE_KEYS = frozenset(Choice.__dataclass_fields__)


@project_view(can_rate)
def rate(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    round_ = cached_open_round(project, project.version)
    has_questions = round_ is not None and bool(round_.shares.cells_of(me.pk).row_pks)
    if "follow" in request.GET and not has_questions:
        return redirect("ratings:follow", me.project_id)
    context: dict[str, Any] = {"round": round_, "state": _state(round_, me)}
    if round_ is None or not has_questions:
        context |= {
            "was_left_out": left_out_ballots(project).filter(member=me, round=project.rounds.last()).exists(),
            "revealed": round_ is None and not me.is_facilitator and project.rounds.exists(),
            "has_actions": me.actions.of(project).pending().exists(),
        }
        return render(request, "ratings/waiting.html", context)
    context |= {
        "sheet": rating_sheet(me, round_),
        "scale": project.scale,
        "factors": factor_kinds(project.scale),
        "ballot": round_.ballots.filter(member=me).first(),
    }
    return render(request, "ratings/rate.html", context)


@project_view(can_rate, ("POST",))
@json_exchange
def save(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    entries = read_list(body.get("choices"), "choices")
    choices = [_read_choice(entry, f"choices[{index}]") for index, entry in enumerate(entries)]
    save_choices(me, read_round_number(body.get("round")), choices, "choices", body.get("premise"))
    return {"saved": len(choices)}


@project_view(can_rate, ("POST",))
def submit(request: HttpRequest, me: Member) -> HttpResponse:
    submit_ballot(me, read_round_number(request.POST.get("round")))
    response = redirect("ratings:rate", me.project_id)
    response["Location"] += "#finish"
    return response


@project_view(can_rate)
def watch_round(request: HttpRequest, me: Member) -> HttpResponse:
    """Polled by the rating page. Someone in the middle of rating is told of new rows, and not interrupted."""
    round_, version = cached_open_round(me.project, me.project.version), str(me.project.version)
    state, seen = _state(round_, me), request.GET.get("state", "")
    if state == seen and request.GET.get("version", version) == version:
        return HttpResponse(status=204)
    if state == seen:
        # Other parts of the page look for their news only then, so that a room sends one poll and not several.
        watcher = render(request, "ratings/watch_round.html", {"round": round_, "state": state})
        return trigger_client_event(watcher, "project-changed")
    if "idle" in request.GET or state.partition("_")[0] != seen.partition("_")[0]:
        return HttpResponseClientRefresh()
    return render(request, "ratings/round_changed.html")


@project_view(can_rate, ("GET", "POST"))
def propose(request: HttpRequest, me: Member) -> HttpResponse:
    form = FailureModeForm(request.POST or None)
    if form.is_valid():
        with errors_onto(form):
            propose_failure_mode(me, form.texts())
            messages.success(request, _("Thank you. It joins the list once the facilitator accepts it."))
            return redirect("ratings:rate", me.project_id)
    waiting = me.project.failure_modes.proposed().filter(proposed_by=me)
    return render(request, "ratings/propose.html", {"form": form, "waiting": waiting})


def _read_choice(entry: Any, place: str) -> Choice:
    fields = read_object(entry, place, CHOICE_KEYS)
    subject = "failure_mode" if fields.get("effect") is None else "effect"
    names = {name: read_id(fields.get(name), f"{place}.{name}") for name in (subject, "factor")}
    checked: dict[str, Any] = {**fields, "failure_mode": None, **names}
    return Choice(**checked)


def _state(round_: Round | None, member: Member) -> str:
    if round_ is None:
        return "closed"
    return f"{round_.number}-{round_.premise}_{round_.shares.cells_of(member.pk).signature}"
