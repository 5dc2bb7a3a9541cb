from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from apps.engine.fields import read_text
from apps.projects.access import can_edit, can_view, project_view
from apps.projects.models import Member
from apps.ratings.study import current_study
from apps.worksheet.causes import add_cause, add_effect_to
from apps.worksheet.net import net_of

MAX_OFFERED_EFFECTS = 500


def net_url(member: Member, key: str) -> str:
    return reverse("structure:net", args=[member.project_id], query={"row": key})


@project_view(can_view)
def net(request: HttpRequest, me: Member) -> HttpResponse:
    found = net_of(me.project, request.GET.get("row", ""))
    if found is None:
        raise Http404
    held = {effect.name for effect in found.effects}
    names = dict.fromkeys(effect.name for effect in current_study(me.project).effects if effect.name not in held)
    context = {"net": found, "offered": list(names)[:MAX_OFFERED_EFFECTS], "can_edit": can_edit(me)}
    return render(request, "structure/net.html", context)


@project_view(can_edit, ("POST",))
def extend(request: HttpRequest, me: Member) -> HttpResponse:
    key = request.POST.get("row", "")
    if "effect" in request.POST:
        add_effect_to(me, key, name=request.POST["effect"])
    else:
        add_cause(me, key, {"cause": read_text(request.POST.get("cause"), "cause", required=True)})
    return redirect(net_url(me, key))
