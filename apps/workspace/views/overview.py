from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.checks.shown import summary_for
from apps.engine.examples import EXAMPLES
from apps.exchange.approval.stamps import stamp_of
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.workspace.project_status import ProjectStatus


@project_view(can_view)
def overview(request: HttpRequest, me: Member) -> HttpResponse:
    status = ProjectStatus(me)
    context = {
        "steps": status.steps(),
        "next_step": status.next_step(),
        "checks": summary_for(me),
        "stamp": stamp_of(me.project) if me.project.submissions.exists() else None,
        "example": EXAMPLES.get(me.project.example),
        "scale": status.study.scale,
        "events": me.project.events.all()[:5],
        "proposals": me.project.failure_modes.proposed().select_related("proposed_by") if me.is_facilitator else [],
    }
    return render(request, "workspace/overview.html", context)
