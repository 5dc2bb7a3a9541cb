"""Further causes and effects of a failure mode, and rows that say by id what they share."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import add_failure_modes
from apps.engine.errors import InputError
from apps.engine.fields import fold, is_absent, quote, read_id, read_list, read_text, within
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, MODE_COLUMNS
from apps.engine.study.flat import joined
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.worksheet.effect_book import EffectBook, keeping
from apps.worksheet.effect_typing import NAME, effect_text, type_own
from apps.worksheet.effects import RELINKED, check_effects_of_row, set_effects
from apps.worksheet.sharing import Scope
from apps.worksheet.sheet import Sheet, WorkingSheet, is_active, working_on

Entry = Mapping[str, Any]


def add_cause(actor: Member, key: str, entry: Entry | None = None) -> FailureMode:
    """A new row below this one, of the same failure mode and with all its effects.

    `entry` may have the cause's texts, `fields`, an `id`, a `draft_key`, and `effect_ids` to take only those.
    """
    with working_on(actor) as sheet:
        row = sheet.row(key, "id")
        if not row.mode:
            sheet.start_mode(row)
        sheet.save()
        return add_linked(actor, [{**(entry or {}), "mode": row.mode}], after=row)[0]


def add_linked(
    actor: Member, entries: Sequence[Entry], *, after: FailureMode | None = None, place: str = ""
) -> list[FailureMode]:
    """As `rows.add_failure_modes`, but an entry may have `mode` and `effect_ids`, as in the study file.

    A cause may leave out its mode's texts, and then takes all its effects unless it names some. It may not contradict.
    """
    if not any(entry.get("mode") or entry.get("effect_ids") for entry in entries):
        return add_failure_modes(actor, entries, after=after, place=place)
    with working_on(actor) as sheet:
        book = EffectBook(sheet)
        places = [f"{place}[{index}]" if place else "" for index in range(len(entries))]
        firsts: dict[str, Entry] = {}
        completed = [_with_mode_texts(sheet, firsts, entry, at) for entry, at in zip(entries, places, strict=True)]
        rows = add_failure_modes(actor, completed, after=after, place=place)
        sheet.include(rows)
        for row, entry, at in zip(rows, completed, places, strict=True):
            siblings = _active_causes(sheet, entry["mode"])
            if siblings:
                sheet.join_mode(row, siblings[0])
            elif entry["mode"]:
                sheet.start_mode(row, entry["mode"])
            if effects := named_effects(sheet, entry, at):
                sheet.link(row, [effect.key for effect in effects])
            elif siblings and "effect_ids" not in entry and not row.effect:
                _take_effects(sheet, row, effects_of_mode(book, siblings), entry, at)
    return rows


def add_effect_to(
    actor: Member, key: str, *, name: Any = None, effect: str | None = None, scope: Scope = "mode"
) -> Effect:
    """Gives a row's failure mode, or with the scope "row" that row alone, a further effect.

    `name` is a typed one: it is an existing effect that reads the same, or else a new one. `effect` is the id of a
    picked one, which is linked always: a row that had a severity but no effect then takes that effect's severity.
    """
    with working_on(actor) as sheet:
        book, row = EffectBook(sheet), sheet.row(key, "id")
        rows = [row] if scope == "row" else sheet.causes(row)
        before = row.effect
        if effect is not None:
            added = sheet.effect(effect, "effect")
            for other in rows:
                _refuse_overruling(book, other, added)
                give_effect(book, other, added, "effect")
        else:
            added = _add_typed(book, row, rows, read_text(name, "name", required=True))
        if row.effect != before:
            sheet.note(row.key, RELINKED, before, row.effect)
    return added


def relink(actor: Member, entries: Mapping[str, Entry]) -> None:
    """Each entry, by its place, has a row's `id` and the `effect_ids` that this row alone is to have."""
    with changing(actor.project):
        sheet, links = Sheet(actor.project), {}
        for place, entry in entries.items():
            row = sheet.row(entry["id"], within(place, "id"))
            links[row] = [effect.key for effect in named_effects(sheet, entry, place)]
        set_effects(actor, links)


def effects_of_mode(book: EffectBook, causes: Sequence[FailureMode]) -> list[Effect]:
    """All that these rows have. An effect that was a row's own is first made shareable, with its votes."""
    for row in causes:
        if row.effect and not row.effect_ids:
            type_own(book, row, NAME, row.effect)
    keys = dict.fromkeys(key for row in causes for key in row.effect_ids)
    return [book.sheet.effects[key] for key in keys]


