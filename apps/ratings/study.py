"""A project as a study file: all that a ranking needs, and nothing that is still blind."""

import hashlib
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from threading import Lock
from typing import Any
from uuid import UUID

import orjson
from django.db import connection

from apps.analysis.document import structure_keys
from apps.analysis.models import Structure
from apps.engine.study import FORMAT, VERSION, Study
from apps.projects.models import Project
from apps.projects.remembering import remake, written_to_keep
from apps.ratings.rated_entries import rated_entries
from apps.ratings.reparsing import reparse
from apps.ratings.tally import Tally

Document = dict[str, Any]
# A row's votes and decisions as JSON, and who gave the votes.
WrittenRatings = tuple[orjson.Fragment, tuple[str, ...]]
LOCKS = [Lock() for _lock in range(16)]


@dataclass(frozen=True, eq=False)
class Current:
    """A project at one version. Shared between requests, so never change any of it."""

    project: Project
    tally: Tally
    document: Document
    study: Study

    @cached_property
    def fingerprint(self) -> str:
        entries = {row["id"]: row for row in self.document["failure_modes"]}
        return _fingerprint(self.document, remake(self.project, _written_ratings, entries))


def study_document(project: Project, through_round: int | None = None) -> Document:
    """Read from the database now, and the caller's to change."""
    return own_copy(_document(project, Tally(project, through_round=through_round)))


def own_copy(document: Document) -> Document:
    return orjson.loads(orjson.dumps(document))


def read_now(project: Project) -> Current:
    """Also right in the middle of a change, which `current` is not."""
    tally = Tally(project)
    document = _document(project, tally)
    return Current(project, tally, document, reparse(project, document))


def current(project: Project) -> Current:
    # After a change, every open page asks at once. Who is in a transaction must not wait for one who may wait for it.
    with nullcontext() if connection.in_atomic_block else LOCKS[project.pk.int % len(LOCKS)]:
        return _current(project.pk, project.version)


def current_study(project: Project) -> Study:
    """Shared between requests, so never change it."""
    return current(project).study


def current_tally(project: Project) -> Tally:
    """Shared likewise."""
    return current(project).tally


def current_fingerprint(project: Project) -> str:
    return current(project).fingerprint


def fingerprint(document: Document) -> str:
    """A digest of what a ranking depends on. Wording, the order of rows and members who said nothing are left out."""
    rows = document["failure_modes"]
    return _fingerprint(document, dict(zip((row["id"] for row in rows), _written_ratings(rows), strict=True)))


def _written_ratings(rows: list[Any]) -> Iterator[WrittenRatings]:
    for row in rows:
        yield written_to_keep([row.get("ratings"), row.get("agreed")]), tuple(row.get("ratings") or ())


def _fingerprint(document: Document, written: dict[str, WrittenRatings]) -> str:
    rows = {id: ratings for id, (ratings, _raters) in written.items()}
    raters = set(chain.from_iterable({raters for _ratings, raters in written.values()}))
    members = {
        member["id"]: {key: value for key, value in member.items() if key != "name"}
        for member in document["members"]
        if member["id"] in raters or member.keys() & {"importance", "comparisons", "group"}
    }
    inputs = [rows, members, document.get("factor_weights"), document.get("mamdani_rules")]
    # Only where they are used, so that the runs of release 1.0 stay fresh.
    further = {
        "weights_from": document.get("weights_from") if document.get("factor_weights") else None,
        "matrix_zones": document.get("matrix_zones"),
        "other_effects": _other_effects(document),
    }
    inputs += [{key: value} for key, value in further.items() if value]
    return hashlib.sha256(orjson.dumps(inputs, option=orjson.OPT_SORT_KEYS)).hexdigest()


def _other_effects(document: Document) -> dict[str, list[Any]]:
    """An effect that does not govern its row can still flag it, or govern it in the trust test."""
    ratings = {effect["id"]: [effect.get("ratings"), effect.get("agreed")] for effect in document.get("effects", ())}
    rows = (row for row in document["failure_modes"] if len(row.get("effect_ids", ())) > 1)
    return {row["id"]: [ratings[id] for id in row["effect_ids"]] for row in rows}


@lru_cache(maxsize=16)
def _current(project_id: UUID, version: UUID) -> Current:
    return read_now(Project._base_manager.get(pk=project_id))


def _document(project: Project, tally: Tally) -> Document:
    structure = Structure.of(project)
    rows, effects = rated_entries(project, structure, tally)
    document: Any = {
        "format": FORMAT,
        "version": VERSION,
        "title": project.title,
        "description": project.description,
        "kind": project.kind,
        "anonymous": project.anonymous,
        "scale": project.scale_document,
        "criteria_known": None if project.criteria_known else False,
        "factor_weights": _factor_weights(project),
        "weights_from": project.weights_from or None,
        "mamdani_rules": project.mamdani_rules,
        "matrix_zones": project.matrix_zones,
        "method": project.method or None,
        **structure_keys(structure),
        "members": tally.revealed.members(),
        "effects": effects or None,
        "failure_modes": rows,
    }
    return {key: value for key, value in document.items() if value is not None}


def _factor_weights(project: Project) -> dict[str, float] | None:
    # PostgreSQL hands JSON back in its own order, and 1e20 as an integer that is too long to write.
    weights = project.factor_weights
    return {code: float(weights[code]) for code in project.scale.codes} if weights else None
