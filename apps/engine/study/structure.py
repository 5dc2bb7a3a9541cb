"""Reading what rows share: the outline, the effects, and failure modes with several causes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import (
    Ignored,
    fold,
    is_absent,
    quote,
    read_at_most,
    read_cell_text,
    read_flag,
    read_id,
    read_object,
    read_text,
    refuse_repeated_ids,
    within,
)
from apps.engine.language import gettext as _
from apps.engine.limits import MAX_EFFECTS, MAX_EFFECTS_PER_ROW, MAX_OUTLINE_ENTRIES
from apps.engine.study.columns import EFFECT_COLUMNS, MODE_COLUMNS
from apps.engine.study.documents import EffectDocument, OutlineEntry, keys_of
from apps.engine.study.flat import joined
from apps.engine.study.items import check_depth
from apps.engine.study.model import GAP, Effect, FailureMode, Study
from apps.engine.study.ratings import RatingsReader
from apps.engine.study.severity import governed, governing_effects

EFFECT_KEYS = keys_of(EffectDocument)
OUTLINE_KEYS = keys_of(OutlineEntry)
LETTER = re.compile(r"\w")


def parse_outline(document: Any, ignored: Ignored) -> tuple[dict[str, str], ...]:
    entries = []
    for index, entry in enumerate(read_at_most(document, "outline", MAX_OUTLINE_ENTRIES)):
        place = f"outline[{index}]"
        fields = read_object(entry, place, OUTLINE_KEYS, ignored)
        texts = {key: read_cell_text(text, within(place, key)) for key, text in fields.items()}
        if not texts.get("item") and not texts.get("function"):
            raise InputError(place, _("An entry of the outline names an item, a function or both."))
        check_depth(texts.get("item", ""), f"{place}.item")
        entries.append({key: text for key, text in texts.items() if text})
    return tuple(entries)


def parse_effects(
    document: Any, reader: RatingsReader, ignored: Ignored
) -> tuple[tuple[Effect, ...], np.ndarray, np.ndarray]:
    """The effects, their votes (effects × members) and their decisions."""
    entries = read_at_most(document, "effects", MAX_EFFECTS)
    ratings = np.full((len(entries), len(reader.member_indexes)), GAP, dtype=np.int8)
    agreed = np.full(len(entries), GAP, dtype=np.int8)
    severity, effects = reader.scale.severity, []
    for index, entry in enumerate(entries):
        place = f"effects[{index}]"
        fields = read_object(entry, place, EFFECT_KEYS, ignored)
        effects.append(_parse_effect(fields, place))
        if not fields.get("ratings") and is_absent(fields.get("agreed")):
            continue
        if severity is None:
            raise InputError(place, _("The scale has no factor for severity, so an effect cannot be rated."))
        ratings[index] = reader.read_votes(fields.get("ratings"), severity, f"{place}.ratings")
        if not is_absent(fields.get("agreed")):
            agreed[index] = severity.index(fields["agreed"], f"{place}.agreed")
    refuse_repeated_ids((effect.id for effect in effects), "effects")
    return tuple(effects), ratings, agreed


def _parse_effect(fields: dict[str, Any], place: str) -> Effect:
    texts = {column.key: read_text(fields.get(column.key), f"{place}.{column.key}") for column in EFFECT_COLUMNS}
    return Effect(
        id=read_id(fields.get("id"), f"{place}.id"),
        name=read_text(fields.get("name"), f"{place}.name", required=True),
        texts={key: text for key, text in texts.items() if text},
        rationale=read_text(fields.get("rationale"), f"{place}.rationale"),
        challenged=read_flag(fields.get("challenged"), f"{place}.challenged"),
    )


def parse_effect_ids(document: Any, place: str, known: set[str]) -> tuple[str, ...]:
    ids = []
    for index, entry in enumerate(read_at_most(document, place, MAX_EFFECTS_PER_ROW)):
        id = read_id(entry, f"{place}[{index}]")
        if id not in known:
            raise InputError(f"{place}[{index}]", _('None of the "effects" has the id %(id)s.') % {"id": quote(id)})
        ids.append(id)
    return tuple(dict.fromkeys(ids))


def share_modes(rows: Sequence[FailureMode]) -> tuple[FailureMode, ...]:
    """A cause may leave out its failure mode's texts, but may not give others."""
    givers: dict[tuple[str, str], int] = {}
    for index, row in enumerate(rows):
        for column in MODE_COLUMNS if row.mode else ():
            if not column.of(row):
                continue
            first = givers.setdefault((row.mode, column.key), index)
            if column.of(row) != column.of(rows[first]) and fold(column.of(row)) != fold(column.of(rows[first])):
                message = _("This row is of the mode %(mode)s, to which %(row)s gives %(text)s.")
                facts = {
                    "mode": quote(row.mode),
                    "row": f"failure_modes[{first}]",
                    "text": quote(column.of(rows[first])),
                }
                raise InputError(f"failure_modes[{index}].{column.key}", message % facts)

    def completed(row: FailureMode) -> FailureMode:
        missing = [column for column in MODE_COLUMNS if not column.of(row) and (row.mode, column.key) in givers]
        texts: dict[str, Any] = {column.attribute: column.of(rows[givers[row.mode, column.key]]) for column in missing}
        return replace(row, **texts) if texts else row

    return tuple(map(completed, rows)) if givers else tuple(rows)


