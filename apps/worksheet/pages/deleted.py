"""The question before a deletion, and the list from which one is undone."""

from typing import cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.analysis.models import Deletion, FailureMode
from apps.analysis.rows import require_rows, restore_failure_mode
from apps.engine.fields import read_choice, read_whole_number
from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member, Project
from apps.projects.web import page_of
from apps.worksheet.deleting import delete, undo
from apps.worksheet.losses import KINDS, ROW_KINDS, Kind, Target, preview
from apps.worksheet.pages.net import net_url

MAX_NUMBER = 2**31 - 1


@project_view(can_facilitate, ("GET", "POST"))
def confirm_deletion(request: HttpRequest, me: Member) -> HttpResponse:
    """The query names what is to go, with the fields of a `Target`."""
    query = request.GET
    target = Target(
        kind=cast(Kind, read_choice(query.get("kind"), "kind", KINDS, "rows")),
        rows=query.getlist("rows"),
        item=query.get("item", ""),
        function=query.get("function", ""),
        effect=query.get("effect") or None,
        name=query.get("name", ""),
        whole_mode="whole_mode" in query,
    )
    if request.method == "GET":
        context = {"loss": preview(me.project, target), "back": _origin(me, target), "is_partial": bool(target.rows)}
        return render(request, "structure/delete.html", context)
    deletion = delete(me, target)
    messages.success(request, _("“%s” is gone. You can bring it back under Recently deleted.") % deletion.name)
    return redirect(_origin(me, target))


@project_view(can_facilitate, ("GET", "POST"))
def recently_deleted(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "GET":
        return render(request, "structure/deleted.html", {"page": page_of(request, _deleted(me.project), 50)})
    if "row" in request.POST:
        [row] = require_rows(me.project.failure_modes.all(), [request.POST["row"]], "row")
        restore_failure_mode(me, row)
        name = row.name
    else:
        name = undo(me, read_whole_number(request.POST.get("number"), "number", 1, MAX_NUMBER)).name
    messages.success(request, _("“%s” is back.") % name)
    return redirect("structure:deleted", me.project_id)


def _origin(me: Member, target: Target) -> str:
    if target.kind == "effect" and target.rows:
        return net_url(me, target.rows[0])
    page = "structure:columns" if target.kind in ("column", "class") else "workspace:worksheet"
    return reverse(page, args=[me.project_id])


def _deleted(project: Project) -> list[Deletion | FailureMode]:
    """The deletions, and then the rows that went without a record: through the API's row route, or as proposals."""
    rows = project.failure_modes.filter(state=FailureMode.State.DELETED).only("project", "key", "name", "cause")
    missing = {row.key: row for row in rows}
    listed: list[Deletion | FailureMode] = []
    for deletion in Deletion.objects.pending(project):
        keys = deletion.record["rows"] if deletion.kind in ROW_KINDS else []
        taken = [missing.pop(key) for key in keys if key in missing]
        if taken or deletion.kind not in ("rows", "mode"):
            listed.append(deletion)
    return [*listed, *missing.values()]
