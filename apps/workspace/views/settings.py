from typing import Any, cast

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.engine import limits
from apps.engine.language import all_shown
from apps.engine.scales import parse_scale
from apps.projects import details
from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member
from apps.projects.saved_scales import chosen_scale, save_scale, scale_choices
from apps.projects.web import errors_onto, json_exchange
from apps.ratings.setup import anonymity_lock, change_scale, has_ratings, set_anonymous
from apps.workspace.settings_forms import EACH_METHOD, FactorWeightsForm, SettingsForm


@project_view(can_facilitate, ("GET", "POST"))
def settings(request: HttpRequest, me: Member) -> HttpResponse:
    project, part = me.project, request.POST.get("part")
    form = SettingsForm(request.POST if part == "project" else None, initial=vars(project))
    if lock := anonymity_lock(project):
        form.fields["anonymous"].disabled, form.fields["anonymous"].help_text = True, lock
    typed = request.POST if part == "weights" else None
    weights = FactorWeightsForm(project.scale, project.factor_weights, typed, project.weights_from)
    if form.is_valid():
        with errors_onto(form), transaction.atomic():
            set_anonymous(me, form.cleaned_data.pop("anonymous"))
            details.restrict_exports(me, form.cleaned_data.pop("restrict_exports"))
            details.let_raters_edit(me, form.cleaned_data.pop("raters_edit"))
            details.describe_project(me, **form.cleaned_data)
            return _saved(request, me)
    if weights.is_valid():
        with errors_onto(weights):
            source = weights.chosen_source()
            details.set_factor_weights(me, weights.weights(), "" if source == EACH_METHOD else source)
            return _saved(request, me)
    return render(request, "workspace/settings.html", {"form": form, "weights": weights, "scale": project.scale})


@project_view(can_facilitate)
def scale_editor(request: HttpRequest, me: Member) -> HttpResponse:
    user = cast(User, me.user)
    start = request.GET.get("start", "")
    document = parse_scale(chosen_scale(user, start) or me.project.scale_document).to_object()
    context = {
        "document": document,
        "shown_document": all_shown(document),
        "start": start,
        "choices": scale_choices(user),
        "saved_scales": user.saved_scales.all(),
        "is_rated": has_ratings(me.project),
        "limits": limits,
    }
    return render(request, "workspace/scale.html", context)


@project_view(can_facilitate, ("POST",))
@json_exchange
def store_scale(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    if body.get("keep"):
        save_scale(cast(User, me.user), body.get("scale"))
    else:
        change_scale(me, body.get("scale"))
    return {}


@project_view(can_facilitate, ("POST",))
def forget_scale(request: HttpRequest, me: Member, scale_id: int) -> HttpResponse:
    get_object_or_404(cast(User, me.user).saved_scales, pk=scale_id).delete()
    return redirect("workspace:scale", me.project_id)


def _saved(request: HttpRequest, me: Member) -> HttpResponse:
    messages.success(request, _("Saved."))
    return redirect("workspace:settings", me.project_id)
