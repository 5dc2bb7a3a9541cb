"""A room that is rating while something else happens, on SQLite and on PostgreSQL."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from apps.engine.methods import METHODS
from tests.system.clients import Facilitator, ratings_in, unrated_study
from tests.system.room import ROWS, rating
from tests.system.services import query

pytestmark = pytest.mark.slow


def twice_at_once(action):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda _: action(), range(2)))


def test_every_acknowledged_rating_outlives_a_killed_server(site_on_either_database):
    site = site_on_either_database
    facilitator, server = Facilitator(site), site.serve()
    project = facilitator.create(unrated_study(ROWS))
    guests = facilitator.seat_guests(project, 30)

    with rating(guests) as (acknowledged, refusals):
        server.end()
    site.serve()

    assert guests[0].rate(f"FM{ROWS}", "D", "1") == 200
    facilitator.reveal(project)
    assert not refusals
    assert acknowledged.items() <= facilitator.ratings(project).items()


def test_a_double_click_on_reveal_that_races_the_room_has_one_outcome(site_on_either_database):
    site = site_on_either_database
    facilitator = Facilitator(site)
    site.serve()
    project = facilitator.create(unrated_study(ROWS))
    guests = facilitator.seat_guests(project, 6)

    with rating(guests) as (acknowledged, refusals):
        started = twice_at_once(lambda: facilitator.reveal(project))

    assert refusals == [409] * 6
    assert sorted(map(len, started)) == [0, len(METHODS)]
    assert facilitator.ratings(project) == acknowledged
    ((frozen_study,),) = query(site, "SELECT document_json FROM rankings_frozenstudy")
    assert ratings_in(json.loads(frozen_study)) == acknowledged
    assert len(set(twice_at_once(lambda: facilitator.start_stability(project, draws=2000)))) == 1
