"""The worksheet page, and the three routes that its scripts call."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.engine.fields import read_at_most, read_mapping, read_text
from apps.engine.limits import MAX_ID_LENGTH, MAX_LEVELS, MAX_TEXT_LENGTH
from apps.projects.access import can_edit, can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.projects.web import json_exchange
from apps.worksheet.grid_page.applying import Step
from apps.worksheet.grid_page.arranging import read_target
from apps.worksheet.grid_page.parts import changed_parts
from apps.worksheet.grid_page.presence import meet
from apps.worksheet.grid_page.steps import MAX_STEPS, apply_steps
from apps.worksheet.grid_page.words import words
from apps.worksheet.losses import preview

ROUTES = {
    "steps": "workspace:worksheet_steps",
    "news": "workspace:worksheet_news",
    "losses": "workspace:worksheet_losses",
    "net": "structure:net",
    "round": "ratings:new_round",
    "results": "rankings:results",
    "reuse": "reuse:rows",
    "brainstorm": "brainstorm:start",
    "new_action": "actions:new",
}
MAX_TARGETS = 200


@project_view(can_view)
def worksheet(request: HttpRequest, me: Member) -> HttpResponse:
    project = me.project
    sheet = changed_parts(project, {})
    rights = _rights(me)
    page = {
        "project": project.pk,
        "member": me.pk,
        "scale": project.scale_signature,
        "rights": rights,
        "limits": {"longest": MAX_TEXT_LENGTH, "levels": MAX_LEVELS, "steps": MAX_STEPS},
        "urls": {name: reverse(route, args=[project.pk]) for name, route in ROUTES.items()},
        "words": words(),
        "sheet": sheet,
    }
    context = {
        "page": page,
        "scale": project.scale,
        "can_edit": rights["edit"],
        "can_reuse": rights["reuse"],
        "has_rows": bool(sheet["parts"]["order"]["content"]),
    }
    if me.is_facilitator:
        context["proposals"] = project.failure_modes.proposed().select_related("proposed_by")
    return render(request, "workspace/worksheet.html", context)


@project_view(can_view, ("POST",))
@json_exchange
def news(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    """Asked every second, so it reads the worksheet only for a page that names, in `have`, the parts that it has."""
    answer = {
        "version": str(me.project.version),
        "scale": me.project.scale_signature,
        "rights": _rights(me),
        "people": meet(me, read_text(body.get("row"), "row", MAX_ID_LENGTH)),
    }
    if "have" not in body:
        return answer
    return answer | {"sheet": changed_parts(me.project, read_mapping(body["have"], "have"))}


@project_view(can_edit, ("POST",))
@json_exchange
def take_steps(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    have = read_mapping(body.get("have"), "have")
    outcomes = apply_steps(me, read_at_most(body.get("steps"), "steps", MAX_STEPS))
    return {"outcomes": outcomes, "sheet": changed_parts(me.project, have)}


@project_view(can_edit, ("POST",))
@json_exchange
def losses(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    """What deleting these `targets` would take along, in words."""
    sentences = []
    for document in read_at_most(body.get("targets"), "targets", MAX_TARGETS):
        loss = preview(me.project, read_target(Step(me), document))
        sentences.append(f"“{loss.name}”: {' '.join(loss.sentences)}")
    return {"sentences": sentences}


def _rights(member: Member) -> dict[str, bool]:
    is_open = member.project.archived_at is None
    may_edit = is_open and can_edit(member)
    return {
        "edit": may_edit,
        "decide": is_open and can_facilitate(member),
        "reuse": may_edit and member.user_id is not None,
    }
