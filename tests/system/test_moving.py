"""Backups between databases."""

import json
from zipfile import ZipFile

import pytest

from tests.helpers import example
from tests.processes import Site
from tests.system.clients import Facilitator, unrated_study
from tests.system.room import ROWS, rating

pytestmark = pytest.mark.slow


def tables_in(backup):
    """Parsed, because PostgreSQL reorders the keys of JSON values."""
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.startswith("tables/")]
        return {name: [json.loads(line) for line in archive.open(name)] for name in names}


def test_a_serving_site_moves_from_sqlite_to_postgresql_and_back(site, postgresql, tmp_path):
    facilitator, server = Facilitator(site), site.serve()
    ranked = facilitator.create(example("car-lamp") | {"title": "车灯 چراغ"})
    result = facilitator.finished(facilitator.start(ranked, "dlowg"))
    approvers = [{"username": "facilitator", "capacity": "Quality"}]
    [request] = facilitator.post(f"projects/{ranked}/submissions/", approvers=approvers)["requests"]
    facilitator.post(f"projects/{ranked}/approval-requests/{request['id']}/answer/", verdict="approved")
    live = facilitator.create(unrated_study(ROWS))
    guests = facilitator.seat_guests(live, 2)
    first, second, third, fourth = (tmp_path / f"{name}.zip" for name in ("first", "second", "third", "fourth"))

    with rating(guests) as (acknowledged, refusals):
        before_the_backup = dict(acknowledged)
        site.output_of("backup", first)
        server.end()
    assert not refusals

    with Site(tmp_path / "large", DATABASE_URL=postgresql.new_database()) as large:
        large.port, large.url = site.port, site.url
        large.output_of("restore", first)
        large.output_of("backup", second)
        large.serve()
        assert facilitator.get(f"runs/{result['id']}/") == result
        assert facilitator.get(f"projects/{ranked}/approval/")["state"] == "approved"
        # The guests keep their seats, and new rows get numbers that are free.
        assert guests[0].rate(f"FM{ROWS}", "D", "1") == 200
        with rating(facilitator.seat_guests(facilitator.create(unrated_study(ROWS)), 2)):
            large.output_of("backup", third)
            facilitator.reveal(live)
            assert before_the_backup.items() <= facilitator.ratings(live).items()
            large.processes[-1].end()
    assert tables_in(second) == tables_in(first)

    site.output_of("restore", third, "--overwrite")
    site.output_of("backup", fourth)
    assert tables_in(fourth) == tables_in(third)
