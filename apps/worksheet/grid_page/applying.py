"""What the handlers of a step's changes have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from apps.analysis.models import FailureMode
from apps.analysis.rows import find_rows
from apps.engine.fields import fold, read_id, read_text
from apps.projects.models import Member

# As the page sends it. `do` names its kind; README.md lists them.
Change = Mapping[str, Any]


class Outcome(TypedDict):
    # Why nothing of the step was saved; empty if it was.
    refusal: str
    # By draft, the id of its row.
    added: dict[str, str]
    # The changes whose row or effect someone had deleted.
    gone: list[Change]
    # The changes whose cell someone had just changed, each with its `current` text.
    clashes: list[Change]
    # The changes that take the step back.
    undo: list[Change]


def empty_outcome(refusal: str = "") -> Outcome:
    return Outcome(refusal=refusal, added={}, gone=[], clashes=[], undo=[])


@dataclass
class Step:
    actor: Member
    outcome: Outcome = field(default_factory=empty_outcome)

    def undo_with(self, *changes: Change) -> None:
        """What was done last is undone first."""
        self.outcome["undo"][:0] = changes

    def rows_named(self, names: list[Any]) -> dict[str, FailureMode]:
        """The active rows, by id or by the key of their draft, which is all that the page may know yet."""
        wanted = {read_id(name, "row") for name in names}
        active = self.actor.project.failure_modes.active()
        found = find_rows(active, wanted)
        if len(found) < len(wanted):
            drafted = dict(active.exclude(draft_key="").values_list("draft_key", "key"))
            keys = {drafted[name] for name in wanted if name in drafted}
            found |= {row.draft_key: row for row in find_rows(active, keys).values()}
        return found

    def present(self, changes: list[Change]) -> list[tuple[Change, FailureMode]]:
        """Each change with its `row`. Those whose row has gone are handed back instead."""
        rows = self.rows_named([change.get("row") for change in changes])
        self.outcome["gone"] += [change for change in changes if change["row"] not in rows]
        return [(change, rows[change["row"]]) for change in changes if change["row"] in rows]

    def effect_names(self) -> dict[str, str]:
        return dict(self.actor.project.effects.active().values_list("key", "name"))


def effect_meant(change: Change, row: FailureMode, names: Mapping[str, str]) -> str | None:
    """The id of one of the row's effects; "" if its effect is its own; None if it no longer has the one meant.

    An effect that was only just typed is known by its name, and one without a name is the row's only one.
    """
    name = fold(read_text(change.get("effect_name"), "effect_name"))
    if change.get("effect") in row.effect_ids:
        return change["effect"]
    if not row.effect_ids:
        return "" if not change.get("effect") or fold(row.effect) == name else None
    if not name and len(row.effect_ids) == 1:
        return row.effect_ids[0]
    return next((key for key in row.effect_ids if fold(names[key]) == name), None)
