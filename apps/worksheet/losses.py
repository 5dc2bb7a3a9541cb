"""What a deletion would take along."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import Literal, get_args

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.actions.models import Action
from apps.analysis.models import Effect, FailureMode
from apps.engine import language
from apps.engine.errors import InputError
from apps.engine.fields import fold, quote
from apps.engine.language import joined
from apps.engine.study.severity import TOLERANCE, governing_place
from apps.projects.models import Project
from apps.ratings.cells import Cell
from apps.ratings.tally import Tally
from apps.worksheet.form_setup import class_index, column_index
from apps.worksheet.outline import lies_under, walk
from apps.worksheet.outline_editing import label, require_node, tree_of
from apps.worksheet.sharing import meant_effect
from apps.worksheet.sheet import Sheet, active_keys, is_active

Kind = Literal["rows", "mode", "item", "function", "effect", "column", "class"]
KINDS: tuple[Kind, ...] = get_args(Kind)
ROW_KINDS = ("rows", "mode", "item", "function")
NAMED_FALLS = 5


@dataclass(frozen=True)
class Target:
    """What to delete.

    rows: `rows`. mode: the failure modes of `rows`, with all their causes. item: `item`, with its sub-items.
    function: `item` and `function`. column, class: `name`.
    effect: the id `effect`, everywhere; or only from `rows`, or with `whole_mode` from their failure modes.
    Without an id, it is the only effect of `rows`.
    """

    kind: Kind
    rows: Sequence[str] = ()
    item: str = ""
    function: str = ""
    effect: str | None = None
    name: str = ""
    whole_mode: bool = False


@dataclass(frozen=True)
class Fall:
    row: str
    before: float
    after: float | None  # None: the row would have no severity


@dataclass
class Loss:
    kind: Kind
    name: str
    # The ids of the rows that go; or, for an effect, a column or a class, of those that lose it.
    rows: list[str]
    modes: int = 0  # the failure modes that lose their last cause
    items: int = 0
    functions: int = 0
    actions: int = 0
    falls: list[Fall] = field(default_factory=list)

    @property
    def sentences(self) -> list[str]:
        """All of it in words, for the question before deleting."""
        if self.kind not in ROW_KINDS:
            count = len(self.rows)
            lose = ngettext("%d row loses it.", "%d rows lose it.", count) % count if count else _("No row uses it.")
            return [lose, *self._falls_in_words()]
        parts = [
            (self.items, ngettext("%d sub-item", "%d sub-items", self.items)),
            (self.functions, ngettext("%d function", "%d functions", self.functions)),
            (self.modes, ngettext("%d failure mode", "%d failure modes", self.modes)),
            (len(self.rows), ngettext("%d row with its ratings", "%d rows with their ratings", len(self.rows))),
            (self.actions, ngettext("%d action", "%d actions", self.actions)),
        ]
        taken = joined(words % count for count, words in parts if count)
        return [_("It takes along: %s.") % taken if taken else _("Nothing lies under it.")]

    def _falls_in_words(self) -> list[str]:
        groups: dict[tuple[float, float | None], list[str]] = {}
        for fall in self.falls:
            groups.setdefault((fall.before, fall.after), []).append(fall.row)
        sentences = []
        for (before, after), keys in groups.items():
            rows = ", ".join(keys[:NAMED_FALLS]) + (f" (+{len(keys) - NAMED_FALLS})" if keys[NAMED_FALLS:] else "")
            words = _("The severity of %(rows)s falls from %(before)s to %(after)s.")
            if after is None:
                words = _("The severity of %(rows)s, now %(before)s, goes with it.")
            sentences.append(words % {"rows": rows, "before": _figure(before), "after": _figure(after or 0)})
        return sentences


def _figure(severity: float) -> str:
    return language.number(severity, ".3g")


def preview(project: Project, target: Target) -> Loss:
    """Changes nothing."""
    sheet = Sheet(project)
    return loss_of(sheet, target, rows_of(sheet, target))


def rows_of(sheet: Sheet, target: Target) -> list[FailureMode]:
    """The rows that go, or else those that lose something: of these, the deleted ones too."""
    if target.kind == "column":
        column_index(sheet.structure, target.name)
        return [row for row in sheet.rows.values() if target.name in row.own_fields]
    if target.kind == "class":
        class_index(sheet.structure, target.name)
        return [row for row in sheet.rows.values() if fold(row.special_class) == fold(target.name)]
    if target.kind in ("item", "function"):
        node = require_node(tree_of(sheet), *node_of(target), "item")
        return [row for row in sheet.active_rows() if lies_under(vars(row), node.item, node.function)]
    if target.kind == "effect" and target.effect and not target.rows:
        return sheet.served_by(sheet.effect(target.effect, "effect"))
    named = [sheet.row(key, f"rows[{index}]") for index, key in enumerate(target.rows)]
    if not named:
        raise InputError("rows", _("Choose at least one row."))
    if target.kind == "mode" or target.whole_mode:
        named = [cause for row in named for cause in sheet.causes(row)]
    rows = list(dict.fromkeys(named))
    return _with_effect(sheet, target, rows) if target.kind == "effect" else list(filter(is_active, rows))


def node_of(target: Target) -> tuple[str, str]:
    if target.kind == "function" and not target.function:
        raise InputError("function", _("This is required."))
    return target.item, target.function if target.kind == "function" else ""


def effect_of(sheet: Sheet, target: Target) -> Effect | None:
    """None if it is a row's own."""
    if target.effect:
        return sheet.effect(target.effect, "effect")
    return meant_effect(sheet, sheet.rows[target.rows[0]], "effect", None, "effect")


