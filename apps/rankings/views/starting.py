"""Starting, watching and cancelling runs."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.language import shown
from apps.engine.methods import METHODS, get_method
from apps.engine.ranking import read_basis
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.details import set_method
from apps.projects.models import Member
from apps.rankings.forms import OptionsForm
from apps.rankings.models import Run
from apps.rankings.reading import runs_by_id, study_of
from apps.rankings.runs import has_votes_to_test, reveal_and_rank, start_all_methods, start_run, start_usual_test
from apps.rankings.views.results import method_context
from apps.rankings.worker import jobs
from apps.ratings.rounds import read_round_number


@project_view(can_facilitate, ("POST",))
def reveal(request: HttpRequest, me: Member) -> HttpResponse:
    number = read_round_number(request.POST.get("round"))
    reveal_and_rank(me, number, include_unsubmitted=bool(request.POST.get("include_unsubmitted")))
    return redirect("rankings:results", me.project_id)


@project_view(can_facilitate, ("POST",))
def start(request: HttpRequest, me: Member) -> HttpResponse:
    basis = read_basis(request.POST.get("basis"))
    if request.POST.get("method") == "all":
        rankings = start_all_methods(me, basis=basis)
        if has_votes_to_test(study_of(rankings[0])):
            start_usual_test(me, basis=basis)
        return go_to(me, request.POST.get("then", ""), basis)
    method = get_method(request.POST.get("method"))
    form = OptionsForm(method, request.POST)
    if form.is_valid():
        try:
            start_run(me, method.key, form.cleaned_data, basis=basis)
            return go_to(me, method.key, basis)
        except InputError as error:
            form.refuse(error)
    return render(request, "rankings/results.html", method_context(me.project, method, basis) | {"form": form})


@project_view(can_facilitate, ("POST",))
def choose_method(request: HttpRequest, me: Member) -> HttpResponse:
    method = get_method(request.POST.get("method"))
    set_method(me, method.key)
    messages.success(request, _("Results, Discuss, Actions and the report now rank by %s.") % shown(method.name))
    return go_to(me, "")


@project_view(can_facilitate, ("POST",))
def start_test(request: HttpRequest, me: Member) -> HttpResponse:
    """The trust test from the results page, for the intervals beside the ranking."""
    test = start_usual_test(me, basis=request.POST.get("basis"))
    return go_to(me, request.POST.get("then", ""), test.basis)


@project_view(can_facilitate, ("POST",))
def cancel(request: HttpRequest, me: Member) -> HttpResponse:
    for run in runs_by_id(me.project, request.POST.getlist("run")):
        jobs.cancel(me, run)
    return go_to(me, request.POST.get("then", ""), read_basis(request.POST.get("basis")))


@project_view(can_view)
def progress(request: HttpRequest, me: Member) -> HttpResponse:
    """Polled by a page that waits for runs. Once they have all finished, it tells the page to fetch the outcome."""
    runs = runs_by_id(me.project, request.GET.getlist("run"))
    unfinished = [run for run in runs if not run.is_finished]
    if not unfinished:
        return HttpResponse(status=204, headers={"HX-Trigger": "runs-finished"})
    context = {
        "done": sum(1 if run.is_finished else run.progress for run in runs),
        "total": len(runs),
        "waiting": jobs.waiting_notice(unfinished[-1]),
    }
    return render(request, "rankings/parts/progress_bar.html", context)


def go_to(me: Member, then: str, basis: str = Run.Basis.DECISIONS) -> HttpResponse:
    """`then` is "compare", "trust" or a method's key."""
    query = {"method": then} if then in METHODS else {}
    if basis == Run.Basis.VOTES:
        query["basis"] = basis
    page = then if then in ("compare", "trust") else "results"
    return redirect(reverse(f"rankings:{page}", args=[me.project_id], query=query))
