"""What a file would change."""

from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext_lazy as _

from apps.actions.models import Action
from apps.engine.language import shown

Part = Literal["row", "cell", "effect", "action", "header", "match"]
Kind = Literal["new", "changed", "gone"]

PROJECT, FILE = "project", "file"
SAME, REPLACE, BOTH = "same", "replace", "both"
DOUBTS = {
    "both": _("It was changed in the project and in the file."),
    "unknown": _("No version that was exchanged shows which side changed it."),
    "older": _("The file seems to be based on an older version, from before this was changed in the project."),
    "unsettled": _("This was left undecided at the last update."),
    "blank": _("The file has no rating here that can be read. Taking it withdraws the decision."),
    "deleted": _("It was deleted in the project, and the file still has it."),
    "worked_on": _("The file no longer has it, and it was changed in the project."),
    "many_gone": _("The file lacks most of the project's rows. It may be only a part."),
    "action_gone": _("The file no longer has this action. A deleted action cannot be restored."),
    "match": _("These may be one row, reworded, or two different rows."),
}


@dataclass
class Change:
    id: str
    part: Part
    kind: Kind
    row: str  # the id of the project's row, if there is one
    label: str
    ours: str = ""
    theirs: str = ""
    base: str | None = None
    doubt: str = ""  # one of DOUBTS makes it a conflict
    key: str = ""  # of the cell, or of the effect's or the action's detail
    target: str = ""  # the id of the project's effect, the index of its action, or the id of the file's row
    entry: dict[str, str] = field(default_factory=dict)  # a new effect or action
    subject: str = ""
    also: list[str] = field(default_factory=list)  # rows that the file lacks, and that share what is changed
    lowers_high_severity: bool = False
    choice: str = ""

    @property
    def options(self) -> tuple[str, ...]:
        """The first loses nothing, and holds until someone chooses."""
        return (BOTH, SAME, REPLACE) if self.part == "match" else (PROJECT, FILE)

    @property
    def outcome(self) -> str:
        return (self.choice or self.options[0]) if self.doubt else FILE

    @property
    def label_text(self) -> str:
        return shown(self.label)

    @property
    def our_text(self) -> str:
        return self._worded(self.ours)

    @property
    def their_text(self) -> str:
        return self._worded(self.theirs)

    def _worded(self, text: str) -> str:
        return str(Action.Status(text).label) if self.key == "status" and self.part == "action" else text

    @property
    def reason(self) -> str:
        return str(DOUBTS.get(self.doubt, ""))
