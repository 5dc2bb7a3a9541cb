"""Reading the rows of a study file."""

from collections.abc import Sequence
from typing import Any, get_args

import numpy as np

from apps.engine import language
from apps.engine.errors import InputError
from apps.engine.fields import (
    Ignored,
    is_absent,
    read_at_most,
    read_cell_text,
    read_choice,
    read_date,
    read_flag,
    read_id,
    read_list,
    read_object,
    read_text,
    refuse_repeated_ids,
)
from apps.engine.language import gettext as _
from apps.engine.limits import MAX_FAILURE_MODES, MAX_NAME_LENGTH, MAX_RATING_CELLS
from apps.engine.scales import by_factor
from apps.engine.study import documents
from apps.engine.study.action_checks import parse_check
from apps.engine.study.columns import COLUMNS, REASON_COLUMNS
from apps.engine.study.model import GAP, Action, Effect, FailureMode
from apps.engine.study.own_columns import OwnColumns
from apps.engine.study.ratings import RatingsReader
from apps.engine.study.structure import parse_effect_ids

ACTION_KINDS = get_args(documents.ActionKind)
ACTION_STATUSES = get_args(documents.ActionStatus)
FAILURE_MODE_KEYS = documents.keys_of(documents.RowDocument)
ACTION_KEYS = documents.keys_of(documents.ActionDocument)
REASON_KEYS = frozenset(column.key for column in REASON_COLUMNS)


def read_column_text(key: str, value: Any, place: str) -> str:
    if key in ("step", "sample_size"):
        return read_cell_text(value, place)
    if key == "class":
        return read_cell_text(value, place, MAX_NAME_LENGTH)
    return read_text(value, place, required=key == "name")


class RowReader:
    def __init__(
        self, ratings: RatingsReader, effects: Sequence[Effect], columns: OwnColumns, ignored: Ignored
    ) -> None:
        self.ratings, self.scale = ratings, ratings.scale
        self.effect_ids = {effect.id for effect in effects}
        self.columns, self.ignored = columns, ignored

    def read_all(self, document: Any) -> tuple[list[FailureMode], np.ndarray, np.ndarray]:
        """The rows, their votes and their decisions, as they are written."""
        if document is None:
            raise InputError("failure_modes", _("This is required; it may be an empty list."))
        entries = read_at_most(document, "failure_modes", MAX_FAILURE_MODES)
        ratings = _empty_ratings(len(entries), len(self.ratings.member_indexes), len(self.scale.factors))
        agreed = np.full((len(entries), len(self.scale.factors)), GAP, dtype=np.int8)
        rows = []
        for index, entry in enumerate(entries):
            place = f"failure_modes[{index}]"
            fields = read_object(entry, place, FAILURE_MODE_KEYS, self.ignored)
            rows.append(self._read(fields, place))
            if "ratings" in fields:
                ratings[index] = self.ratings.read_row(fields["ratings"], f"{place}.ratings")
            if "agreed" in fields:
                agreed[index] = self.ratings.read_terms(fields["agreed"], f"{place}.agreed")
        refuse_repeated_ids((row.id for row in rows), "failure_modes")
        return rows, ratings, agreed

    def _read(self, fields: dict[str, Any], place: str) -> FailureMode:
        parts: dict[str, Any] = {"id": read_id(fields.get("id"), f"{place}.id")}
        for key, column in COLUMNS.items():
            if key == "name" or fields.get(key, "") != "":
                parts[column.attribute] = read_column_text(key, fields.get(key), f"{place}.{key}")
        if not is_absent(fields.get("mode")):
            parts["mode"] = read_id(fields["mode"], f"{place}.mode")
        if "effect_ids" in fields:
            parts["effect_ids"] = parse_effect_ids(fields["effect_ids"], f"{place}.effect_ids", self.effect_ids)
        if "fields" in fields:
            parts["fields"] = self.columns.read_fields(fields["fields"], f"{place}.fields")
        if "rationale" in fields:
            reasons = by_factor(fields["rationale"], self.scale, f"{place}.rationale")
            parts["rationale"] = {factor.code: read_text(text, at) for factor, text, at in reasons}
        if "challenged" in fields:
            parts["challenged"] = read_flag(fields["challenged"], f"{place}.challenged")
        if "given_for" in fields:
            grounds = self._given_for(fields["given_for"], f"{place}.given_for")
            parts["given_for"] = {key: terms for key, terms in grounds.items() if terms and parts.get(key)}
        return FailureMode(**parts, **self._follow_up(fields, place))

    def _follow_up(self, fields: dict[str, Any], place: str) -> dict[str, Any]:
        parts: dict[str, Any] = {}
        if "after" in fields:
            is_outdated = read_flag(fields.get("after_outdated"), f"{place}.after_outdated")
            parts["outdated_after" if is_outdated else "after"] = self._terms(fields["after"], f"{place}.after")
        if "first" in fields:
            parts |= self._first(fields, place)
        if "actions" in fields:
            entries = enumerate(read_list(fields["actions"], f"{place}.actions"))
            parts["actions"] = tuple(
                parse_action(entry, f"{place}.actions[{index}]", self.ignored) for index, entry in entries
            )
        return parts

    def _first(self, fields: dict[str, Any], place: str) -> dict[str, Any]:
        first = self._terms(fields["first"], f"{place}.first")
        at = f"{place}.first_undecided"
        undecided = {self.scale.factor(code, at).code for code in read_list(fields.get("first_undecided"), at)}
        return {"first": first, "first_undecided": tuple(sorted(undecided & first.keys()))}

    def _given_for(self, value: Any, place: str) -> dict[str, dict[str, str]]:
        reasons = read_object(value, place, REASON_KEYS, self.ignored)
        return {key: self._terms(terms, f"{place}.{key}") for key, terms in reasons.items()}

    def _terms(self, value: Any, place: str) -> dict[str, str]:
        return {factor.code: factor.term(code, at).code for factor, code, at in by_factor(value, self.scale, place)}


def _empty_ratings(rows: int, members: int, factors: int) -> np.ndarray:
    if rows * members * factors > MAX_RATING_CELLS:
        raise InputError(
            "failure_modes",
            _(
                "%(rows)s failure modes × %(members)s members × %(factors)s factors is more than the limit "
                "of %(limit)s ratings. Split the study."
            )
            % {
                "rows": language.number(rows),
                "members": members,
                "factors": factors,
                "limit": language.number(MAX_RATING_CELLS),
            },
        )
    return np.full((rows, members, factors), GAP, dtype=np.int8)


def parse_action(document: Any, place: str, ignored: Ignored) -> Action:
    fields = read_object(document, place, ACTION_KEYS, ignored)
    status = read_choice(fields.get("status"), f"{place}.status", ACTION_STATUSES, "open")
    return Action(
        title=read_text(fields.get("title"), f"{place}.title", required=True),
        kind=read_choice(fields.get("kind"), f"{place}.kind", ACTION_KINDS, "prevention"),
        owner=read_text(fields.get("owner"), f"{place}.owner", MAX_NAME_LENGTH),
        due=read_date(fields.get("due"), f"{place}.due"),
        status=status,
        evidence=read_text(fields.get("evidence"), f"{place}.evidence"),
        completed=read_date(fields.get("completed"), f"{place}.completed"),
        **parse_check(fields, status, place, ignored),
    )
