import json
import os
import stat
from base64 import b64encode
from io import StringIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from apps.accounts.models import User
from apps.accounts.tokens import create_token
from apps.exchange.approval.stamps import stamp_of
from apps.exchange.models import Upload, Workbook
from apps.projects.models import Project
from apps.rankings.runs import start_run
from fmea_site.backups import writing
from fmea_site.database import is_migrated, migrate
from tests.exchange.approval.test_approving import approve
from tests.helpers import example, finish_runs, make_cast

RATINGS = "tables/ratings.rating.jsonl"
UPLOADS = "tables/exchange.upload.jsonl"
EVERY_BYTE = bytes(range(256))


def command(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


def everything():
    models = apps.get_models(include_auto_created=True)
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in models}


@pytest.fixture
def backup(transactional_db, tmp_path):
    cast = make_cast(example("car-lamp") | {"title": "车灯 چراغ \u2028"})
    create_token(cast.outsider, "Stamped when it is saved")
    cast.outsider.uploads.create(filename="line.xlsx", data=EVERY_BYTE)
    approve(cast)
    start_run(cast.facilitator, "dlowg")
    finish_runs()
    assert "4 accounts, 1 project" in command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def edited(backup, name, edit):
    """A copy with one file changed, or left out if `edit` gives None."""
    copy = backup.with_name("edited.zip")
    with ZipFile(backup) as source, ZipFile(copy, "w") as target:
        for each in source.namelist():
            if (content := edit(source.read(each)) if each == name else source.read(each)) is not None:
                target.writestr(each, content)
    return copy


def with_manifest(backup, **fields):
    return edited(backup, "manifest.json", lambda text: json.dumps(json.loads(text) | fields))


def with_bytes(backup, edit):
    copy = backup.with_name("edited.zip")
    copy.write_bytes(edit(backup.read_bytes()))
    return copy


def test_a_restore_brings_back_every_value_but_only_when_told_to_overwrite(backup):
    before = everything()
    Project.objects.all().delete()
    User.objects.create_user("later")

    with pytest.raises(CommandError, match="Add --overwrite"):
        command("restore", backup)
    assert not Project.objects.exists()
    command("restore", backup, "--overwrite")

    assert everything() == before
    assert User.objects.create_user("next").pk > max(user["id"] for user in before["accounts.User"])
    assert stamp_of(Project.objects.get()).state == "approved"


def test_a_file_is_read_as_release_1_0_wrote_it(backup):
    now, then = (json.dumps(text).encode() for text in (b64encode(EVERY_BYTE).decode(), str(EVERY_BYTE)))
    older = edited(backup, UPLOADS, lambda text: text.replace(now, then))
    assert then in ZipFile(older).read(UPLOADS)

    command("restore", older, "--overwrite")

    assert bytes(Upload.objects.get().data) == EVERY_BYTE


def test_a_damaged_or_later_file_changes_nothing(backup):
    User.objects.create_user("later")
    before = everything()
    files = [
        ("damaged", lambda: with_bytes(backup, lambda data: b"")),
        ("damaged", lambda: with_bytes(backup, lambda data: data[: len(data) // 2])),
        ("damaged", lambda: with_bytes(backup, lambda data: data[:3000] + bytes(2000) + data[5000:])),
        ("damaged", lambda: edited(backup, RATINGS, lambda text: None)),
        ("lost or gained rows", lambda: edited(backup, RATINGS, lambda text: b"".join(text.splitlines(True)[:-1]))),
        ("damaged", lambda: edited(backup, "tables/projects.project.jsonl", lambda text: text.replace(b"-4", b"-5"))),
        ("damaged", lambda: with_manifest(backup, migrations=[], rows={})),
        ("later release", lambda: with_manifest(backup, version=2)),
        ("later release", lambda: with_manifest(backup, migrations=[["projects", "9999_future"]])),
        ("No such file", lambda: backup.with_name("missing.zip")),
    ]

    for complaint, make_file in files:
        with pytest.raises(CommandError, match=complaint):
            command("restore", make_file(), "--overwrite")
        assert everything() == before


def test_a_backup_of_older_tables_is_migrated_as_it_is_restored(backup):
    projects = list(Project.objects.values())
    try:
        command("migrate", "socialaccount", "0001")
        command("migrate", "actions", "zero")
        command("backup", backup, "--overwrite")
    finally:
        migrate()

    command("restore", backup, "--overwrite")

    assert "tables/actions.action.jsonl" not in ZipFile(backup).namelist()
    assert "actions_action" in connection.introspection.table_names()
    assert is_migrated()
    assert list(Project.objects.values()) == projects


def test_a_backup_is_of_one_moment(backup, monkeypatch):
    before, write_table = everything(), writing._write_table
    # It is left out, and built again when it is asked for.
    Workbook.objects.create(project=Project.objects.get(), data=EVERY_BYTE)

    def write_while_the_site_changes(*table):
        Project.objects.all().delete()
        return write_table(*table)

    monkeypatch.setattr(writing, "_write_table", write_while_the_site_changes)
    command("backup", backup, "--overwrite")
    command("restore", backup, "--overwrite")

    assert everything() == before


def test_a_backup_is_private_and_replaces_no_file_unasked(backup):
    assert os.name == "nt" or stat.S_IMODE(backup.stat().st_mode) == 0o600
    for target, complaint in [(backup, "exists"), (backup.parent, "not a file"), (backup / "below", "Cannot write")]:
        with pytest.raises(CommandError, match=complaint):
            command("backup", target)
    assert list(backup.parent.iterdir()) == [backup]
