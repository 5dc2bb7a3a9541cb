"""Stores what a new release promises: `python -m tests.releases.record VERSION`."""

from benchmarks import scratch  # noqa: F401, I001

import gzip
import json
import sys
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from apps.accounts.tokens import create_token
from apps.actions.services import add_action, rerate
from apps.engine.scales import PRESETS
from apps.exchange.exports import export_study, export_xlsx
from apps.exchange.revisions import create_revision
from apps.projects.saved_scales import save_scale
from apps.rankings.runs import latest_runs, reveal_and_rank
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from tests.helpers import example, finish_runs, make_cast, rate
from tests.releases.interface import interface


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


def record(folder):
    folder.mkdir()
    cast = make_project()
    runs = latest_runs(cast.project)
    expected = {
        "project": str(cast.project.pk),
        "token": create_token(cast.facilitator.user, "Opens the sample alone"),
        "scores": {key: {row["id"]: row["score"] for row in run.result["ranking"]} for key, run in runs.items()},
    }
    (folder / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")
    (folder / "interface.txt").write_text("\n".join(interface()) + "\n")
    (folder / "study.json").write_bytes(export_study(cast.project))
    (folder / "workbook.xlsx").write_bytes(export_xlsx(cast.project))
    call_command("backup", str(folder / "backup.zip"))
    connection.close()
    (folder / "database.sqlite3.gz").write_bytes(
        gzip.compress(settings.DATA_DIR.joinpath("riskroom.sqlite3").read_bytes())
    )


if __name__ == "__main__":
    record(Path(__file__).parent / sys.argv[1])
