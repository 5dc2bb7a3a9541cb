"""What an approval is about: all of the study file but the team. A key that the file gains is content by default.

A revision stores its key. A release that gives the same content another key must empty those, in a migration.
"""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from typing import Any
from uuid import UUID

import orjson

from apps.actions.study import current_whole
from apps.exchange.models import Revision
from apps.projects.models import Project
from apps.projects.remembering import remake, written_to_keep
from apps.ratings.study import Document

NOT_CONTENT = ("format", "version", "members", "anonymous", "method")
# The votes that count are put back as shares, without their voices.
VOTE_KEYS = ("ratings", "challenged")

Weights = tuple[tuple[str, float], ...]


def content_of(document: Document) -> Document:
    """Equal for two study files that say the same, whoever voted and whatever lies behind the decisions."""
    weights, first_rows = _weights(document), _first_rows(document)
    rows = [_row(row, weights, first_rows[row["id"]]) for row in document["failure_modes"]]
    effects = {effect["id"]: _effect(effect, weights) for effect in document.get("effects", ())}
    return _content(document, rows, effects)


def _content(document: Document, rows: list[Any], effects: dict[str, Any]) -> Document:
    priorities = _without({"importance": _importance(document), "comparisons": _comparisons(document)}, ())
    return _without(document | {"failure_modes": rows, "effects": effects, "priorities": priorities}, NOT_CONTENT)


def content_key(document: Document) -> str:
    return hashlib.sha256(_canonical(content_of(document))).hexdigest()


def current_key(project: Project) -> str:
    return _current_key(project.pk, project.version)


def revision_key(revision: Revision) -> str:
    return revision.content_key or _former_key(revision.pk, revision.created_at)


@lru_cache(maxsize=4096)
def _current_key(project_id: UUID, version: UUID) -> str:
    """`content_key`, for which only the rows and effects that have changed are written again."""
    project = Project._base_manager.get(pk=project_id)
    document = current_whole(project).document
    weights, first_rows = tuple(_weights(document).items()), _first_rows(document)
    rows = {row["id"]: (row, first_rows[row["id"]]) for row in document["failure_modes"]}
    effects = {effect["id"]: effect for effect in document.get("effects", ())}
    written_rows = list(remake(project, _written_rows, rows, weights).values())
    written_effects = remake(project, _written_effects, effects, weights)
    return hashlib.sha256(_canonical(_content(document, written_rows, written_effects))).hexdigest()


def _written_rows(rows: list[tuple[Document, str]], weights: Weights) -> list[orjson.Fragment]:
    by_voice = dict(weights)
    return [written_to_keep(_row(row, by_voice, first_row)) for row, first_row in rows]


def _written_effects(effects: list[Document], weights: Weights) -> list[orjson.Fragment]:
    by_voice = dict(weights)
    return [written_to_keep(_effect(effect, by_voice)) for effect in effects]


@lru_cache(maxsize=4096)
def _former_key(pk: int, created_at: datetime) -> str:
    return content_key(orjson.loads(Revision.objects.values_list("document_json", flat=True).get(pk=pk)))


def _importance(document: Document) -> dict[str, str]:
    """The members' ratings of the factors, which count by the members' weights."""
    members = (member for member in document.get("members", ()) if member.get("importance"))
    return _shares({member["id"]: _canonical(member["importance"]).decode() for member in members}, _weights(document))


def _comparisons(document: Document) -> list[list[Any]]:
    """The members' comparisons of the factors, by group, since they count by the size of that."""
    groups = defaultdict(list)
    for place, member in enumerate(document.get("members", ())):
        if member.get("comparisons"):
            groups[member.get("group", "").casefold() or place].append(member["comparisons"])
    return sorted((sorted(group, key=_canonical) for group in groups.values()), key=_canonical)


def _weights(document: Document) -> dict[str, float]:
    return {member["id"]: member.get("weight", 1) for member in document.get("members", ())}


def _first_rows(document: Document) -> dict[str, str]:
    """For each row, the first of its failure mode."""
    firsts: dict[str, str] = {}
    rows = document["failure_modes"]
    return {row["id"]: firsts.setdefault(row["mode"], row["id"]) if "mode" in row else row["id"] for row in rows}


def _row(row: Document, weights: Mapping[str, float], first_row: str) -> Document:
    decided = row.get("agreed", {})
    votes: dict[str, dict[str, str]] = defaultdict(dict)
    for voice, terms in row.get("ratings", {}).items():
        for factor in terms.keys() - decided.keys():
            votes[factor][voice] = terms[factor]
    said = {
        # Only which rows share a mode matters, not what it is called.
        "mode": first_row,
        "votes": {factor: _shares(terms, weights) for factor, terms in votes.items()},
        "actions": sorted((_without(action, ()) for action in row.get("actions", ())), key=_canonical),
    }
    return _without(row | said, VOTE_KEYS)


def _effect(effect: Document, weights: Mapping[str, float]) -> Document:
    votes = {} if "agreed" in effect else _shares(effect.get("ratings", {}), weights)
    return _without(effect | {"votes": votes}, VOTE_KEYS)


def _shares(votes: Mapping[str, str], weights: Mapping[str, float]) -> dict[str, str]:
    """Each term's share of the weight."""
    sums: dict[str, float] = defaultdict(float)
    for voice, term in votes.items():
        sums[term] += weights[voice]
    total = sum(sums.values())
    return {term: f"{weight / total:.9g}" for term, weight in sums.items()}


def _without(entry: Document, keys: tuple[str, ...]) -> Document:
    """An empty value is the same as none."""
    return {key: value for key, value in entry.items() if key not in keys and (value or value is False)}


def _canonical(value: Any) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)
