"""A project as a study file: all that a ranking needs, and nothing that is still blind."""

import hashlib
from functools import lru_cache
from typing import Any, NamedTuple
from uuid import UUID

import orjson

from apps.analysis.document import effect_entries, row_entries, structure_keys
from apps.analysis.models import Structure
from apps.engine.study import FORMAT, VERSION, Study, parse_study
from apps.engine.study.documents import EffectDocument, RowDocument
from apps.engine.study.flat import flatten
from apps.projects.models import Project
from apps.ratings.cells import Cell
from apps.ratings.tally import Tally

Document = dict[str, Any]


class Current(NamedTuple):
    study: Study
    fingerprint: str
    tally: Tally


def study_document(project: Project, through_round: int | None = None) -> Document:
    return _document(project, Tally(project, through_round=through_round))


def current_study(project: Project) -> Study:
    """Shared between requests, so never change it."""
    return _current(project.pk, project.version).study


def current_tally(project: Project) -> Tally:
    """Shared likewise."""
    return _current(project.pk, project.version).tally


def current_fingerprint(project: Project) -> str:
    return _current(project.pk, project.version).fingerprint


def fingerprint(document: Document) -> str:
    """A digest of what a ranking depends on. Wording, the order of rows and members who said nothing are left out."""
    rows = {row["id"]: [row.get("ratings"), row.get("agreed")] for row in document["failure_modes"]}
    raters = {rater for ratings, _agreed in rows.values() for rater in ratings or ()}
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
    project = Project.objects.get(pk=project_id)
    tally = Tally(project)
    document = _document(project, tally)
    return Current(parse_study(document), fingerprint(document), tally)


def _document(project: Project, tally: Tally) -> Document:
    structure = Structure.of(project)
    # Rows first: an effect that a row names exists already, also if a change lands in between.
    rows = [_rated_row(entry, pk, tally) for pk, entry in row_entries(project, structure)]
    effects = [_rated_effect(entry, pk, tally) for pk, entry in effect_entries(project).items()]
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
    document = {key: value for key, value in document.items() if value is not None}
    return dict(flatten(document))


def _factor_weights(project: Project) -> dict[str, float] | None:
    # PostgreSQL hands JSON back in its own order, and 1e20 as an integer that is too long to write.
    weights = project.factor_weights
    return {code: float(weights[code]) for code in project.scale.codes} if weights else None


def _rated_row(entry: RowDocument, pk: int, tally: Tally) -> RowDocument:
    # The order in which votes were stored could tell who gave them, so it is never passed on.
    ratings: dict[str, dict[str, Any]] = {voice: {} for voice in tally.weights}
    agreed, rationale = {}, {}
    shared = tally.scale.severity if "effect_ids" in entry else None
    for factor in tally.scale.factors:
        if factor is shared:
            continue
        standing = tally[Cell(pk, None, factor.code)]
        for voice, term in standing.votes.items():
            ratings[voice][factor.code] = term
        if standing.decision:
            agreed[factor.code] = standing.decision.term
        if standing.decision and standing.decision.rationale:
            rationale[factor.code] = standing.decision.rationale
        if standing.is_challenged:
            entry["challenged"] = True
    given = {voice: terms for voice, terms in ratings.items() if terms}
    return _with(entry, ratings=given, agreed=agreed, rationale=rationale)


def _rated_effect(entry: EffectDocument, pk: int, tally: Tally) -> EffectDocument:
    if tally.scale.severity is None:
        return entry
    standing = tally[Cell(None, pk, tally.scale.severity.code)]
    decision = standing.decision
    return _with(
        entry,
        ratings={voice: standing.votes[voice] for voice in tally.weights if voice in standing.votes},
        agreed=decision and decision.term,
        rationale=decision and decision.rationale,
        challenged=standing.is_challenged,
    )


def _with(entry: Any, **parts: Any) -> Any:
    return entry | {key: value for key, value in parts.items() if value}
