"""One cell: its votes with their reasons, and recording what the team agrees on."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analysis.models import FailureMode
from apps.engine.language import shown
from apps.engine.scales import Factor
from apps.projects.access import can_view, project_view
from apps.projects.forms import paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto, next_url
from apps.ratings.agreed import Agreement, agree
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.models import AgreedRating
from apps.ratings.study import current_tally
from apps.ratings.tally import Decision, Tally


class AgreementForm(forms.Form):
    term = forms.ChoiceField(label=gettext_lazy("Agreed rating"))
    rationale = paragraph(
        gettext_lazy("Rationale"), rows=3, help_text=gettext_lazy("Why the team settled on it. The report shows this.")
    )

    def __init__(self, factor: Factor, data: Any, standing: Decision | None) -> None:
        super().__init__(data, initial=standing._asdict() if standing else None)
        terms = [(term.code, f"{term.code} · {shown(term.label)}") for term in factor.terms]
        cast(forms.ChoiceField, self.fields["term"]).choices = [("", _("Choose")), *terms]

    def keeps_old_rationale(self) -> bool:
        """Whether the term has changed under a rationale that was written for the earlier one."""
        typed, earlier = self.cleaned_data["rationale"], self.initial.get("rationale", "")
        return "term" in self.changed_data and bool(typed) and typed.split() == earlier.split()


@project_view(can_view, ("GET", "POST"))
def cell_page(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    key = request.GET.get("failure_mode", "")
    if "\0" in key:
        raise Http404
    row = get_object_or_404(project.failure_modes.active(), key=key)
    factor = project.scale.factor(request.GET.get("factor", project.scale.codes[0]), "factor")
    index, tally = CellIndex(project), current_tally(project)
    cells = index.of_row.get((key, factor.code)) or [Cell(row.pk, None, factor.code)]
    named = index.of_effect(request.GET.get("effect", ""))
    cell = named if named and named in cells else tally.governing(cells)
    form = AgreementForm(factor, request.POST or None, tally[cell].decision)
    if request.method == "POST":
        if not me.is_facilitator:
            raise PermissionDenied(_("Only a facilitator records agreed ratings."))
        if "withdraw" in request.POST or form.is_valid():
            with errors_onto(form):
                _record(request, me, form, factor, index.key_of(cell), is_effect=bool(cell.effect))
                return redirect(next_url(request, me, "ratings:discuss"))
    context = {"row": row, "scale": project.scale, "factor": factor, "form": form}
    context |= _decisions(cell, tally) | _answers(cell, factor, tally, index) | _effects(row, cell, index)
    return render(request, "ratings/cell.html", context)


def _record(
    request: HttpRequest, me: Member, form: AgreementForm, factor: Factor, key: str, *, is_effect: bool
) -> None:
    term, rationale, is_dropped = None, None, False
    if "withdraw" not in request.POST:
        is_dropped = form.keeps_old_rationale()
        term, rationale = form.cleaned_data["term"], None if is_dropped else form.cleaned_data["rationale"]
    row, effect = (None, key) if is_effect else (key, None)
    agree(me, [Agreement(row, factor.code, term, rationale, effect)])
    messages.success(request, _("Recorded for %(key)s, %(factor)s.") % {"key": key, "factor": shown(factor.name)})
    if is_dropped:
        messages.info(request, _("The rationale explained the earlier rating, so it stays with that one."))


def _decisions(cell: Cell, tally: Tally) -> dict[str, Any]:
    standing = tally[cell]
    recorded = AgreedRating.objects.filter(**cell.columns).select_related("recorded_by").order_by("-id")
    return {
        "standing": standing.decision,
        "is_challenged": standing.is_challenged,
        "replaced": standing.replaced,
        "set_aside": recorded.exclude(pk=standing.decision.pk) if standing.decision else recorded,
    }


def _answers(cell: Cell, factor: Factor, tally: Tally, index: CellIndex) -> dict[str, Any]:
    standing = tally[cell]
    # What members said of this effect on its other rows, before those were linked, is on record too.
    before_linking = {index.own_cell(key, cell.factor) or cell for key in index.rows_served.get(cell, ())}
    answers = tally.revealed.answers({cell, *before_linking})
    latest = {
        answer.voice.id: answer
        for answer in answers
        if answer.cell == cell and (answer.term or answer.cannot_judge) and answer.cast_at > standing.votes_since
    }
    voters = [answer for voice, answer in latest.items() if voice in standing.votes]
    terms = [(term, [answer for answer in voters if answer.term == term.code]) for term in factor.terms]
    has_high_vote = factor == tally.scale.severity and any(
        tally.scale.is_high_severity(term.value) for term, given in terms if given
    )
    return {
        "terms": terms,
        "most": max(1, *(len(given) for _term, given in terms)),
        "abstained": [answer for answer in latest.values() if answer.cannot_judge and not answer.is_taken_back],
        "answers": answers,
        "has_dissent": has_high_vote and not standing.decision and not tally.scale.is_high_severity(tally.value(cell)),
    }


def _effects(row: FailureMode, cell: Cell, index: CellIndex) -> dict[str, Any]:
    if cell.effect is None:
        return {}
    effects = {effect.key: effect for effect in row.project.effects.filter(key__in=row.effect_ids)}
    return {
        "effect": effects[index.key_of(cell)],
        "effects": [effects[key] for key in row.effect_ids],
        "served": len(index.rows_served[cell]),
    }
