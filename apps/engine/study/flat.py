"""The flat keys that a row derives from its effects, so that a reader that knows no effects ranks it the same."""

from collections.abc import Iterable, Mapping
from typing import Any

from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.scales import Factor, Scale, parse_scale
from apps.engine.study.columns import EFFECT_COLUMNS
from apps.engine.study.documents import EffectDocument, RowDocument, StudyDocument
from apps.engine.study.severity import governing_place, group_value


def joined(texts: Iterable[str]) -> str:
    # Reading strips a text, so one that was cut off after a space would no longer equal itself.
    return "; ".join(dict.fromkeys(filter(None, texts)))[:MAX_TEXT_LENGTH].rstrip()


def flatten(document: StudyDocument) -> StudyDocument:
    """Fills in the derived keys, in place. The document is one that Riskroom wrote, so nothing is checked."""
    effects = {effect["id"]: effect for effect in document.get("effects", ())}
    if not effects:
        return document
    scale = parse_scale(document.get("scale"))
    weights = {member["id"]: float(member.get("weight", 1)) for member in document.get("members", ())}
    values = {id: _value(effect, scale.severity, weights) for id, effect in effects.items()}
    for row in document["failure_modes"]:
        if ids := row.get("effect_ids"):
            _take_texts(row, [effects[id] for id in ids])
            governing = effects[ids[governing_place([values[id] for id in ids])]]
            _take_severity(row, governing, scale, weights)
    return document


def unshare(document: StudyDocument) -> StudyDocument:
    """Leaves rows that share nothing and rank as before, in place."""
    for row in flatten(document)["failure_modes"]:
        row.pop("mode", None)
        row.pop("effect_ids", None)
    document.pop("effects", None)
    return document


def _value(effect: EffectDocument, factor: Factor | None, weights: Mapping[str, float]) -> float:
    if factor is None:
        return group_value([])
    if "agreed" in effect:
        return factor.term(effect["agreed"]).value
    return group_value((factor.term(term).value, weights[id]) for id, term in effect.get("ratings", {}).items())


def _take_texts(row: Any, effects: list[Any]) -> None:
    row["effect"] = joined(effect["name"] for effect in effects)
    for column in EFFECT_COLUMNS:
        _set(row, column.key, joined(effect.get(column.key, "") for effect in effects))


def _take_severity(row: RowDocument, effect: EffectDocument, scale: Scale, members: Iterable[str]) -> None:
    severity = scale.severity
    if severity is None:
        return

    def with_severity(others: Mapping[str, Any], own: Any) -> dict[str, Any]:
        merged = {**others, severity.code: own}
        return {code: merged[code] for code in scale.codes if merged.get(code)}

    votes, given = effect.get("ratings", {}), row.get("ratings", {})
    ratings = {id: with_severity(given.get(id, {}), votes.get(id)) for id in members}
    _set(row, "ratings", {id: terms for id, terms in ratings.items() if terms})
    _set(row, "agreed", with_severity(row.get("agreed", {}), effect.get("agreed")))
    _set(row, "rationale", with_severity(row.get("rationale", {}), effect.get("rationale")))
    _set(row, "challenged", effect.get("challenged"))


def _set(row: Any, key: str, value: Any) -> None:
    if value:
        row[key] = value
    else:
        row.pop(key, None)