def share_effects(written: Study) -> Study:
    """Gives each row what it derives from its effects, after checking that it says nothing else."""
    if not written.effects:
        return written
    study, governing = governed(written), governing_effects(written).tolist()
    _refuse_other_severities(written, study, governing)
    rows = tuple(
        row if governing[index] == GAP else _derived(study, row, governing[index], f"failure_modes[{index}]")
        for index, row in enumerate(study.failure_modes)
    )
    return replace(study, failure_modes=rows)


def _refuse_other_severities(written: Study, study: Study, governing: list[int]) -> None:
    severity = study.scale.severity
    if severity is None:
        return

    def contradiction(row: int, part: str, term: int) -> InputError:
        effect = study.effects[governing[row]]
        there = _("none") if term == GAP else severity.terms[term].code
        message = _(
            "This contradicts the row's governing effect, %(id)s, which has %(there)s here. Rate the effect instead."
        )
        return InputError(
            f"failure_modes[{row}].{part}.{severity.code}", message % {"id": quote(effect.id), "there": there}
        )

    for row, column in np.argwhere((written.agreed != GAP) & (written.agreed != study.agreed)):
        raise contradiction(row, "agreed", study.agreed[row, column])
    for row, member, column in np.argwhere((written.ratings != GAP) & (written.ratings != study.ratings)):
        raise contradiction(row, within("ratings", study.members[member].id), study.ratings[row, member, column])


def _derived(study: Study, row: FailureMode, governing: int, place: str) -> FailureMode:
    effects = [study.effects[index] for index in study.effects_of(row)]
    texts: dict[str, Any] = {"effect": _agreeing(row.effect, [effect.name for effect in effects], f"{place}.effect")}
    for column in EFFECT_COLUMNS:
        parts = [effect.texts.get(column.key, "") for effect in effects]
        texts[column.attribute] = _agreeing(column.of(row), parts, f"{place}.{column.key}")
    rationale, effect = dict(row.rationale), study.effects[governing]
    if severity := study.scale.severity:
        own = rationale.pop(severity.code, "")
        if _agreeing(own, [effect.rationale], f"{place}.rationale.{severity.code}"):
            rationale[severity.code] = effect.rationale
    derived: dict[str, Any] = texts | {"rationale": rationale, "challenged": effect.challenged}
    # A file that Riskroom wrote says all this already.
    return row if derived.items() <= vars(row).items() else replace(row, **derived)


def _agreeing(written: str, parts: list[str], place: str) -> str:
    """The derived text. The row may repeat it or part of it, but a word of its own would be lost."""
    derived = joined(parts)
    if written in ("", derived):
        return derived
    rest = fold(written)
    for part in sorted(map(fold, parts), key=len, reverse=True):
        rest = rest.replace(part, "")
    if LETTER.search(rest):
        there = quote(derived) if derived else _("nothing")
        raise InputError(
            place,
            _("This contradicts the row's effects, which say %(there)s. Change the effect instead.") % {"there": there},
        )
    return derived
