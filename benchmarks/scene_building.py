"""`python -m benchmarks.scene_building ROWS FOLDER`: a structured study in a project that has one of everything."""

from . import scratch  # noqa: F401, I001

import json
import shutil
import sys
from pathlib import Path

from django.conf import settings
from django.db import connection

from tests.every_route import subjects
from tests.every_route.walking import make_walk

from .scenes import DATABASE, FACTS, MEMBERS
from .studies import structured_study

ACROSS_PROJECTS = ("workspace:home", "workspace:tasks", "workspace:search")


def build(rows: int, folder: Path) -> None:
    connection.cursor().execute("PRAGMA synchronous=OFF")
    subjects.ROWS_FURNISHED = 3
    study = structured_study(rows, MEMBERS)
    del study["members"]
    walk = make_walk(rows=rows, members=MEMBERS, **study)
    client = walk.client("facilitator")
    facts = {
        "project": str(walk.cast.project.pk),
        "routes": walk.pages_for("facilitator") | {name: walk.urls[name] for name in ACROSS_PROJECTS},
        "session": client.cookies[settings.SESSION_COOKIE_NAME].value,
        "authorization": client.defaults["HTTP_AUTHORIZATION"],
        "secret_key": settings.SECRET_KEY,
    }
    connection.close()
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(connection.settings_dict["NAME"], folder / DATABASE)
    (folder / FACTS).write_text(json.dumps(facts))


if __name__ == "__main__":
    build(int(sys.argv[1]), Path(sys.argv[2]))
