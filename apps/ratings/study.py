"""A project as a study file: all that a ranking needs, and nothing that is still blind."""

import hashlib
from collections import defaultdict
from functools import lru_cache
from typing import Any
from uuid import UUID

import orjson

from apps.analysis.models import FailureMode
from apps.engine.study import FORMAT, VERSION, Study, parse_study
from apps.projects.models import Project
from apps.ratings.models import AgreedRating
from apps.ratings.revealed import Revealed

Document = dict[str, Any]


def study_document(project: Project, through_round: int | None = None) -> Document:
    revealed = Revealed(project, through_round)
    members = revealed.members()
    document = {
        "format": FORMAT,
        "version": VERSION,
        "title": project.title,
        "description": project.description,
        "kind": project.kind,
        "anonymous": project.anonymous,
        "scale": project.scale_document,
        "factor_weights": _factor_weights(project),
        "mamdani_rules": project.mamdani_rules,
        "members": members,
        "failure_modes": _failure_modes(project, revealed, [member["id"] for member in members]),
    }
    return {key: value for key, value in document.items() if value is not None}


def current_study(project: Project) -> Study:
    """Shared between requests, so never change it."""
    return _current(project.pk, project.version)[0]


def current_fingerprint(project: Project) -> str:
    return _current(project.pk, project.version)[1]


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
    return hashlib.sha256(orjson.dumps(inputs, option=orjson.OPT_SORT_KEYS)).hexdigest()


@lru_cache(maxsize=16)
def _current(project_id: UUID, version: UUID) -> tuple[Study, str]:
    document = study_document(Project.objects.get(pk=project_id))
    return parse_study(document), fingerprint(document)


def _factor_weights(project: Project) -> dict[str, float] | None:
    # PostgreSQL hands JSON back in its own order, and 1e20 as an integer that is too long to write.
    weights = project.factor_weights
    return {code: float(weights[code]) for code in project.scale.codes} if weights else None


def _failure_modes(project: Project, revealed: Revealed, voices: list[str]) -> list[Document]:
    codes = project.scale.codes
    terms = revealed.terms()
    agreed: dict[int, dict[str, str]] = defaultdict(dict)
    rationales: dict[int, dict[str, str]] = defaultdict(dict)
    standing = AgreedRating.objects.standing(project).values_list("failure_mode", "factor", "term", "rationale")
    for row, factor, term, rationale in standing:
        agreed[row][factor], rationales[row][factor] = term, rationale

    # The order in which ratings were stored could tell who gave them, so it is never passed on.
    def in_scale_order(values: dict[str, str]) -> dict[str, str]:
        return {code: values[code] for code in codes if values.get(code)}

    entries = []
    for row, key, *texts in project.failure_modes.active().values_list("pk", "key", *FailureMode.TEXT_FIELDS):
        given = terms.get(row, {})
        entry = {
            "id": key,
            **dict(zip(FailureMode.TEXT_FIELDS, texts, strict=True)),
            "ratings": {voice: in_scale_order(given[voice]) for voice in voices if given.get(voice)},
            "agreed": in_scale_order(agreed[row]),
            "rationale": in_scale_order(rationales[row]),
        }
        entries.append({name: value for name, value in entry.items() if value})
    return entries
