"""Starting, watching and cancelling runs."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from apps.engine.errors import InputError
from apps.engine.methods import METHODS, get_method
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.rankings.forms import OptionsForm
from apps.rankings.reading import runs_by_id
from apps.rankings.runs import reveal_and_rank, start_all_methods, start_run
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
    if request.POST.get("method") == "all":
        start_all_methods(me)
        return go_to(me, request.POST.get("then", ""))
    method = get_method(request.POST.get("method"))
    form = OptionsForm(method, request.POST)
    if form.is_valid():
        try:
            start_run(me, method.key, form.cleaned_data)
            return go_to(me, method.key)
        except InputError as error:
            form.refuse(error)
    return render(request, "rankings/results.html", method_context(me.project, method) | {"form": form})


@project_view(can_facilitate, ("POST",))
def cancel(request: HttpRequest, me: Member) -> HttpResponse:
    for run in runs_by_id(me.project, request.POST.getlist("run")):
        jobs.cancel(me, run)
    return go_to(me, request.POST.get("then", ""))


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


def go_to(me: Member, then: str) -> HttpResponse:
    """`then` is "compare", "trust" or a method's key."""
    if then in ("compare", "trust"):
        return redirect(f"rankings:{then}", me.project_id)
    return redirect(
        reverse("rankings:results", args=[me.project_id], query={"method": then} if then in METHODS else None)
    )
