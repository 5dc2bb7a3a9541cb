"""The sheet in parts, each with a digest. A page names the digests that it has, and gets the parts that differ.

The server remembers nothing about a page, so any of its processes can answer.
"""

import hashlib
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from threading import Lock
from typing import Any, TypedDict
from uuid import UUID

import orjson
from django.utils import timezone
from django.utils.translation import get_language

from apps.actions.study import Whole, current_whole
from apps.engine.phrases import figure
from apps.projects.models import Project
from apps.projects.remembering import redo
from apps.worksheet.grid_page import follow_up, records
from apps.worksheet.grid_page.columns import grid_columns
from apps.worksheet.grid_page.scores import Ranker, ranks
from apps.worksheet.outline import Node, outline

# Rows and effects are dealt into this many parts each, by their ids.
BUCKETS = 128
LOCKS = [Lock() for _lock in range(16)]


class Part(TypedDict):
    digest: str
    content: Any


class SheetParts(TypedDict):
    version: str
    parts: dict[str, Part]


class Branch(TypedDict):
    item: str
    function: str
    name: str
    step: str
    depth: int
    has_children: bool
    rows: int
    priority: str
    rpn: str
    unrated: int
    dissent: int


def changed_parts(project: Project, have: Mapping[str, Any]) -> SheetParts:
    ranker = Ranker.of(project)
    # After a change, every open page asks at once. One works the parts out, and the others wait for them.
    with LOCKS[project.pk.int % len(LOCKS)]:
        parts = _parts(project.pk, project.version, ranker, get_language(), timezone.localdate())
    changed = {name: part for name, part in parts.items() if have.get(name) != part["digest"]}
    return SheetParts(version=str(project.version), parts=changed)


@lru_cache(maxsize=4)
def _parts(project_id: UUID, version: UUID, ranker: Ranker, language: str, today: date) -> dict[str, Part]:
    """The language words the labels, and the day says which actions are overdue."""
    project = Project.objects.get(pk=project_id)
    whole = current_whole(project)
    study, actions = whole.study, whole.actions
    rows = _row_records(project, whole, language, today)
    places = ranks(project, ranker)
    columns = grid_columns(study, ranker.method, has_scores=bool(places), has_actions=bool(actions))
    contents = {
        # Plain values, since a change of them goes through Django's encoder.
        "columns": orjson.loads(orjson.dumps(columns)),
        "order": [row["id"] for row in rows],
        "ranks": [places.get(row["id"]) for row in rows],
        "outline": list(_branches(outline(project))),
        **_dealt("rows", rows),
        **_dealt("effects", records.effect_records(study)),
    }
    return {name: Part(digest=_digest(content), content=content) for name, content in contents.items()}


def _row_records(project: Project, whole: Whole, language: str, today: date) -> list[records.RowRecord]:
    study, document = whole.study, whole.document
    pks = dict(project.failure_modes.order_by().values_list("key", "pk"))
    effects = {effect["id"]: effect for effect in document.get("effects", ())}
    inputs = {
        row.id: (entry, [effects[id] for id in row.effect_ids], whole.actions.get(row.id), pks[row.id])
        for row, entry in zip(study.failure_modes, document["failure_modes"], strict=True)
    }

    def make(ids: list[str]) -> Iterator[records.RowRecord]:
        wanted = set(ids)
        part = study.with_rows([index for index, row in enumerate(study.failure_modes) if row.id in wanted])
        actions = follow_up.shown_actions(project, {id: whole.actions.get(id, []) for id in ids})
        reratings = follow_up.reratings_by_row(project, part, pks)
        for record in records.row_records(part):
            records.add_follow_up(record, actions[record["id"]], reratings.get(record["id"]))
            yield record

    premises = (study.scale, study.members, study.columns, today)
    return list(redo(project, (_row_records, language), inputs, premises, make).values())


def _dealt(kind: str, entries: Iterable[records.Record]) -> dict[str, list[records.Record]]:
    buckets: list[list[records.Record]] = [[] for _bucket in range(BUCKETS)]
    for entry in sorted(entries, key=lambda entry: entry["id"]):
        buckets[zlib.crc32(entry["id"].encode()) % BUCKETS].append(entry)
    return {f"{kind}.{number}": bucket for number, bucket in enumerate(buckets)}


def _digest(content: Any) -> str:
    return hashlib.blake2b(orjson.dumps(content), digest_size=8).hexdigest()


def _branches(nodes: Sequence[Node], depth: int = 0) -> Iterator[Branch]:
    for node in nodes:
        yield Branch(
            item=node.item,
            function=node.function,
            name=node.name,
            step=node.step,
            depth=depth,
            has_children=bool(node.children),
            rows=node.rows,
            priority=node.priority,
            rpn="" if node.rpn is None else figure(node.rpn),
            unrated=node.unrated,
            dissent=node.dissent,
        )
        yield from _branches(node.children, depth + 1)
