"""Painting the zones of the risk matrix."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.engine.methods import matrix
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.rankings.views.starting import go_to
from apps.rankings.zones import ZoneTable, rank_by_zones, read_zones
from apps.ratings.study import current_study


@project_view(can_view)
def zones(request: HttpRequest, me: Member) -> HttpResponse:
    study = current_study(me.project)
    reason = matrix.unavailable(study.scale)
    context = {
        "unavailable": reason,
        "zones": None if reason else ZoneTable.of(study, matrix.zones_of(study)),
        "has_own": study.matrix_zones is not None,
    }
    return render(request, "rankings/zones.html", context)


@project_view(can_facilitate, ("POST",))
def save_zones(request: HttpRequest, me: Member) -> HttpResponse:
    if matrix.unavailable(me.project.scale):
        raise Http404
    painted = None if "remove" in request.POST else read_zones(request.POST.dict(), me.project.scale)
    rank_by_zones(me, painted)
    messages.success(request, _("Saved the zones.") if painted else _("The default zones apply again."))
    return go_to(me, "matrix")
