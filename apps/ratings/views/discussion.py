"""After a reveal: where the team disagrees, and recording what it agrees on."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.engine.study import GAP
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.projects.web import next_url, page_of
from apps.ratings import accepting
from apps.ratings.concordance import concordance_by_round
from apps.ratings.heat_map import heat_map
from apps.ratings.rounds import left_out_ballots, open_round_of
from apps.ratings.study import current_study

# Django takes only so many fields of a form.
MAX_TICKED = 200


@project_view(can_view)
def discuss(request: HttpRequest, me: Member) -> HttpResponse:
    study = current_study(me.project)
    lines = heat_map(study)
    context = {
        "page": page_of(request, lines, 50),
        "scale": study.scale,
        "is_undecided": any(cell.decided is None for line in lines for cell in line.cells),
        "open_round": open_round_of(me.project),
        "has_agreed": bool((study.agreed != GAP).any()),
        "left_out": left_out_ballots(me.project).values("round__number").annotate(members=Count("pk")),
    }
    return render(request, "ratings/discuss.html", context)


@project_view(can_view)
def concordance(request: HttpRequest, me: Member) -> HttpResponse:
    context = {"rounds": concordance_by_round(me.project), "scale": me.project.scale}
    return render(request, "ratings/concordance.html", context)


@project_view(can_facilitate, ("GET", "POST"))
def accept_values(request: HttpRequest, me: Member) -> HttpResponse:
    """The preview of "Accept the team's values", and the step itself."""
    if request.method == "POST":
        # The plain cells come as one field, since there can be thousands.
        tokens = {*request.POST.get("plain", "").splitlines(), *request.POST.getlist("ticked")}
        count = len(accepting.accept_values(me, tokens))
        messages.success(request, ngettext("%d rating is now decided.", "%d ratings are now decided.", count) % count)
        if count < len(tokens):
            messages.warning(request, _("Some ratings had changed since the preview, and were left as they are."))
        return redirect(next_url(request, me, "ratings:discuss"))
    offered = accepting.suggestions(me.project)
    plain = [suggestion for suggestion in offered if not suggestion.caution]
    cautioned = [suggestion for suggestion in offered if suggestion.caution]
    context = {
        "page": page_of(request, plain, 50),
        "plain": "\n".join(suggestion.token for suggestion in plain),
        "cautioned": sorted(cautioned, key=lambda suggestion: not suggestion.votes.concern)[:MAX_TICKED],
        "skipped": len(cautioned),
    }
    return render(request, "ratings/accept_values.html", context)
