"""Applying the steps that the page sends. Each is saved whole or not at all, and only once however often it comes."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from django.core.cache import cache
from django.db import transaction
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import not_a_choice, read_id, read_list, read_mapping, read_text
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.worksheet.grid_page import adding, arranging, undoing, writing
from apps.worksheet.grid_page.applying import Change, Outcome, Step, empty_outcome

MAX_STEPS = 50
# A step comes again if its answer was lost, which can be days later on a laptop that was closed.
STEPS_REMEMBERED, REMEMBERED_SECONDS = 4 * MAX_STEPS, 30 * 24 * 3600

HANDLERS: dict[str, Callable[[Step, list[Change]], None]] = {
    "write": writing.write,
    "add": adding.add,
    "effect": adding.give_effects,
    "duplicate": adding.duplicate,
    "move": arranging.move,
    "delete": arranging.delete,
    "undelete": arranging.undelete,
    "revert": undoing.revert,
    **dict.fromkeys(arranging.SHAPINGS, arranging.shape),
}


def apply_steps(actor: Member, documents: Sequence[Any]) -> list[Outcome]:
    steps = [read_mapping(document, "steps") for document in documents]
    ids = [read_id(step.get("id"), "id") for step in steps]
    key = f"worksheet-steps:{actor.project_id}:{actor.pk}"
    with changing(actor.project):
        # This cache is a table, so what it remembers is saved in one transaction with the steps themselves.
        outcomes: dict[str, Outcome] = cache.get(key, {})
        for id, step in zip(ids, steps, strict=True):
            if id not in outcomes:
                outcomes[id] = _attempt(actor, step)
        cache.set(key, dict(list(outcomes.items())[-STEPS_REMEMBERED:]), REMEMBERED_SECONDS)
    return [outcomes[id] for id in ids]


def _attempt(actor: Member, document: Change) -> Outcome:
    try:
        with transaction.atomic():
            return _apply(Step(actor), document)
    except InputError as error:
        # A place helps where it names a cell. The others are keys of the page's own messages.
        return empty_outcome(str(error) if "." in error.place else error.message)


def _apply(step: Step, document: Change) -> Outcome:
    if document.get("scale") != step.actor.project.scale_signature:
        raise Conflict(_("The scale has changed since this was typed, so it was not saved."))
    changes: list[Change] = [
        read_mapping(change, "changes") for change in read_list(document.get("changes"), "changes")
    ]
    for kind, run in groupby(changes, key=lambda change: change.get("do")):
        if kind != read_text(kind, "do") or kind not in HANDLERS:
            raise not_a_choice(kind, "do", _("a change"), HANDLERS)
        HANDLERS[kind](step, list(run))
    return step.outcome
