"""Large projects on a running `riskroom serve`. `python -m benchmarks.scenes --keep FOLDER` builds them for later."""

import argparse
import itertools
import json
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import requests

from tests.processes import ROOT, Site

SIZES, MEMBERS = (1000, 10_000), 10
DATABASE, FACTS = "riskroom.sqlite3", "facts.json"
CSRF_TOKEN = "b" * 32


class Scene(requests.Session):
    """The facilitator, with a session and a token."""

    def __init__(self, site: Site, facts: dict[str, Any]) -> None:
        super().__init__()
        self.site, self.routes = site, facts["routes"]
        self.pages, self.api = (f"{site.url}{start}/projects/{facts['project']}/" for start in ("", "/api/v1"))
        self.cookies.update({"sessionid": facts["session"], "csrftoken": CSRF_TOKEN})
        self.headers.update({"Authorization": facts["authorization"], "X-CSRFToken": CSRF_TOKEN})
        self.hooks["response"] = [lambda response, **_options: response.raise_for_status()]
        self._changes = itertools.count()

    def change(self) -> None:
        """Decides a rating anew, which outdates every figure, and has the charts drawn again."""
        number = next(self._changes)
        decision = {"failure_mode": "FM7", "factor": "O", "term": number % 9 + 1, "rationale": f"Change {number}"}
        self.patch(f"{self.api}agreed-ratings/", json={"ratings": [decision]})
        file = self.site.settings["RISKROOM_DATA_DIR"] / DATABASE
        with closing(sqlite3.connect(file, timeout=20)) as database, database:
            database.execute("DELETE FROM rankings_drawnchart")

    def peak_megabytes(self) -> float:
        """Of the server, without its child processes. Linux counts in kB."""
        status = Path(f"/proc/{self.site.processes[0].pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1000


def read_options(description: str | None, parser: argparse.ArgumentParser | None = None) -> argparse.Namespace:
    parser = parser or argparse.ArgumentParser()
    parser.description = description
    parser.add_argument("--rows", type=int, nargs="+", default=SIZES, help="(default: %(default)s)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="builds each project there, unless it is there")
    return parser.parse_args()


def built(rows: int, store: Path) -> Path:
    folder = store.resolve() / str(rows)
    if not (folder / FACTS).exists():
        subprocess.run([sys.executable, "-m", "benchmarks.scene_building", str(rows), folder], cwd=ROOT, check=True)
    return folder


@contextmanager
def served(rows: int, store: Path | None) -> Iterator[Scene]:
    """On a copy of the database."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = built(rows, store or Path(scratch))
        facts = json.loads((folder / FACTS).read_text())
        with Site(Path(scratch, "site"), RISKROOM_SECRET_KEY=facts["secret_key"]) as site:
            site.start_from(folder / DATABASE)
            site.serve()
            with Scene(site, facts) as scene:
                yield scene


if __name__ == "__main__":
    options = read_options(__doc__)
    if options.keep is None:
        sys.exit("Name a folder with --keep.")
    for size in options.rows:
        print(built(size, options.keep))
