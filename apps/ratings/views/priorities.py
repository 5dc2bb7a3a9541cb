from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.projects.access import can_rate, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto
from apps.ratings.ballots import own_priorities, save_priorities
from apps.ratings.priorities_form import PrioritiesForm
from apps.ratings.rounds import open_round_of, read_round_number


@project_view(can_rate, ("GET", "POST"))
def priorities(request: HttpRequest, me: Member) -> HttpResponse:
    """The page's script posts every change, and shows the hint that comes back."""
    form = PrioritiesForm(me.project.scale, request.POST or None, *own_priorities(me))
    if request.method == "POST":
        if form.is_valid():
            with errors_onto(form):
                number = read_round_number(request.POST.get("round"))
                save_priorities(me, number, importance=form.importance(), comparisons=form.comparisons())
        return render(request, "ratings/priorities_hint.html", {"form": form})
    round_ = open_round_of(me.project)
    if round_ is None:
        return redirect("ratings:rate", me.project_id)
    return render(request, "ratings/priorities.html", {"form": form, "round": round_, "scale": me.project.scale})
