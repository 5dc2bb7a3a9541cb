"""For the few queries that every phone in a room causes every second or two.

The ORM takes several times as long to write such a query as the database takes to answer it.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

Stored = TypeVar("Stored", bound=Model)


def select(model: type[Stored], condition: str, *parameters: Any) -> list[Stored]:
    """`condition` is the SQL after WHERE, and never holds a user's text."""
    return [record for (record,) in select_together((model,), condition, *parameters)]


def select_together(models: tuple[type[Model], ...], condition: str, *parameters: Any) -> list[list[Any]]:
    """A record of each model for each match. The condition also joins their tables."""
    start, conversions = _reading(models)
    with connection.cursor() as cursor:
        cursor.execute(f"{start} WHERE {condition}", parameters)
        rows = [list(row) for row in cursor.fetchall()]
    database = cursor.db
    matches = []
    for row in rows:
        for place, column, convert in conversions:
            row[place] = convert(row[place], column, database)
        values = iter(row)
        matches.append([_record(model, values, database.alias) for model in models])
    return matches


def upsert(model: type[Stored], records: Sequence[Stored], unique: Sequence[str], updated: Sequence[str]) -> None:
    """As `bulk_create(update_conflicts=True)`, for a model with plain values alone. The names are of columns."""
    if not records:
        return
    names = [field.attname for field in model._meta.fields if not field.primary_key]
    insert = f"INSERT INTO {model._meta.db_table} ({', '.join(names)}) VALUES ({', '.join(['%s'] * len(names))})"
    update = ", ".join(f"{name} = EXCLUDED.{name}" for name in updated)
    statement = f"{insert} ON CONFLICT ({', '.join(unique)}) DO UPDATE SET {update}"
    rows = [[getattr(record, name) for name in names] for record in records]
    with connection.cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(statement, rows[0])
        else:
            cursor.executemany(statement, rows)


def lock_clause(strength: str) -> str:
    """On SQLite, the transaction is the lock."""
    return f" FOR {strength}" if connection.features.has_select_for_update else ""


def _record(model: type[Model], values: Iterator[Any], alias: str) -> Model:
    """Given a value for every field, `from_db` needs no names."""
    return model.from_db(alias, (), list(islice(values, len(model._meta.concrete_fields))))


@cache
def _reading(models: tuple[type[Model], ...]) -> tuple[str, list[tuple[int, Any, Any]]]:
    fields: list[Any] = [field for model in models for field in model._meta.concrete_fields]
    columns = [field.cached_col for field in fields]
    conversions = [
        (place, column, convert)
        for place, column in enumerate(columns)
        for convert in [*connection.ops.get_db_converters(column), *column.get_db_converters(connection)]
    ]
    listed = ", ".join(f"{field.model._meta.db_table}.{connection.ops.quote_name(field.column)}" for field in fields)
    return f"SELECT {listed} FROM {', '.join(model._meta.db_table for model in models)}", conversions
