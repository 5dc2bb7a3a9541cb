"""Which rows share a cell's text, and so change with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext as _

from apps.analysis.cells import cell_text
from apps.analysis.models import Effect, FailureMode
from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.study.columns import COLUMNS
from apps.projects.models import Project
from apps.worksheet.renaming import cached_path
from apps.worksheet.sheet import Sheet, active_keys

# Wherever the text is shared; in this failure mode only, which moves it; in this row only.
Scope = Literal["all", "mode", "row"]
SCOPES: tuple[Scope, ...] = ("all", "mode", "row")


@dataclass(frozen=True)
class Reach:
    """The ids of the rows that an edit would change, under each scope. Ask the user if they differ."""

    all: list[str]
    mode: list[str]
    row: list[str]


def reach(project: Project, key: str, field: str, effect: str | None = None) -> Reach:
    """For one cell. `effect` says which one is meant, where the row has several."""
    sheet = Sheet(project)
    row = sheet.row(key, "id")
    meant = meant_effect(sheet, row, field, effect, "effect")
    return Reach(*(active_keys(sharers(sheet, row, field, scope, meant)) for scope in SCOPES))


def is_shared(field: str) -> bool:
    """Whether rows can share this column's text. A cause, its controls and the own columns belong to one row."""
    return field in COLUMNS and COLUMNS[field].level != "cause"


def is_of_effect(field: str) -> bool:
    return field in COLUMNS and COLUMNS[field].level == "effect"


def meant_effect(sheet: Sheet, row: FailureMode, field: str, key: str | None, place: str) -> Effect | None:
    """None if the cell is not that of a shared effect."""
    if not is_of_effect(field) or not (key or row.effect_ids):
        return None
    if key is None and len(row.effect_ids) > 1:
        raise InputError(place, _("%s has several effects. Change them one at a time.") % row.key)
    if key is not None and key not in row.effect_ids:
        message = _("%(row)s does not have the effect %(effect)s.")
        raise InputError(place, message % {"row": row.key, "effect": quote(key)})
    return sheet.effects[key or row.effect_ids[0]]


def sharers(sheet: Sheet, row: FailureMode, field: str, scope: Scope, effect: Effect | None) -> list[FailureMode]:
    """The deleted rows too. A blank item or function is shared with nobody beyond the failure mode."""
    if scope == "row" or not is_shared(field):
        return [row]
    causes, text = sheet.causes(row), cell_text(row, field)
    if effect and scope == "all":
        return sheet.served_by(effect)
    if effect:
        return [other for other in causes if effect.key in other.effect_ids]
    if is_of_effect(field):
        own = (other for other in causes if not other.effect_ids and other.effect == row.effect)
        return [other for other in own if cell_text(other, field) == text]
    if scope == "mode" or not spreads(row, field):
        return causes
    path = cached_path(row.item)
    if field == "item":
        return [other for other in sheet.rows.values() if cached_path(other.item)[: len(path)] == path]
    return [other for other in sheet.rows.values() if is_beside(row, field, vars(other))]


def spreads(row: FailureMode, field: str) -> bool:
    """Whether the text belongs to an item or a function that the row names."""
    level = COLUMNS[field].level
    return level in ("item", "function") and bool(cell_text(row, level))


def is_beside(row: FailureMode, field: str, texts: Mapping[str, str]) -> bool:
    """Whether another row, or an entry of the outline, has this text for the same item or function."""
    if texts.get(field, "") != cell_text(row, field) or cached_path(texts.get("item", "")) != cached_path(row.item):
        return False
    return COLUMNS[field].level == "item" or texts.get("function", "") == row.function
