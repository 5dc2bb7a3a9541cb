"""Changing many actions in one step."""

from collections.abc import Collection
from typing import Any
from zlib import crc32

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.services import read_fields, revise, save_actions
from apps.engine.errors import InputError
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Event, Member


def update_actions(actor: Member, ids: Collection[int], **fields: Any) -> list[Action]:
    """All of them or none. Returns those that changed; each has its own lines in the history."""
    values = read_fields(actor, fields)
    if not values:
        raise InputError("", _("Choose an owner, a date or a status."))
    with changing(actor.project):
        stored = Action.objects.of(actor.project).with_names().in_bulk()
        if not stored.keys() >= set(ids):
            raise Conflict(_("One of these actions no longer exists. Nothing was changed."))
        events = {stored[id]: revise(actor, stored[id], values) for id in dict.fromkeys(ids)}
        changed = [action for action, lines in events.items() if lines]
        save_actions(changed)
        Event.objects.bulk_create(line for lines in events.values() for line in lines)
    return changed


def signature(ids: Collection[int]) -> str:
    """By this a page tells whether "all that match" are still those that it showed."""
    return f"{crc32(str(sorted(ids)).encode()):08x}"
