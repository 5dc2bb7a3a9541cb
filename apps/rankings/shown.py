"""A stored run as it is shown: its own numbers, under the names that the rows have now."""

import hashlib
from collections import ChainMap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, cast

import orjson

from apps.engine.results import NamedRow, Result
from apps.engine.row_names import distinct_titles
from apps.engine.stability import Stability
from apps.engine.study import Effect, FailureMode, Study, group_values
from apps.engine.study.columns import COLUMNS
from apps.engine.study.severity import severity_dissent
from apps.engine.study.sharing import amended
from apps.engine.study.titles import row_titles
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.rankings.reading import study_of
from apps.ratings.study import current_study

TEXT_FIELDS = [column.attribute for column in COLUMNS.values()]
_texts = attrgetter(*TEXT_FIELDS)
Named = TypeVar("Named", bound=NamedRow)


class Entry(NamedTuple):
    """What is said of a row wherever it is listed."""

    row: FailureMode
    title: str  # its name, with its item if that tells it from another
    high: bool
    dissent: bool
    deleted: bool


@dataclass(frozen=True, eq=False)
class Listing:
    study: Study
    deleted: frozenset[str] = frozenset()

    @cached_property
    def entries(self) -> dict[str, Entry]:
        study = self.study
        titles = row_titles(study)
        entries = {}
        for row, high, dissent in zip(study.failure_modes, _are_severe(study), severity_dissent(study), strict=True):
            entries[row.id] = Entry(row, titles.get(row.id, row.name), high, bool(dissent), row.id in self.deleted)
        return entries

    @cached_property
    def effects(self) -> dict[str, Effect]:
        return {effect.id: effect for effect in self.study.effects}

    @cached_property
    def titles(self) -> dict[str, str]:
        """For charts and sentences."""
        return distinct_titles(self.study)

    @cached_property
    def digest(self) -> str:
        """Changes whenever a shown result does."""
        names = [[row.id, row.name, row.id in self.deleted] for row in self.study.failure_modes]
        return hashlib.sha256(orjson.dumps(names)).hexdigest()[:16]

    def result(self, stored: Mapping[str, Any]) -> Result:
        ranking = [
            named(row, self.entries) | {"severity_dissent": self.entries[row["id"]].dissent}
            for row in stored["ranking"]
        ]
        return cast(Result, {**stored, "ranking": ranking})


def listing_of(run: Run, project: Project) -> Listing:
    """Shared between requests, so never change it."""
    return _listing(study_of(run), current_study(project))


def current_listing(project: Project) -> Listing:
    study = current_study(project)
    return _listing(study, study)


def entries_of(runs: Iterable[Run], project: Project) -> Mapping[str, Entry]:
    """For the rows of several runs. The newest run that has a row speaks for it."""
    newest_first = sorted(runs, key=lambda run: run.created_at, reverse=True)
    listings = dict.fromkeys(listing_of(run, project) for run in newest_first)
    return ChainMap(*(listing.entries for listing in listings))


def shown_result(run: Run, project: Project) -> Result:
    return listing_of(run, project).result(run.result)


def shown_stability(run: Run, project: Project) -> Stability:
    entries = listing_of(run, project).entries
    methods = {}
    for key, stored in run.result["methods"].items():
        findings = methods[key] = dict(stored)
        for part in {"rows", "settle"} & stored.keys():
            findings[part] = [named(row, entries) for row in stored[part]]
        pairs = [{side: named(row, entries) for side, row in pair.items()} for pair in stored["dominance"]["pairs"]]
        findings["dominance"] = stored["dominance"] | {"pairs": pairs}
    return cast(Stability, run.result | {"methods": methods})


def named(row: Named, entries: Mapping[str, Entry]) -> Named:
    """A copy of a document's row."""
    entry = entries[row["id"]]
    mark = {"deleted": True} if entry.deleted else {}
    return cast(Named, {**row, "name": entry.row.name, **mark})


@lru_cache(maxsize=8)
def _listing(frozen: Study, current: Study) -> Listing:
    if frozen is current:
        return Listing(current)
    rows = {row.id: row for row in current.failure_modes}
    effects = {effect.id: effect for effect in current.effects}
    study = replace(
        frozen,
        failure_modes=tuple(_reworded(row, rows.get(row.id, row)) for row in frozen.failure_modes),
        effects=tuple(amended(effect, name=effects.get(effect.id, effect).name) for effect in frozen.effects),
    )
    return Listing(study, frozenset(row.id for row in frozen.failure_modes if row.id not in rows))


def _reworded(row: FailureMode, now: FailureMode) -> FailureMode:
    texts = _texts(now)
    return row if texts == _texts(row) else amended(row, **dict(zip(TEXT_FIELDS, texts, strict=True)))


def _are_severe(study: Study) -> list[bool]:
    column = study.scale.severity_index
    if column is None:
        return [False] * len(study.failure_modes)
    return [study.scale.is_high_severity(value) for value in group_values(study)[:, column].tolist()]
