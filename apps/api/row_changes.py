"""What a PATCH does to rows: it changes each of them alone."""

from collections.abc import Sequence

from django.db import transaction
from rest_framework.exceptions import PermissionDenied

from apps.analysis.cells import OWN
from apps.api.shapes import Data
from apps.engine.fields import quote, read_cell_text, within
from apps.engine.study.columns import COLUMNS
from apps.projects.access import can_facilitate
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.worksheet import causes, editing


@transaction.atomic
def change_rows(actor: Member, changes: Sequence[Data], place: str) -> None:
    """A clash undoes the other edits too: unlike a person at the grid, a client can send them all again."""
    places = {
        editing.Edit(change["id"], field, text, _cells(change.get("seen", {})).get(field)): place.format(index)
        for index, change in enumerate(changes)
        for field, text in _cells(change).items()
    }
    for clash in editing.edit_cells(actor, list(places)):
        message = f"Someone has changed this to {quote(clash.current)} since you saw it. Nothing was saved."
        raise Conflict(message, within(places[clash.edit], clash.edit.field))
    if links := {place.format(index): change for index, change in enumerate(changes) if "effect_ids" in change}:
        if not can_facilitate(actor):
            raise PermissionDenied("Only a facilitator replaces a row's effects, since its severity could fall.")
        causes.relink(actor, links)


def _cells(texts: Data) -> dict[str, str]:
    own = {OWN + name: read_cell_text(value, OWN + name) for name, value in texts.get("fields", {}).items()}
    return {key: texts[key] for key in COLUMNS if key in texts} | own
