from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.worksheet import linking

MISMATCHES_PER_PAGE = 25


@project_view(can_facilitate, ("GET", "POST"))
def link(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    if request.method == "GET":
        page = page_of(request, linking.mismatches(project), MISMATCHES_PER_PAGE)
        context = {"repeats": linking.repeats(project), "page": page, "severity": project.scale.severity}
        return render(request, "structure/link.html", context)
    if "join" in request.POST:
        effect = linking.join_effects(me, request.POST.getlist("effects"), request.POST.get("term"))
        messages.success(request, _("“%s” is one effect now.") % effect.name)
    else:
        linking.link_repeated(me)
        messages.success(request, _("The repeated texts are linked. No score has changed."))
    return redirect("structure:link", me.project_id)
