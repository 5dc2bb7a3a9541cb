"""A backup is a zip file: a manifest, one JSON line for each row of each table, and the site's key.

The manifest names the migrations that the tables had. A later release builds its tables up to that point, loads the
rows, and migrates on from there.
"""

from collections.abc import Iterable

from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model

from apps.engine.phrases import counted

FORMAT = "riskroom-backup"
VERSION = 1
MANIFEST = "manifest.json"

Migration = tuple[str, str]


class BackupError(Exception):
    """A refusal, worded for the person at the command line."""


def table_file(label: str) -> str:
    return f"tables/{label}.jsonl"


def models_after(migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """The models as they were once these migrations had run, by label."""
    loader, wanted = MigrationLoader(None), sorted(migrations)
    if unknown := [f"{app}.{name}" for app, name in wanted if (app, name) not in loader.graph.nodes]:
        raise BackupError(f"The data comes from a later release (migration {unknown[0]}). Upgrade Riskroom first.")
    models = loader.project_state(wanted).apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if not model._meta.proxy}


def columns_of(model: type[Model]) -> dict[str, Field]:
    return {field.attname: field for field in model._meta.local_fields}


def summary(rows: dict[str, int]) -> str:
    accounts, projects = rows.get("accounts.user", 0), rows.get("projects.project", 0)
    return (
        f"{counted(accounts, 'account')}, {counted(projects, 'project')}, {counted(sum(rows.values()), 'row')} in all"
    )
