"""The Worksheet tab's form, and the routes by which release 1.0 edited one row at a time."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.analysis import rows as services
from apps.analysis.forms import FailureModeForm
from apps.engine.fields import read_choice, read_id, read_list, read_mapping, read_text
from apps.projects.access import can_edit, project_view
from apps.projects.models import Member
from apps.projects.web import errors_onto, json_exchange
from apps.worksheet import grid
from apps.worksheet.editing import Edit
from apps.worksheet.grid_page.views import worksheet as worksheet

ARRANGEMENTS = ("move", "duplicate", "delete", "restore")


@project_view(can_edit, ("POST",))
@json_exchange
def save_cells(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    edits = [_read_edit(read_mapping(entry, "edits")) for entry in read_list(body.get("edits"), "edits")]
    new_rows = {
        read_id(draft, "rows"): {field: read_text(text, field) for field, text in read_mapping(cells, "rows").items()}
        for draft, cells in read_mapping(body.get("rows"), "rows").items()
    }
    return grid.save_cells(me, edits, new_rows, body.get("scale"))


@project_view(can_edit, ("POST",))
@json_exchange
def arrange(me: Member, body: dict[str, Any]) -> dict[str, Any]:
    action = read_choice(body.get("action"), "action", ARRANGEMENTS, "move")
    rows = me.project.failure_modes.all()
    [row] = services.require_rows(rows, [read_id(body.get("id"), "id")], "id")
    if action == "move":
        after = (
            services.require_rows(rows, [read_id(body["after"], "after")], "after")[0] if body.get("after") else None
        )
        services.move_failure_mode(me, row, after)
    elif action == "duplicate":
        row = services.duplicate_failure_mode(me, row)
    elif action == "delete":
        services.delete_failure_mode(me, row)
    else:
        services.restore_failure_mode(me, row)
    return {"rows": grid.rows(me.project, {row.key}) if action == "duplicate" else []}


@project_view(can_edit, ("POST",))
def restore(request: HttpRequest, me: Member) -> HttpResponse:
    rows = services.require_rows(me.project.failure_modes.all(), [request.POST.get("id", "")], "")
    services.restore_failure_mode(me, rows[0])
    return redirect("workspace:worksheet", me.project_id)


@project_view(can_edit, ("GET", "POST"))
def add(request: HttpRequest, me: Member) -> HttpResponse:
    form = FailureModeForm(request.POST or None)
    if form.is_valid():
        with errors_onto(form):
            [row] = services.add_failure_modes(me, [form.texts()])
            messages.success(request, _("Added %s.") % row.key)
            return redirect("workspace:add" if "another" in request.POST else "workspace:worksheet", me.project_id)
    return render(request, "workspace/add.html", {"form": form})


def _read_edit(entry: dict[str, Any]) -> Edit:
    key, field = read_id(entry.get("key"), "key"), read_text(entry.get("field"), "field")
    place = f"{key}.{field}"
    return Edit(key, field, read_text(entry.get("text"), place), read_text(entry.get("seen"), place))
