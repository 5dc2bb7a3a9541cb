"""What the upgrade from release 1.0 makes of a round that was open, and of a re-rating."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import requests

from tests.processes import Site

RELEASE = Path(__file__).parent / "1.0"
# As release 1.0 left an imported severity when round 3 was opened on its row, in which one member has voted 10.
SET_ASIDE = """
    INSERT INTO ratings_agreedrating
        (failure_mode_id, factor, term, rationale, recorded_at, set_aside_at, set_aside_for_id)
    SELECT row.id, 'O', '2', 'Field data', first.opened_at, open.opened_at, open.id
    FROM projects_failuremode row, ratings_round first, ratings_round open
    WHERE row.key = 'H4' AND first.number = 1 AND open.number = 3
"""


def test_a_decision_that_the_open_round_had_set_aside_stands_again_until_that_round_outvotes_it(tmp_path):
    expected = json.loads((RELEASE / "expected.json").read_text())
    database = tmp_path / "data/riskroom.sqlite3"
    database.parent.mkdir()
    database.write_bytes(gzip.decompress((RELEASE / "database.sqlite3.gz").read_bytes()))
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute(SET_ASIDE)
    with Site(tmp_path) as site, requests.Session() as client:
        site.serve()
        client.headers["Authorization"] = f"Bearer {expected['token']}"
        project = f"{site.url}/api/v1/projects/{expected['project']}"
        [standing] = client.get(f"{project}/agreed-ratings/?failure_mode=H4").json()["results"]
        assert (standing["term"], standing["rationale"]) == ("2", "Field data")
        # Round 2 changed H1's ratings after it had been rated again.
        assert client.get(f"{project}/reratings/H1/").json() == {"after": {"D": "2"}, "out_of_date": True}
        [change] = client.post(f"{project}/rounds/3/reveal/").json()["gave_way"]
        assert (change["failure_mode"], change["before"], change["after"]) == ("H4", "2", 10)
