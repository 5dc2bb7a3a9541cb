"""The study file's one validator, for the command, the API and the pages alike."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import (
    Ignored,
    fold,
    is_absent,
    quote,
    read_choice,
    read_flag,
    read_id,
    read_list,
    read_number,
    read_object,
    read_text,
)
from apps.engine.limits import MAX_FAILURE_MODES, MAX_MEMBERS, MAX_NAME_LENGTH, MAX_RATING_CELLS
from apps.engine.scales import Scale, by_factor, parse_scale
from apps.engine.study.mamdani_rules import parse_rules
from apps.engine.study.model import GAP, Action, FailureMode, Member, Study
from apps.engine.study.ratings import RatingsReader
from apps.engine.weights import parse_comparisons, parse_factor_weights, parse_importance, parse_weight

FORMAT = "riskroom-study"
VERSION = 1
KINDS = ("design", "process", "other")
ACTION_KINDS = ("prevention", "detection")
ACTION_STATUSES = ("open", "in_progress", "done", "dropped")

HEAD_KEYS = ("format", "version", "title", "description", "kind", "anonymous")
STUDY_KEYS = frozenset({*HEAD_KEYS, "scale", "factor_weights", "mamdani_rules", "members", "failure_modes"})
MEMBER_KEYS = frozenset({"id", "name", "weight", "group", "importance", "comparisons"})
TEXT_KEYS = ("item", "function", "effect", "cause", "prevention_controls", "detection_controls")
FAILURE_MODE_KEYS = frozenset({*TEXT_KEYS, "id", "name", "ratings", "agreed", "rationale", "actions", "after"})
ACTION_KEYS = frozenset({"title", "kind", "owner", "due", "status", "evidence"})


def parse_study(document: Any) -> Study:
    """Check a whole study file. The first fault raises an InputError that names its place."""
    ignored = Ignored()
    _check_format(document)
    fields = read_object(document, "", STUDY_KEYS, ignored)
    title = read_text(fields.get("title"), "title", MAX_NAME_LENGTH, required=True)
    scale = parse_scale(fields.get("scale"))
    members = _parse_members(fields.get("members"), scale, ignored)
    failure_modes, ratings, agreed = _parse_worksheet(fields.get("failure_modes"), scale, members, ignored)
    rules = fields.get("mamdani_rules")
    return Study(
        title=title,
        description=read_text(fields.get("description"), "description"),
        kind=read_choice(fields.get("kind"), "kind", KINDS, "other"),
        anonymous=read_flag(fields.get("anonymous"), "anonymous"),
        scale=scale,
        factor_weights=parse_factor_weights(fields.get("factor_weights"), scale, "factor_weights"),
        mamdani_rules=None if rules is None else parse_rules(rules, "mamdani_rules"),
        members=members,
        failure_modes=failure_modes,
        ratings=ratings,
        agreed=agreed,
        warnings=ignored.warnings(),
    )


def _check_format(document: Any) -> None:
    """This comes first, so that another kind of file, or a newer one, is not blamed for its keys."""
    if not isinstance(document, dict):
        raise InputError("", f"A study file holds one JSON object, not {quote(document)}.")
    head = {fold(key): value for key, value in document.items()}
    if fold(head.get("format")) != FORMAT:
        raise InputError("format", f'Expected "{FORMAT}", but found {quote(head.get("format"))}.')
    version = head.get("version")
    if fold(version) == str(VERSION):
        return
    if version is not None and read_number(version, "version") > VERSION:
        raise InputError(
            "version",
            f"This file is of version {quote(version)}, and needs a newer Riskroom; this one reads {VERSION}.",
        )
    raise InputError("version", f"Expected {VERSION}, but found {quote(version)}.")


def _parse_members(document: Any, scale: Scale, ignored: Ignored) -> tuple[Member, ...]:
    entries = _read_at_most(document, "members", MAX_MEMBERS)
    members = tuple(_parse_member(entry, f"members[{index}]", scale, ignored) for index, entry in enumerate(entries))
    _refuse_repeated_ids(members, "members")
    return members


def _parse_member(document: Any, place: str, scale: Scale, ignored: Ignored) -> Member:
    fields = read_object(document, place, MEMBER_KEYS, ignored)
    weight = fields.get("weight")
    return Member(
        id=read_id(fields.get("id"), f"{place}.id"),
        name=read_text(fields.get("name"), f"{place}.name", MAX_NAME_LENGTH),
        weight=1.0 if weight is None else parse_weight(weight, f"{place}.weight"),
        group=read_text(fields.get("group"), f"{place}.group", MAX_NAME_LENGTH),
        importance=parse_importance(fields.get("importance"), scale, f"{place}.importance"),
        comparisons=parse_comparisons(fields.get("comparisons"), scale, f"{place}.comparisons"),
    )


def _parse_worksheet(
    document: Any, scale: Scale, members: Sequence[Member], ignored: Ignored
) -> tuple[tuple[FailureMode, ...], np.ndarray, np.ndarray]:
    if document is None:
        raise InputError("failure_modes", "This is required; it may be an empty list.")
    entries = _read_at_most(document, "failure_modes", MAX_FAILURE_MODES)
    ratings = _empty_ratings(len(entries), len(members), len(scale.factors))
    agreed = np.full((len(entries), len(scale.factors)), GAP, dtype=np.int8)
    reader = RatingsReader(scale, members)
    failure_modes = []
    for row, entry in enumerate(entries):
        place = f"failure_modes[{row}]"
        fields = read_object(entry, place, FAILURE_MODE_KEYS, ignored)
        failure_modes.append(_parse_failure_mode(fields, place, scale, ignored))
        if "ratings" in fields:
            ratings[row] = reader.read_row(fields["ratings"], f"{place}.ratings")
        if "agreed" in fields:
            agreed[row] = reader.read_terms(fields["agreed"], f"{place}.agreed")
    _refuse_repeated_ids(failure_modes, "failure_modes")
    return tuple(failure_modes), ratings, agreed


def _empty_ratings(rows: int, members: int, factors: int) -> np.ndarray:
    if rows * members * factors > MAX_RATING_CELLS:
        raise InputError(
            "failure_modes",
            f"{rows:,} failure modes × {members} members × {factors} factors is more than the limit of "
            f"{MAX_RATING_CELLS:,} ratings. Split the study.",
        )
    return np.full((rows, members, factors), GAP, dtype=np.int8)


def _parse_failure_mode(fields: dict[str, Any], place: str, scale: Scale, ignored: Ignored) -> FailureMode:
    parts: dict[str, Any] = {
        "id": read_id(fields.get("id"), f"{place}.id"),
        "name": read_text(fields.get("name"), f"{place}.name", required=True),
    }
    for key in TEXT_KEYS:
        if fields.get(key, "") != "":
            parts[key] = read_text(fields[key], f"{place}.{key}")
    if "rationale" in fields:
        reasons = by_factor(fields["rationale"], scale, f"{place}.rationale")
        parts["rationale"] = {factor.code: read_text(text, at) for factor, text, at in reasons}
    if "after" in fields:
        ratings = by_factor(fields["after"], scale, f"{place}.after")
        parts["after"] = {factor.code: factor.term(code, at).code for factor, code, at in ratings}
    if "actions" in fields:
        entries = enumerate(read_list(fields["actions"], f"{place}.actions"))
        parts["actions"] = tuple(_parse_action(entry, f"{place}.actions[{index}]", ignored) for index, entry in entries)
    return FailureMode(**parts)


def _parse_action(document: Any, place: str, ignored: Ignored) -> Action:
    fields = read_object(document, place, ACTION_KEYS, ignored)
    return Action(
        title=read_text(fields.get("title"), f"{place}.title", required=True),
        kind=read_choice(fields.get("kind"), f"{place}.kind", ACTION_KINDS, "prevention"),
        owner=read_text(fields.get("owner"), f"{place}.owner", MAX_NAME_LENGTH),
        due=_parse_date(fields.get("due"), f"{place}.due"),
        status=read_choice(fields.get("status"), f"{place}.status", ACTION_STATUSES, "open"),
        evidence=read_text(fields.get("evidence"), f"{place}.evidence"),
    )


def _parse_date(value: Any, place: str) -> date | None:
    if is_absent(value):
        return None
    try:
        return date.fromisoformat(read_text(value, place))
    except ValueError:
        raise InputError(place, f'Expected a date such as "2030-01-31", but found {quote(value)}.') from None


def _read_at_most(document: Any, place: str, limit: int) -> list[Any]:
    entries = read_list(document, place)
    if len(entries) > limit:
        raise InputError(place, f"There are {len(entries):,}; the limit is {limit:,}.")
    return entries


def _refuse_repeated_ids(entries: Sequence[Member | FailureMode], place: str) -> None:
    first_uses: dict[str, int] = {}
    for index, entry in enumerate(entries):
        first = first_uses.setdefault(entry.id, index)
        if first != index:
            raise InputError(f"{place}[{index}].id", f"The id {quote(entry.id)} is already that of {place}[{first}].")