def give_effect(book: EffectBook, row: FailureMode, effect: Effect, place: str, index: int | None = None) -> None:
    """Beside those that the row has, by default as the last."""
    keys = [held.key for held in effects_of_mode(book, [row])]
    if effect.key not in keys:
        keys.insert(len(keys) if index is None else index, effect.key)
    check_effects_of_row(keys, place)
    book.sheet.link(row, keys)


def named_effects(sheet: Sheet, entry: Entry, place: str) -> list[Effect]:
    """Those of the entry's `effect_ids`, which its texts must not contradict."""
    at = within(place, "effect_ids")
    keys = read_list(entry.get("effect_ids"), at)
    check_effects_of_row(keys, at)
    effects = [sheet.effect(read_id(key, f"{at}[{index}]"), f"{at}[{index}]") for index, key in enumerate(keys)]
    _refuse_contradiction(effects, entry, place)
    return effects


def _refuse_overruling(book: EffectBook, row: FailureMode, effect: Effect) -> None:
    """A rater who may edit the worksheet still decides no rating."""
    if (
        not book.sheet.actor.is_facilitator
        and not row.effect
        and not keeping(book.severity(row))(book.severity(effect))
    ):
        message = _("%s has a severity of its own, which this effect would replace. Ask the facilitator.")
        raise Conflict(message % row.key, "effect")


def _take_effects(sheet: WorkingSheet, row: FailureMode, effects: list[Effect], entry: Entry, place: str) -> None:
    if effects:
        keys = [effect.key for effect in effects]
        check_effects_of_row(keys, within(place, "mode"))
        _refuse_contradiction(effects, entry, place)
        sheet.link(row, keys)


def _refuse_contradiction(effects: Sequence[Effect], entry: Entry, place: str) -> None:
    for key in [NAME, *(column.key for column in EFFECT_COLUMNS)] if effects else []:
        parts = [effect_text(effect, key) for effect in effects]
        if not is_absent(entry.get(key)) and fold(entry[key]) not in map(fold, [joined(parts), *parts]):
            message = _("This contradicts the row's effects, which say %s. Change the effect instead.")
            raise InputError(within(place, key), message % quote(joined(parts) or None))


def _add_typed(book: EffectBook, row: FailureMode, rows: Sequence[FailureMode], name: str) -> Effect:
    # A severity that was given before any effect was named is taken to be that of the first.
    blank = [other for other in rows if not other.effect]
    for other in blank:
        type_own(book, other, NAME, name)
    others = [other for other in rows if other not in blank]
    if not others:
        return book.sheet.effects[row.effect_ids[0]]
    held = [effect for effect in effects_of_mode(book, rows) if fold(effect.name) == fold(name)]
    effect = book.governing(held) if held else book.find(name, {}, keeping(None)) or book.create(name, {})
    for other in others:
        if not any(twin.key in other.effect_ids for twin in held):
            give_effect(book, other, effect, "name")
    return effect


def _active_causes(sheet: Sheet, mode: str) -> list[FailureMode]:
    return [row for row in sheet.of_mode(mode) if is_active(row)] if mode else []


def _with_mode_texts(sheet: Sheet, firsts: dict[str, Entry], entry: Entry, place: str) -> Entry:
    if is_absent(entry.get("mode")):
        return {**entry, "mode": ""}
    mode = read_id(entry["mode"], within(place, "mode"))
    if stored := sheet.of_mode(mode):
        firsts.setdefault(mode, {key: column.of(stored[0]) for key, column in COLUMNS.items()})
    if mode not in firsts and is_absent(entry.get("name")):
        message = _("No row is of the mode %s. To start one, give its name too.")
        raise InputError(within(place, "mode"), message % quote(mode))
    first = firsts.setdefault(mode, entry)
    for column in MODE_COLUMNS:
        given, held = entry.get(column.key), first.get(column.key)
        if not is_absent(given) and fold(given) != fold(held):
            message = _("This row is of the mode %(mode)s, which has %(text)s here.")
            raise InputError(within(place, column.key), message % {"mode": quote(mode), "text": quote(held or None)})
    return {**entry, **{column.key: first.get(column.key) for column in MODE_COLUMNS}, "mode": mode}
