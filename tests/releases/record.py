"""Stores what a new release promises: `python -m tests.releases.record VERSION`."""

from benchmarks import scratch  # noqa: F401, I001

import gzip
import json
import sys
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import override_settings

from apps.accounts.tokens import create_token
from apps.actions.services import add_action, rerate
from apps.engine.scales import PRESETS
from apps.exchange.exports import export_study, export_xlsx
from apps.exchange.revisions import create_revision
from apps.projects.saved_scales import save_scale
from apps.rankings.runs import latest_runs, reveal_and_rank
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from tests.api.clients import Api
from tests.releases.audited import AUDITED_ROUTES, make_audited_project, make_imported_project
from tests.helpers import example, finish_runs, make_cast, rate
from tests.releases.interface import interface

# They hold what is on its way, or is made again.
MAY_BE_EMPTY = {"accounts.AccountInvitation", "exchange.Upload", "exchange.Workbook", "rankings.DrawnChart"}


def make_project():
    """Two revealed rounds and a blind one, on the project's own scale, with one of most things."""
    scale = PRESETS["1-10"].to_object() | {"name": "Workshop scale"}
    cast = make_cast(example("cnc-hydraulics") | {"scale": scale})
    facilitator, row = cast.facilitator, cast.project.failure_modes.get(key="H1")
    open_round(facilitator, ["H1", "H2"])
    rate(cast.guest, {"H1": (9, 4, None), "H2": (6, 6, 6)})
    agree(facilitator, [Agreement("H3", "S", "6", "停机 and نشتی")])
    add_action(facilitator, row, title="Monitor vibration", owner=cast.rater, status="done")
    rerate(facilitator, row, {"D": 2})
    reveal_and_rank(facilitator, 2)
    finish_runs()
    create_revision(facilitator, "First review")
    save_scale(facilitator.user, scale)
    open_round(facilitator, ["H4"])
    rate(cast.rater, {"H4": (10, 10, 10)})
    return cast


def scores_of(project):
    runs = latest_runs(project)
    return {key: {row["id"]: row["score"] for row in run.result["ranking"]} for key, run in runs.items()}


@override_settings(ALLOWED_HOSTS=["testserver"])
def answers_of(user, audited, imported):
    """By path. A later release must give at least these."""
    paths = [f"projects/{audited.pk}/{route}/" for route in AUDITED_ROUTES] + [f"projects/{imported.pk}/original/"]
    api = Api(user)
    return {path: api.get(path) for path in paths}


def require_every_table():
    ours = [model for model in apps.get_models() if model.__module__.startswith("apps.")]
    if empty := {model._meta.label for model in ours if not model._base_manager.exists()} - MAY_BE_EMPTY:
        sys.exit(f"The samples store nothing in {', '.join(sorted(empty))}. Add that to them first.")


def record(folder):
    cast = make_project()
    user = cast.facilitator.user
    audited, imported = make_audited_project(), make_imported_project(user)
    expected = {
        "project": str(cast.project.pk),
        "token": create_token(user, "Opens the samples alone"),
        "scores": scores_of(cast.project),
        "audited_scores": scores_of(audited),
        "answers": answers_of(user, audited, imported),
    }
    require_every_table()
    folder.mkdir()
    (folder / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")
    (folder / "interface.txt").write_text("\n".join(interface()) + "\n")
    (folder / "study.json").write_bytes(export_study(cast.project))
    (folder / "workbook.xlsx").write_bytes(export_xlsx(cast.project))
    (folder / "audited.study.json").write_bytes(export_study(audited))
    (folder / "audited.workbook.xlsx").write_bytes(export_xlsx(audited))
    call_command("backup", str(folder / "backup.zip"))
    connection.close()
    (folder / "database.sqlite3.gz").write_bytes(
        gzip.compress(settings.DATA_DIR.joinpath("riskroom.sqlite3").read_bytes())
    )


if __name__ == "__main__":
    record(Path(__file__).parent / sys.argv[1])
