"""Searching all of a person's projects: their titles and numbers, and the texts of their rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.analysis.cells import OWN
from apps.analysis.models import FailureMode
from apps.engine.searching import mentions, search_words, searchable
from apps.engine.study.columns import COLUMNS
from apps.projects.models import Project
from apps.workspace.home.listing import numbers_of


class Hit(NamedTuple):
    """A row that was found, or else the project itself."""

    project: Project
    number: str
    row_pk: int | None = None
    failure_mode: str | None = None
    name: str | None = None


class Passage(NamedTuple):
    field: str
    label: str
    text: str


@dataclass(frozen=True)
class Result:
    project: Project
    number: str
    row: FailureMode | None
    # The row's texts that hold a word of the search, and then its cause, which tells it from its mode's other rows.
    passages: list[Passage]

    @property
    def url(self) -> str:
        if self.row is None:
            return reverse("workspace:overview", args=[self.project.pk])
        place = {"row": self.row.key, "field": self.passages[0].field if self.passages else "name"}
        return reverse("workspace:worksheet", args=[self.project.pk], query=place)


def find_hits(projects: Sequence[Project], search: str) -> list[Hit]:
    """The projects that hold every word in title or number, and then the rows that do."""
    words = search_words(search)
    if not words:
        return []
    numbers = numbers_of(projects)
    wholes = [Hit(project, numbers.get(project.pk, "")) for project in projects]
    hits = [whole for whole in wholes if mentions([whole.project.title, whole.number], words)]
    for project, number, *_row in wholes:
        rows = _searchable_rows(project.pk, project.version)
        hits += [Hit(project, number, *row) for row, text in rows if all(word in text for word in words)]
    return hits


def results_of(hits: Sequence[Hit], search: str) -> list[Result]:
    """For one page of hits."""
    words = search_words(search)
    rows = FailureMode.objects.in_bulk([hit.row_pk for hit in hits if hit.row_pk])
    results = []
    for hit in hits:
        row = rows.get(hit.row_pk)
        results.append(Result(hit.project, hit.number, row, _passages(row, words) if row else []))
    return results


def _passages(row: FailureMode, words: Sequence[str]) -> list[Passage]:
    passages = [Passage(column.key, _(column.label), column.of(row)) for column in COLUMNS.values()]
    passages += [Passage(OWN + name, name, str(value)) for name, value in row.own_fields.items()]
    matching = [passage for passage in passages if any(word in searchable(passage.text) for word in words)]
    causes = [passage for passage in passages if passage.field == "cause" and passage.text]
    return list(dict.fromkeys([*matching, *causes]))


@lru_cache(maxsize=64)
def _searchable_rows(project_id: UUID, version: UUID) -> list[tuple[tuple[int, str, str], str]]:
    """What a hit says of each row, and the row's texts as they are searched."""
    rows = FailureMode.objects.active().filter(project=project_id)
    stored = rows.values_list("pk", "key", "name", "own_fields", *FailureMode.TEXT_FIELDS)
    # Rows repeat most of their texts.
    folded = cache(searchable)
    found = []
    for pk, key, name, own, *texts in stored:
        filled = filter(None, [key, *texts, *map(str, own.values())])
        found.append(((pk, key, name), "\n".join(map(folded, filled))))
    return found