def loss_of(sheet: Sheet, target: Target, rows: Sequence[FailureMode]) -> Loss:
    loss = Loss(target.kind, target.name, active_keys(rows))
    if target.kind == "effect":
        effect = effect_of(sheet, target)
        loss.name = effect.name if effect else rows[0].effect
        loss.falls = _falls(sheet, effect, list(filter(is_active, rows)))
    if target.kind not in ROW_KINDS:
        return loss
    gone = set(loss.rows)
    modes = {row.mode_key: row for row in rows}
    loss.modes = sum(gone.issuperset(active_keys(sheet.causes(row))) for row in modes.values())
    acted_on = Action.objects.of(sheet.project).values_list("failure_mode__key", flat=True)
    loss.actions = sum(key in gone for key in acted_on)
    if target.kind in ("item", "function"):
        node = require_node(tree_of(sheet), *node_of(target), "item")
        kinds = [below.kind for below in walk(node.children)]
        loss.name = label(node)
        loss.items = kinds.count("item")
        loss.functions = kinds.count("function")
    elif target.kind == "rows" and len(rows) == 1:
        loss.name = " · ".join(filter(None, [rows[0].key, rows[0].name, rows[0].cause]))
    else:
        names = list(dict.fromkeys(row.name for row in rows))
        loss.name = "; ".join(names[:3]) + ("; …" if names[3:] else "")
    return loss


def _with_effect(sheet: Sheet, target: Target, rows: list[FailureMode]) -> list[FailureMode]:
    effect, first = effect_of(sheet, target), sheet.rows[target.rows[0]]
    if effect:
        having = [row for row in rows if effect.key in row.effect_ids]
    else:
        having = [row for row in rows if row.effect and not row.effect_ids and row.effect == first.effect]
    if not having:
        raise InputError("effect", _("%s does not have this effect.") % quote(first.key))
    return having


def _falls(sheet: Sheet, effect: Effect | None, rows: Sequence[FailureMode]) -> list[Fall]:
    factor = sheet.project.scale.severity
    if factor is None:
        return []
    tally = Tally(sheet.project)

    def highest(keys: list[str]) -> float:
        values = [tally.value(Cell(None, sheet.effects[key].pk, factor.code)) for key in keys]
        return values[governing_place(values)] if values else float("nan")

    falls = []
    for row in rows:
        before = highest(row.effect_ids) if effect else tally.value(Cell(row.pk, None, factor.code))
        after = highest([key for key in row.effect_ids if effect and key != effect.key])
        if not isnan(before) and (isnan(after) or after < before - TOLERANCE):
            falls.append(Fall(row.key, before, None if isnan(after) else after))
    return falls
