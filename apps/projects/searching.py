"""Searching stored rows. Python compares the texts, because no two databases agree on what case is."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from apps.engine.searching import mentions, search_words, searchable

Rows = TypeVar("Rows", bound=QuerySet[Any])


def with_words(rows: Rows, search: str, fields: Iterable[str]) -> Rows:
    """The rows in which every word of the search stands in one of these fields."""
    return _mentioning(rows, search_words(search), fields)


def with_phrase(rows: Rows, search: str, fields: Iterable[str]) -> Rows:
    """The rows in which the whole search stands in one of these fields."""
    return _mentioning(rows, [searchable(search)] if search else [], fields)


def _mentioning(rows: Rows, words: list[str], fields: Iterable[str]) -> Rows:
    if not words:
        return rows
    candidates = rows.order_by().values_list("pk", *fields)
    keys = [key for key, *texts in candidates if mentions(filter(None, texts), words)]
    if keys and isinstance(keys[0], int):
        # Written out, since a long history has more lines than SQLite takes parameters.
        return rows.filter(pk__in=RawSQL(",".join(map(str, keys)), ()))
    return rows.filter(pk__in=keys)
