"""`parse_study` for a project's own study file, of which a change seldom touches more than a few rows.

In such a file the causes of one failure mode repeat its texts. So how a row reads depends on nothing but the set-up,
the row and its effects.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import orjson

from apps.engine.study import Study, parse_study
from apps.engine.study.own_columns import parse_choices
from apps.projects.models import Project
from apps.projects.remembering import remake

Document = dict[str, Any]
# A row's entry, and those of its effects.
Linked = tuple[Any, list[Any]]
# No row is read differently for these.
BESIDE_THE_ROWS = {"title", "description", "header", "outline", "classes", "method", "factor_weights", "weights_from"}


class Read(NamedTuple):
    """A row or an effect, with its lines of the study's arrays."""

    subject: Any
    ratings: bytes
    agreed: bytes


def reparse(project: Project, document: Document) -> Study:
    head = {key: value for key, value in document.items() if key not in ("effects", "failure_modes")}
    [frame] = remake(project, _read_frames, {"": orjson.dumps(head)}).values()
    set_up = orjson.dumps({key: value for key, value in head.items() if key not in BESIDE_THE_ROWS} | {"title": "-"})
    entries = {entry["id"]: entry for entry in document.get("effects", ())}
    linked = {row["id"]: (row, [entries[id] for id in row.get("effect_ids", ())]) for row in document["failure_modes"]}
    effects = list(remake(project, _read_effects, entries, set_up).values())
    rows = list(remake(project, _read_rows, linked, set_up).values())
    failure_modes = tuple(row.subject for row in rows)
    used_classes = [row.special_class for row in failure_modes if row.special_class]
    members, factors = len(frame.members), len(frame.scale.factors)
    return replace(
        frame,
        classes=parse_choices(list(dict.fromkeys([*frame.classes, *used_classes])), "classes"),
        effects=tuple(effect.subject for effect in effects),
        effect_ratings=_array((effect.ratings for effect in effects), len(effects), members),
        effect_agreed=_array((effect.agreed for effect in effects), len(effects)),
        failure_modes=failure_modes,
        ratings=_array((row.ratings for row in rows), len(rows), members, factors),
        agreed=_array((row.agreed for row in rows), len(rows), factors),
    )


def part_with(linked: Sequence[Linked]) -> Document:
    """These rows, and the effects that they name."""
    effects = {effect["id"]: effect for _row, own in linked for effect in own}
    return {"effects": list(effects.values()), "failure_modes": [row for row, _effects in linked]}


def _read_frames(heads: list[bytes]) -> list[Study]:
    return [parse_study(orjson.loads(head) | {"failure_modes": []}) for head in heads]


def _read_effects(entries: list[Any], set_up: bytes) -> Iterator[Read]:
    part = parse_study(orjson.loads(set_up) | {"effects": entries, "failure_modes": []})
    return _each(part.effects, part.effect_ratings, part.effect_agreed)


def _read_rows(linked: list[Linked], set_up: bytes) -> Iterator[Read]:
    part = parse_study(orjson.loads(set_up) | part_with(linked))
    return _each(part.failure_modes, part.ratings, part.agreed)


def _each(subjects: Sequence[Any], ratings: np.ndarray, agreed: np.ndarray) -> Iterator[Read]:
    for subject, votes, decisions in zip(subjects, ratings, agreed, strict=True):
        yield Read(subject, votes.tobytes(), decisions.tobytes())


def _array(lines: Iterable[bytes], *shape: int) -> np.ndarray:
    return np.frombuffer(b"".join(lines), dtype=np.int8).reshape(shape).copy()
