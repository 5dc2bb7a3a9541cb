"""Restoring a backup, in one transaction: it replaces everything, or nothing."""

import json
import lzma
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import BinaryField, Model

from apps.accounts.models import User
from apps.projects.models import Project
from fmea_site import database, environment
from fmea_site.backups import layout
from fmea_site.backups.layout import BackupError, Migration

# Not a number of rows, because one row may hold a whole study.
BATCH_BYTES = 1_000_000
# What reading a file raises when its bytes, its JSON or its values are not what a backup holds.
DAMAGE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, LookupError, TypeError, ValueError)


def restore_backup(path: Path, *, overwrite: bool = False) -> dict[str, int]:
    """Returns the number of rows by table."""
    with path.open("rb") as file, _refusing_damage(path), ZipFile(file) as archive:
        manifest = _read_manifest(archive)
        has_key = environment.SECRET_KEY_FILE in archive.namelist()
        key = _read_key(archive) if has_key else ""
        # SQLite can change its tables inside a transaction only if its checks were switched off before.
        with database.schema_lock(), connection.constraint_checks_disabled(), transaction.atomic():
            if not overwrite and _holds_data():
                raise BackupError(
                    f"The {database.describe()} already holds data. Add --overwrite to replace all of it."
                )
            _replace_tables(archive, manifest)
    if key:
        _keep_key(key)
    return manifest["rows"]


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (*DAMAGE, ValidationError, DataError, IntegrityError) as error:
        raise BackupError(f"{path} is damaged, or is not a Riskroom backup ({error}). Nothing was changed.") from error


def _read_manifest(archive: ZipFile) -> dict[str, Any]:
    manifest = json.loads(archive.read(layout.MANIFEST))
    if manifest["format"] != layout.FORMAT:
        raise ValueError("its manifest names another format")
    if manifest["version"] > layout.VERSION:
        raise BackupError(f"The backup was made by a later release, {manifest['release']}. Upgrade Riskroom first.")
    return manifest


def _read_key(archive: ZipFile) -> str:
    key = archive.read(environment.SECRET_KEY_FILE).decode()
    if len(key) < environment.MIN_SECRET_KEY_LENGTH:
        raise ValueError("its key is too short")
    return key


def _holds_data() -> bool:
    tables = connection.introspection.table_names()
    return any(model._meta.db_table in tables and model._base_manager.exists() for model in (User, Project))


def _replace_tables(archive: ZipFile, manifest: dict[str, Any]) -> None:
    migrations = [(app, name) for app, name in manifest["migrations"]]
    models = layout.models_after(migrations)
    if "accounts.user" not in models or set(models) != set(manifest["rows"]):
        raise ValueError("its tables do not match its migrations")
    _drop_tables()
    _migrate_to(migrations)
    _defer_checks()
    for label, model in models.items():
        if _load_table(archive, label, model) != manifest["rows"][label]:
            raise ValueError(f"the table {label} has lost or gained rows")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    _migrate_to(MigrationExecutor(connection).loader.graph.leaf_nodes())


def _drop_tables() -> None:
    """Only Riskroom's own, in case the database holds others."""
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    models = layout.models_after(recorder.applied_migrations()).values()
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for model in models:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(model._meta.db_table)}{cascade}")
    recorder.flush()


def _migrate_to(migrations: list[Migration]) -> None:
    executor = MigrationExecutor(connection)
    in_order = dict.fromkeys(step for target in migrations for step in executor.loader.graph.forwards_plan(target))
    steps = [executor.loader.graph.nodes[step] for step in in_order if step not in executor.loader.applied_migrations]
    executor.migrate(migrations, plan=[(step, False) for step in steps])


def _defer_checks() -> None:
    """A migration that adds a foreign key has it checked at once, which would refuse a table that is loaded early."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def _load_table(archive: ZipFile, label: str, model: type[Model]) -> int:
    """By plain SQL, because saving a model would stamp it with the present time."""
    quote, columns, count = connection.ops.quote_name, layout.columns_of(model), 0
    with archive.open(layout.table_file(label)) as lines, connection.cursor() as cursor:
        fields = [columns[name] for name in json.loads(next(lines, b""))]
        names, slots = ", ".join(quote(str(field.column)) for field in fields), ", ".join(["%s"] * len(fields))
        # A migration may have put rows of its own here, which the backup has too.
        cursor.execute(f"DELETE FROM {quote(model._meta.db_table)}")
        while batch := lines.readlines(BATCH_BYTES):
            rows = [_stored_values(fields, json.loads(line), cursor.db) for line in batch]
            cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({slots})", rows)
            count += len(rows)
    return count


def _stored_values(fields: list[Any], values: list[Any], target: Any) -> list[Any]:
    pairs = zip(fields, values, strict=True)
    return [field.get_db_prep_save(_python_value(field, value), target) for field, value in pairs]


def _python_value(field: Any, value: Any) -> Any:
    if isinstance(field, BinaryField) and str(value).startswith(("b'", 'b"')):
        # Release 1.0 wrote a file as Python prints it. Base64 has no quotes.
        return value[2:-1].encode("ascii").decode("unicode_escape").encode("latin-1")
    return field.to_python(value)


def _keep_key(key: str) -> None:
    with tempfile.NamedTemporaryFile("w", dir=settings.DATA_DIR, delete=False) as draft:
        draft.write(key)
    Path(draft.name).replace(settings.DATA_DIR / environment.SECRET_KEY_FILE)
