"""After a reveal: where the team disagrees, and recording what it agrees on."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analysis.models import FailureMode
from apps.engine.scales import Factor
from apps.engine.study import GAP
from apps.projects.access import can_view, project_view
from apps.projects.forms import paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto, page_of
from apps.ratings.agreed import Agreement, agree
from apps.ratings.concordance import concordance_by_round
from apps.ratings.heat_map import heat_map
from apps.ratings.revealed import Revealed, standing_answers
from apps.ratings.rounds import left_out_ballots, open_round_of
from apps.ratings.study import current_study


class AgreementForm(forms.Form):
    term = forms.ChoiceField(label=gettext_lazy("Agreed rating"))
    rationale = paragraph(
        gettext_lazy("Rationale"), rows=3, help_text=gettext_lazy("Why the team settled on it. The report shows this.")
    )

    def __init__(self, factor: Factor, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        terms = [(term.code, f"{term.code} · {term.label}") for term in factor.terms]
        cast(forms.ChoiceField, self.fields["term"]).choices = [("", _("Choose")), *terms]


@project_view(can_view)
def discuss(request: HttpRequest, me: Member) -> HttpResponse:
    study = current_study(me.project)
    context = {
        "page": page_of(request, heat_map(study), 50),
        "scale": study.scale,
        "open_round": open_round_of(me.project),
        "has_agreed": bool((study.agreed != GAP).any()),
        "left_out": left_out_ballots(me.project).values("round__number").annotate(members=Count("pk")),
    }
    return render(request, "ratings/discuss.html", context)


@project_view(can_view)
def concordance(request: HttpRequest, me: Member) -> HttpResponse:
    context = {"rounds": concordance_by_round(me.project), "scale": me.project.scale}
    return render(request, "ratings/concordance.html", context)


@project_view(can_view, ("GET", "POST"))
def cell(request: HttpRequest, me: Member) -> HttpResponse:
    scale = me.project.scale
    key = request.GET.get("failure_mode", "")
    if "\0" in key:
        raise Http404
    row = get_object_or_404(me.project.failure_modes.active(), key=key)
    factor = scale.factor(request.GET.get("factor", scale.codes[0]), "factor")
    agreements = list(row.agreed_ratings.filter(factor=factor.code).select_related("recorded_by").order_by("-id"))
    standing = next((agreement for agreement in agreements if agreement.set_aside_at is None), None)
    form = AgreementForm(factor, request.POST or None, initial=vars(standing) if standing else None)
    if request.method == "POST":
        if not me.is_facilitator:
            raise PermissionDenied(_("Only a facilitator records agreed ratings."))
        if "withdraw" in request.POST or form.is_valid():
            with errors_onto(form):
                decision = {"term": None} if "withdraw" in request.POST else form.cleaned_data
                agree(me, [Agreement(row.key, factor.code, **decision)])
                messages.success(request, _("Recorded for %(key)s, %(factor)s.") % {"key": key, "factor": factor.name})
                return redirect("ratings:discuss", me.project_id)
    context = {
        "row": row,
        "scale": scale,
        "factor": factor,
        "form": form,
        "standing": standing,
        "set_aside": [agreement for agreement in agreements if agreement.set_aside_at],
        **_answers(me, row, factor),
    }
    return render(request, "ratings/cell.html", context)


def _answers(me: Member, row: FailureMode, factor: Factor) -> dict[str, Any]:
    answers = [answer for answer in Revealed(me.project).answers([row]) if answer.factor == factor.code]
    latest = standing_answers(answers).get((row.key, factor.code), [])
    terms = [(term, [answer for answer in latest if answer.term == term.code]) for term in factor.terms]
    return {
        "terms": terms,
        "most": max(1, *(len(given) for _term, given in terms)),
        "abstained": [answer for answer in latest if answer.cannot_judge],
        "answers": answers,
    }
