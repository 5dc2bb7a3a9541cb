"""The steps of an update that add, change and delete actions."""

from collections import defaultdict
from datetime import date
from typing import Any

from apps.actions.models import Action
from apps.actions.services import add_action, delete_action, update_action
from apps.analysis.rows import find_rows
from apps.exchange.updating.changes import Change
from apps.projects.models import Member
from apps.spreadsheets.original.values import RowValues

DATES = ("due", "completed")


def apply(actor: Member, taken: list[Change], new_rows: list[RowValues]) -> None:
    members = {member.name: member for member in actor.project.members.present()}
    stored: dict[str, list[Action]] = defaultdict(list)
    for action in Action.objects.of(actor.project).with_names():
        stored[action.failure_mode.key].append(action)
    added = [(row.id, action) for row in new_rows for action in row.actions]
    edited: dict[Action, dict[str, str]] = defaultdict(dict)
    for change in taken:
        if change.part != "action":
            continue
        if change.kind == "new":
            added.append((change.row, change.entry))
        elif change.kind == "gone":
            delete_action(actor, stored[change.row][int(change.target)])
        else:
            edited[stored[change.row][int(change.target)]][change.key] = change.theirs
    for action, texts in edited.items():
        update_action(actor, action, **_fields(texts, members))
    rows = find_rows(actor.project.failure_modes.active(), [id for id, _texts in added])
    for id, texts in added:
        add_action(actor, rows[id], **_fields(texts, members))


def _fields(texts: dict[str, str], members: dict[str, Member]) -> dict[str, Any]:
    fields: dict[str, Any] = dict(texts)
    for key in texts.keys() & set(DATES):
        fields[key] = date.fromisoformat(texts[key]) if texts[key] else None
    if "owner" in texts:
        fields["owner"] = members.get(texts["owner"])
        fields["outside_owner"] = "" if fields["owner"] else texts["owner"]
    return fields
