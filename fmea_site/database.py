"""Bringing the database up to date, safely when several processes start at once."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

# Any number will do, as long as every release uses the same one.
ADVISORY_LOCK = 0x5249534B
LOCK_PATIENCE_SECONDS = 3600


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    call_command("migrate", verbosity=0, skip_checks=True)


@contextmanager
def schema_lock() -> Iterator[None]:
    """One process at a time changes the tables. The lock goes with the process, should that die."""
    with _postgresql_lock() if connection.vendor == "postgresql" else _sqlite_lock():
        yield


def describe() -> str:
    """Where the data is, without the password."""
    config = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"SQLite file {config['NAME']}"
    return f"PostgreSQL database {config['NAME']} on {config['HOST'] or 'this machine'}"


def explain(error: Exception) -> str:
    reason = str(error).strip().partition("\n")[0]
    return f"Cannot use the {describe()}: {reason}\nDATABASE_URL names the database; without it, SQLite is used."


@contextmanager
def _postgresql_lock() -> Iterator[None]:
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
        yield


@contextmanager
def _sqlite_lock() -> Iterator[None]:
    # An empty database beside the real one is a file lock that works on every system.
    connection.ensure_connection()
    with closing(sqlite3.connect(f"{connection.settings_dict['NAME']}-lock", timeout=LOCK_PATIENCE_SECONDS)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        yield
