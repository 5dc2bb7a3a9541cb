"""The changes `add`, `effect` and `duplicate`: further rows, and further effects."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.analysis.cells import OWN
from apps.analysis.models import FailureMode
from apps.engine.errors import InputError
from apps.engine.fields import read_id, read_list, read_mapping, read_text
from apps.engine.study.columns import COLUMNS, texts_to_copy
from apps.ratings.models import AgreedRating
from apps.worksheet.causes import add_effect_to, add_linked
from apps.worksheet.effect_book import EffectBook
from apps.worksheet.effects import RELINKED
from apps.worksheet.entering import enter_rows
from apps.worksheet.grid import RATING, require_facilitator
from apps.worksheet.grid_page.applying import Change, Step, effect_meant
from apps.worksheet.grid_page.undoing import undoable
from apps.worksheet.grid_page.writing import write
from apps.worksheet.sharing import is_of_effect
from apps.worksheet.sheet import working_on


class Draft(NamedTuple):
    key: str
    cells: dict[str, str]
    pick: Any


def add(step: Step, changes: list[Change]) -> None:
    for change in changes:
        drafts = [_read_draft(step, draft) for draft in read_list(change.get("drafts"), "drafts")]
        after = _row_above(step, change, drafts)
        row_drafts = [draft for draft in drafts if not _is_further_effect(step, draft)]
        rows = _enter(step, row_drafts, after)
        for draft in drafts:
            if draft.key in rows:
                after = rows[draft.key]
            elif after:
                _add_further_effect(step, after, draft)
            else:
                raise InputError("", _("Name the failure mode: there is none above that this continues."))


def give_effects(step: Step, changes: list[Change]) -> None:
    """A typed or picked effect joins the failure mode's effects, or `replaces` one of them."""
    for change, row in step.present(changes):
        replaced = effect_meant(change, row, step.effect_names()) if change.get("replaces") else None
        if replaced is not None and not step.actor.is_facilitator:
            # As a typed one, it links only where the severity stays the same.
            write(step, [{**change, "field": "effect", "seen": change.get("effect_name"), "scope": "mode"}])
            continue
        with undoable(step):
            picked = _picked(step, change.get("pick"))
            if picked and replaced is not None:
                _replace_effect(step, row, replaced, picked)
            else:
                add_effect_to(step.actor, row.key, name=change.get("text"), effect=picked)


def duplicate(step: Step, changes: list[Change]) -> None:
    """A copy has the texts, the failure mode and the effects of its source, but no ratings or actions of its own."""
    copies: list[Change] = [
        read_mapping(copy, "copies") for one in changes for copy in read_list(one.get("copies"), "copies")
    ]
    with undoable(step):
        for copy, source in step.present(copies):
            entry = texts_to_copy(source)
            entry |= {"fields": source.own_fields, "mode": source.mode, "effect_ids": source.effect_ids}
            draft = read_id(copy.get("key"), "key")
            [row] = add_linked(step.actor, [entry | {"draft_key": draft}], after=source)
            step.outcome["added"][draft] = row.key


def _read_draft(step: Step, document: Any) -> Draft:
    draft = read_mapping(document, "drafts")
    texts = {field: read_text(text, field) for field, text in read_mapping(draft.get("cells"), "cells").items()}
    cells = {field: text for field, text in texts.items() if text}
    if any(field.startswith(RATING) for field in cells):
        require_facilitator(step.actor)
    return Draft(read_id(draft.get("key"), "key"), cells, draft.get("pick"))


def _row_above(step: Step, change: Change, drafts: list[Draft]) -> FailureMode | None:
    """None means the end. A cause must not come to continue another failure mode than the one it was typed under."""
    if not change.get("after"):
        return None
    row = step.rows_named([change["after"]]).get(change["after"])
    if row is None and not all(draft.cells.get("name") for draft in drafts[:1]):
        raise InputError("", _("The failure mode above has been deleted, so this was not added to it."))
    return row


def _is_further_effect(step: Step, draft: Draft) -> bool:
    severity = step.actor.project.scale.severity
    others = draft.cells.keys() - {RATING + severity.code if severity else ""}
    return "effect" in others and all(map(is_of_effect, others))


def _enter(step: Step, drafts: list[Draft], after: FailureMode | None) -> dict[str, FailureMode]:
    if not drafts:
        return {}
    project = step.actor.project
    decisions = AgreedRating.objects.of(project).order_by("pk")
    last_decision = decisions.values_list("pk", flat=True).last() or 0
    known_effects = step.effect_names()
    with undoable(step):
        rows = enter_rows(step.actor, [_entry(step, draft) for draft in drafts], after=after)
    # An effect that was there before outlasts an undo, so a severity that it was given here has to be withdrawn.
    for effect, factor, term in decisions.filter(pk__gt=last_decision).values_list("effect__key", "factor", "term"):
        if effect in known_effects:
            row = next(row for row in rows if effect in row.effect_ids)
            step.undo_with({"do": "write", "row": row.key, "effect": effect, "field": RATING + factor, "seen": term})
    step.outcome["added"] |= {row.draft_key: row.key for row in rows}
    return {row.draft_key: row for row in rows}


def _entry(step: Step, draft: Draft) -> dict[str, Any]:
    entry: dict[str, Any] = {field: text for field, text in draft.cells.items() if field in COLUMNS}
    entry |= {"draft_key": draft.key, "fields": _under(OWN, draft.cells), "agreed": _under(RATING, draft.cells)}
    if picked := _picked(step, draft.pick):
        entry["effect_ids"] = [picked]
    return entry


def _under(prefix: str, cells: Mapping[str, str]) -> dict[str, str]:
    return {field.removeprefix(prefix): text for field, text in cells.items() if field.startswith(prefix)}


def _add_further_effect(step: Step, row: FailureMode, draft: Draft) -> None:
    with undoable(step):
        effect = add_effect_to(step.actor, row.key, name=draft.cells["effect"], effect=_picked(step, draft.pick))
    address = {"do": "write", "row": row.key, "effect": effect.key, "effect_name": effect.name}
    write(step, [{**address, "field": field, "text": text} for field, text in draft.cells.items() if field != "effect"])


def _picked(step: Step, document: Any) -> str | None:
    """The id of an effect that was picked from the list. One that was a row's own is first made shareable."""
    pick = read_mapping(document, "pick")
    if not pick or not step.actor.is_facilitator:
        return None
    if "effect" in pick:
        key = read_id(pick["effect"], "pick")
        return key if key in step.effect_names() else None
    row = step.rows_named([pick.get("row")]).get(pick["row"])
    if row is None or not row.effect or len(row.effect_ids) > 1:
        return None
    with working_on(step.actor) as sheet:
        return row.effect_ids[0] if row.effect_ids else EffectBook(sheet).share(sheet.rows[row.key]).key


def _replace_effect(step: Step, row: FailureMode, old: str, new: str) -> None:
    with working_on(step.actor) as sheet:
        for cause in sheet.causes(sheet.rows[row.key]):
            before = cause.effect
            if old in cause.effect_ids:
                sheet.link(cause, [new if key == old else key for key in cause.effect_ids])
            elif not old and not cause.effect_ids and cause.effect == row.effect:
                sheet.link(cause, [new])
            if cause.effect != before:
                sheet.note(cause.key, RELINKED, before, cause.effect)
