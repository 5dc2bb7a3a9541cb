"""The whole study: the ratings, with the actions and the ratings after them."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import isclose
from typing import Any, NamedTuple

import numpy as np

from apps.actions.models import Action, Rerating
from apps.engine.fields import Ignored
from apps.engine.study import FailureMode, Study, group_values
from apps.engine.study.panel import named_values
from apps.engine.study.rows import parse_action
from apps.engine.study.sharing import amended
from apps.projects.models import Member, Project
from apps.projects.remembering import remake, reread
from apps.ratings.study import Current, Document, current, current_study, own_copy, read_now

Values = dict[str, float | None]
ACTION_FIELDS = [field.attname for field in Action._meta.fields if field.name != "created_at"]


class RowRerating(NamedTuple):
    terms: dict[str, str]
    is_outdated: bool


class StoredRerating(NamedTuple):
    row: str
    factor: str
    term: str
    basis: Values


@dataclass(frozen=True, eq=False)
class StoredAction:
    """Equal to itself alone, since two models are equal whatever their fields say."""

    row: str
    action: Action
    entry: Document


class Whole(NamedTuple):
    """The study file, and the study that it reads as. Shared between requests, so never change any of it."""

    document: Document
    study: Study
    actions: dict[str, list[StoredAction]]


def full_study_document(project: Project) -> Document:
    """Read from the database now, and the caller's to change."""
    return own_copy(whole(read_now(project)).document)


def full_study(project: Project) -> Study:
    """Read from the database now."""
    return whole(read_now(project)).study


def current_whole(project: Project) -> Whole:
    """For a page. It may be out of date in the middle of a change."""
    return _current_whole(current(project))


def whole(now: Current) -> Whole:
    project, study = now.project, _with_reratings(now.project, now.study)
    actions = actions_by_row(project)
    pairs = zip(now.document["failure_modes"], study.failure_modes, strict=True)
    rows = remake(project, _followed_up, {row.id: (entry, row, actions.get(row.id)) for entry, row in pairs}).values()
    document = now.document | {"failure_modes": [entry for entry, _row in rows]}
    waivers = tuple(waiver.for_study() for waiver in project.waivers.all())
    if waivers:
        document["waivers"] = [waiver.to_document() for waiver in waivers]
    return Whole(document, replace(study, failure_modes=tuple(row for _entry, row in rows), waivers=waivers), actions)


_current_whole = lru_cache(maxsize=8)(whole)


def rerated_study(project: Project) -> Study:
    """The current study with its ratings after the actions."""
    return _with_reratings(project, current_study(project))


def outdated_reratings(project: Project) -> list[FailureMode]:
    return [row for row in rerated_study(project).failure_modes if row.outdated_after]


def reratings_of(project: Project, study: Study) -> dict[str, RowRerating]:
    """By the row's id."""
    stored = _stored_reratings(project)
    values = values_by_id(study, stored)
    return {key: _judged(stored[key], now) for key, now in values.items()}


def values_by_id(study: Study, ids: Container[str]) -> dict[str, Values]:
    part = study.with_rows([index for index, row in enumerate(study.failure_modes) if row.id in ids])
    rows = zip(part.failure_modes, group_values(part), strict=True)
    return {row.id: named_values(study.scale, values) for row, values in rows}


def _are_same(then: Values, now: Values) -> bool:
    return then.keys() == now.keys() and all(isclose(then[code] or 0, now[code] or 0) for code in now)


def _stored_reratings(project: Project) -> dict[str, list[StoredRerating]]:
    listed = Rerating.objects.filter(failure_mode__project=project).order_by("factor")
    by_row = defaultdict(list)
    for stored in reread(project, listed.values_list("failure_mode__key", "factor", "term", "basis"), StoredRerating):
        by_row[stored.row].append(stored)
    return dict(by_row)


def _judged(stored: list[StoredRerating], now: Values) -> RowRerating:
    return RowRerating({one.factor: one.term for one in stored}, not _are_same(stored[-1].basis, now))


def _with_reratings(project: Project, study: Study) -> Study:
    stored = _stored_reratings(project)
    if not stored:
        return study
    values = np.nan_to_num(group_values(study)).tolist()
    pairs = zip(study.failure_modes, values, strict=True)
    inputs = {row.id: (row, stored[row.id], now) for row, now in pairs if row.id in stored}
    rerated = remake(project, _rerated_rows, inputs, study.scale.codes)
    return replace(study, failure_modes=tuple(rerated.get(row.id, row) for row in study.failure_modes))


def _rerated_rows(rows: list[Any], codes: tuple[str, ...]) -> Iterator[FailureMode]:
    for row, stored, now in rows:
        terms, is_outdated = _judged(stored, dict(zip(codes, now, strict=True)))
        yield amended(row, outdated_after=terms) if is_outdated else amended(row, after=terms)


def _followed_up(rows: list[Any]) -> Iterator[tuple[Document, FailureMode]]:
    for entry, row, actions in rows:
        entries = [stored.entry for stored in actions or ()]
        after = row.after or row.outdated_after
        parts = {"actions": entries, "after": after, "after_outdated": bool(row.outdated_after)}
        parsed = tuple(parse_action(action, f"{row.id}.actions", Ignored()) for action in entries)
        yield entry | {key: part for key, part in parts.items() if part}, amended(row, actions=parsed)


def actions_by_row(project: Project) -> dict[str, list[StoredAction]]:
    listed = Action.objects.of(project).values_list("failure_mode__key", "owner__name", *ACTION_FIELDS)
    by_row = defaultdict(list)
    for stored in reread(project, listed, _stored_action):
        by_row[stored.row].append(stored)
    return dict(by_row)


def _stored_action(row: str, member_name: str | None, *fields: Any) -> StoredAction:
    action = Action(**dict(zip(ACTION_FIELDS, fields, strict=True)))
    if action.owner_id:
        action.owner = Member(pk=action.owner_id, name=member_name or "")
    return StoredAction(row, action, _action_entry(action))


def _action_entry(action: Action) -> Document:
    later = {
        "completed": action.completed and action.completed.isoformat(),
        "effectiveness": action.effectiveness,
        "effectiveness_note": action.effectiveness_note,
        "checked_by": action.checked_by,
        "checked_on": action.checked_on and action.checked_on.isoformat(),
    }
    return {
        "title": action.title,
        "kind": action.kind,
        "owner": action.owner_name,
        "due": action.due.isoformat() if action.due else None,
        "status": action.status,
        "evidence": action.evidence,
        **{key: text for key, text in later.items() if text},
    }
