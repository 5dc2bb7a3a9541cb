from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.engine.examples import EXAMPLES
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.workspace.standing import Standing


@project_view(can_view)
def overview(request: HttpRequest, me: Member) -> HttpResponse:
    standing = Standing(me)
    context = {
        "steps": standing.steps(),
        "next_step": standing.next_step(),
        "example": EXAMPLES.get(me.project.example),
        "scale": standing.study.scale,
        "events": me.project.events.all()[:5],
        "proposals": me.project.failure_modes.proposed().select_related("proposed_by") if me.is_facilitator else [],
    }
    return render(request, "workspace/overview.html", context)
