"""Writing a backup, from one moment of a database that may be in use."""

import io
import json
import os
import sqlite3
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, connections, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from fmea_site import database, environment
from fmea_site.backups.layout import FORMAT, MANIFEST, VERSION, BackupError, columns_of, models_after, table_file

SNAPSHOT = "snapshot"
ROWS_IN_MEMORY = 50
# Large files that the site builds when they are asked for. Their tables go in empty.
MADE_AGAIN = {"exchange.workbook"}


def write_backup(path: Path) -> dict[str, int]:
    """Returns the number of rows by table. The file appears only when it is whole, and only its owner can read it."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        with database.schema_lock(), _snapshot(Path(folder)), draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                counts = _fill(archive)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return counts


def _fill(archive: ZipFile) -> dict[str, int]:
    migrations = sorted(MigrationRecorder(connections[SNAPSHOT]).applied_migrations())
    if not migrations:
        raise BackupError(f"The {database.describe()} holds no site. Check RISKROOM_DATA_DIR and DATABASE_URL.")
    counts = {label: _write_table(archive, label, model) for label, model in models_after(migrations).items()}
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "release": version("riskroom"),
        "created_at": timezone.now().isoformat(),
        "migrations": migrations,
        "rows": counts,
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    # Sessions, which hold guests' seats, are signed with the key. One from the environment is its owner's to keep.
    if not environment.text("RISKROOM_SECRET_KEY"):
        archive.writestr(environment.SECRET_KEY_FILE, settings.SECRET_KEY)
    return counts


def _write_table(archive: ZipFile, label: str, model: type[Model]) -> int:
    """The first line names the columns."""
    names, count = list(columns_of(model)), 0
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    with io.TextIOWrapper(archive.open(table_file(label), "w", force_zip64=True), "ascii", newline="\n") as file:
        file.write(encode(names) + "\n")
        rows = model._base_manager.using(SNAPSHOT).order_by("pk").values_list(*names)
        for row in () if label in MADE_AGAIN else rows.iterator(ROWS_IN_MEMORY):
            file.write(encode(row) + "\n")
            count += 1
    return count


def _as_text(value: Any) -> str:
    """Django's own encoder would cut times to milliseconds."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


@contextmanager
def _snapshot(scratch: Path) -> Iterator[None]:
    """Opens the connection SNAPSHOT, on which nothing changes."""
    frozen = connection.copy(SNAPSHOT)
    if frozen.vendor == "sqlite":
        # A copy, because reading the file itself for that long would keep every writer waiting.
        frozen.settings_dict["NAME"] = str(scratch / "copy.sqlite3")
        connection.ensure_connection()
        with closing(sqlite3.connect(frozen.settings_dict["NAME"])) as copy:
            connection.connection.backup(copy)
    connections[SNAPSHOT] = frozen
    try:
        with transaction.atomic(SNAPSHOT), frozen.cursor() as cursor:
            if frozen.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        frozen.close()
        del connections[SNAPSHOT]
