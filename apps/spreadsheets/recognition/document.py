"""Puts the drafts together as the rows, effects and own columns of a study file."""

import unicodedata
from collections import Counter
from typing import Any

from apps.engine.language import Figure
from apps.engine.limits import (
    MAX_CHOICES,
    MAX_EFFECTS,
    MAX_EFFECTS_PER_ROW,
    MAX_NAME_LENGTH,
    MAX_OWN_COLUMNS,
    MAX_TEXT_LENGTH,
)
from apps.engine.recipes import phrase
from apps.engine.scales import Scale
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, MODE_COLUMNS
from apps.engine.study.documents import ColumnDocument
from apps.engine.study.flat import joined
from apps.engine.study.own_columns import DEFAULT_CLASSES
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import listed, quoted
from apps.spreadsheets.recognition.drafts import Draft, DraftEffect
from apps.spreadsheets.recognition.failure_modes import UNNAMED, give_ids
from apps.spreadsheets.recognition.own_columns import declared
from apps.spreadsheets.recognition.worksheet import Worksheet

OVERFLOW_COLUMN = "Further columns"


def finish_rows(drafts: list[Draft]) -> list[dict[str, Any]]:
    classes = {mark.casefold(): mark for mark in DEFAULT_CLASSES}
    for draft in drafts:
        if not draft.text("name"):
            name = draft.text("cause") or draft.text("effect") or UNNAMED
            draft.add_text("name", name)
            draft.worksheet.warn(
                draft.lines[0], phrase("No failure mode is named; it is called %(name)s.", name=quoted(name))
            )
        _settle_class(draft, classes)
        row = {"id": draft.content["id"]}
        for key in filter(draft.texts.get, COLUMNS):
            row[key] = _shortened(draft, COLUMNS[key].label, draft.text(key))
        draft.content = row | {key: value for key, value in draft.content.items() if key not in COLUMNS}
    # Each warning goes to the sheet of its row, so here the rows are counted through.
    renamed: list[RowWarning] = []
    rows = [draft.content for draft in drafts]
    give_ids(rows, list(range(len(rows))), renamed)
    for warning in renamed:
        draft = drafts[warning.row or 0]
        draft.worksheet.warn(draft.lines[0], warning.message)
    return rows


def _settle_class(draft: Draft, classes: dict[str, str]) -> None:
    """Both "cc" and "CC." are the class CC. What does not fit the project's list of classes is kept beside it."""
    mark = draft.text("class")
    if not mark:
        return
    plain = unicodedata.normalize("NFKC", mark).casefold().rstrip(".")
    if len(mark) > MAX_NAME_LENGTH or (plain not in classes and len(classes) == MAX_CHOICES):
        draft.fields["Class as written"] = draft.texts.pop("class")
    else:
        draft.texts["class"] = [classes.setdefault(plain, mark)]


def own_columns(drafts: list[Draft], worksheets: list[Worksheet], keeps_blank: bool) -> list[ColumnDocument]:
    """Also gives the rows their values."""
    names = [name for worksheet in worksheets for name in worksheet.own_names.values()]
    filled = dict.fromkeys(name for draft in drafts for name in draft.fields)
    names = [name for name in dict.fromkeys([*names, *filled]) if keeps_blank or name in filled]
    if len(names) > MAX_OWN_COLUMNS:
        names = _with_overflow(names, drafts, worksheets[0])
    columns = []
    for name in names:
        texts = {
            draft: _shortened(draft, name, "; ".join(draft.fields[name])) for draft in drafts if draft.fields.get(name)
        }
        column, written = declared(name, list(texts.values()))
        columns.append(column)
        for draft, text in texts.items():
            draft.content.setdefault("fields", {})[name] = written.get(text, text)
    return columns


def share_modes(drafts: list[Draft]) -> None:
    kept = set(drafts)
    count = 0
    for draft in drafts:
        first = draft.mode
        if (
            first in kept
            and first
            and all(draft.content.get(at.key) == first.content.get(at.key) for at in MODE_COLUMNS)
        ):
            if "mode" not in first.content:
                count += 1
                first.content["mode"] = f"M{count}"
            draft.content["mode"] = first.content["mode"]


def share_effects(drafts: list[Draft], scale: Scale) -> list[dict[str, Any]]:
    """The effects that serve several rows or stand in a list. Any other stays a text of its row."""
    uses = Counter(effect for draft in drafts for effect in draft.effects)
    effects: list[dict[str, Any]] = []
    for draft in drafts:
        is_structure = len(draft.effects) > 1 or any(uses[effect] > 1 for effect in draft.effects)
        if (
            not is_structure
            or not _follows_from_effects(draft, scale)
            or len(effects) + len(draft.effects) > MAX_EFFECTS
        ):
            continue
        for effect in draft.effects:
            if not effect.id:
                effect.id = f"E{len(effects) + 1}"
                effects.append(_effect_document(effect))
        draft.content["effect_ids"] = [effect.id for effect in draft.effects]
    return effects


def _follows_from_effects(draft: Draft, scale: Scale) -> bool:
    """Not if an effect has no name, or another sheet has added to the row: linking must change no text or number."""
    effects, row = draft.effects, draft.content
    if len(effects) > MAX_EFFECTS_PER_ROW or not all(effect.name for effect in effects) or "ratings" in row:
        return False
    derived = {column.key: joined(effect.texts.get(column.key, "") for effect in effects) for column in EFFECT_COLUMNS}
    derived["effect"] = joined(effect.name for effect in effects)
    code = scale.severity.code if scale.severity else ""
    has_severity = row.get("agreed", {}).get(code, "") in (effect.severity for effect in effects)
    has_rationale = row.get("rationale", {}).get(code, "") in (effect.rationale for effect in effects)
    is_unrated = not any(effect.severity for effect in effects) and code in row.get("agreed", {})
    return (
        has_severity
        and has_rationale
        and not is_unrated
        and all(row.get(key, "") == text for key, text in derived.items())
    )


def _effect_document(effect: DraftEffect) -> dict[str, Any]:
    parts = {
        "id": effect.id,
        "name": effect.name,
        **effect.texts,
        "agreed": effect.severity,
        "rationale": effect.rationale,
    }
    return {key: text[:MAX_TEXT_LENGTH] for key, text in parts.items() if text}


def _with_overflow(names: list[str], drafts: list[Draft], worksheet: Worksheet) -> list[str]:
    kept, surplus = names[: MAX_OWN_COLUMNS - 1], names[MAX_OWN_COLUMNS - 1 :]
    for draft in drafts:
        for name in surplus:
            if draft.fields.get(name):
                draft.add_field(OVERFLOW_COLUMN, f"{name}: {'; '.join(draft.fields[name])}")
    column, sharing = quoted(OVERFLOW_COLUMN), listed([quoted(name) for name in surplus])
    worksheet.warn(
        None,
        phrase(
            "A project has at most %(max_own_columns)s columns of its own, so these share the column %(column)s: "
            "%(names)s.",
            max_own_columns=MAX_OWN_COLUMNS,
            column=column,
            names=sharing,
        ),
    )
    return list(dict.fromkeys([*kept, OVERFLOW_COLUMN]))


def _shortened(draft: Draft, label: str, text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        draft.worksheet.warn(
            draft.lines[0],
            phrase(
                "%(label)s was cut to %(max_text_length)s characters.",
                label=label,
                max_text_length=Figure(f"{MAX_TEXT_LENGTH:,}"),
            ),
        )
    return text[:MAX_TEXT_LENGTH]
