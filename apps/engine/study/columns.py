"""The worksheet's text columns, declared once. The grid, forms, API, files, report and history derive from this."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, Literal

from apps.engine.language import Translatable

Level = Literal["item", "function", "mode", "effect", "cause"]


def _column(label: str, level: Level, hint: str, *, key: str = "", kind: str = "text", basic: bool = False) -> Any:
    words = {"label": Translatable(label), "hint": Translatable(hint)}
    declaration = {"key": key, "level": level, "kind": kind, "basic": basic, **words}
    return field(default="", metadata=declaration)


@dataclass(frozen=True, kw_only=True)
class RowTexts:
    """In the order of the familiar form."""

    step: str = _column("Step number", "item", "Such as 30.")
    item: str = _column("Item", "item", "The part or process step.", basic=True)
    function: str = _column("Function", "function", "What it should do.", basic=True)
    requirement: str = _column("Requirement", "function", "The characteristic or the limit that it must meet.")
    name: str = _column("Failure mode", "mode", "What can go wrong?", basic=True)
    effect: str = _column("Effect", "effect", "What happens then?", basic=True)
    higher_item: str = _column("Item harmed", "effect", "The higher item that the effect harms.")
    higher_function: str = _column("Function harmed", "effect", "The function of that higher item.")
    special_class: str = _column("Class", "cause", "The mark of a special characteristic.", key="class", kind="choice")
    cause: str = _column("Cause", "cause", "Why would it go wrong?", basic=True)
    lower_item: str = _column("Source element", "cause", "The part, or the work element, that the cause comes from.")
    lower_function: str = _column("Function of the source", "cause", "What that part or work element should do.")
    prevention_controls: str = _column("Prevention controls", "cause", "What prevents it today?", basic=True)
    detection_controls: str = _column("Detection controls", "cause", "What would catch it today?", basic=True)
    no_action_reason: str = _column("Reason for no action", "cause", "Why this risk needs no action.")
    severity_reason: str = _column("Reason for lower severity", "cause", "What has made the effect less harmful.")
    sample_size: str = _column("Sample size", "cause", "How many parts are checked each time.")
    sample_frequency: str = _column("Sample frequency", "cause", "How often they are checked.")
    reaction: str = _column("Reaction plan", "cause", "What is done when the check fails.")
    reaction_owner: str = _column("Reaction owner", "cause", "Who does that.")


@dataclass(frozen=True)
class Column:
    key: str  # in the study file and the API
    attribute: str  # on a row in Python, where "class" is a reserved word
    label: str  # also a header by which a spreadsheet's column is known
    level: Level  # rows that share this level share the text
    hint: str
    kind: str
    basic: bool  # shown from the start; the others only once a project uses them

    def of(self, row: Any) -> str:
        return getattr(row, self.attribute)


COLUMNS: dict[str, Column] = {
    key: Column(**{**text.metadata, "key": key, "attribute": text.name})
    for text in fields(RowTexts)
    for key in [text.metadata["key"] or text.name]
}
# What an effect holds beside its name. A row with effects derives these.
EFFECT_COLUMNS = [column for column in COLUMNS.values() if column.level == "effect" and column.key != "effect"]
# What the causes of one failure mode have in common.
MODE_COLUMNS = [column for column in COLUMNS.values() if column.level in ("item", "function", "mode")]
OUTLINE_COLUMNS = [column for column in MODE_COLUMNS if column.level != "mode"]
# What is typed in the control plan.
PLAN_COLUMNS = [COLUMNS[key] for key in ("sample_size", "sample_frequency", "reaction", "reaction_owner")]
# These speak of a row's ratings.
NO_ACTION, LOWER_SEVERITY = REASON_COLUMNS = COLUMNS["no_action_reason"], COLUMNS["severity_reason"]


def texts_to_copy(row: Any) -> dict[str, Any]:
    """A copy has no ratings, so it has no reasons for them either."""
    return {key: column.of(row) for key, column in COLUMNS.items() if column not in REASON_COLUMNS}


def columns_in_use(rows: Sequence[Any]) -> list[Column]:
    return [column for column in COLUMNS.values() if column.basic or any(map(attrgetter(column.attribute), rows))]
