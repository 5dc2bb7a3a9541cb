"""Runs on PostgreSQL and Redis, while the worker, Redis or PostgreSQL fails."""

import signal
from contextlib import contextmanager

import pytest
import requests

from apps.engine.methods import METHODS
from apps.rankings.worker.dispatch import queue_of
from benchmarks.studies import varied_study
from tests.helpers import example
from tests.processes import is_healthy, wait_until
from tests.system.clients import Facilitator, unrated_study
from tests.system.services import query

pytestmark = pytest.mark.slow

# A few seconds of work: long enough to be caught in the middle.
STUDY, DRAWS = varied_study(100, 10), 200


@pytest.fixture(scope="module")
def facilitator(company_site):
    company_site.gunicorn(WEB_CONCURRENCY=1)
    return Facilitator(company_site)


@pytest.fixture
def worker(facilitator):
    worker = facilitator.site.worker()
    yield worker
    worker.end()


def attempts(site, run):
    return query(site, f"SELECT attempts FROM rankings_run WHERE id = '{run}'")[0][0]


def test_a_run_whose_worker_is_killed_is_finished_once_by_the_next(facilitator, worker):
    run = facilitator.start_stability(facilitator.create(STUDY), DRAWS)
    facilitator.under_way(run)

    worker.end()
    facilitator.run_when(run, lambda state: "interrupted" in state["notice"], "the run says that it waits")
    successor = facilitator.site.worker()
    finished = facilitator.finished(run)
    successor.end()

    assert finished["status"] == "done"
    assert finished["result"]["draws"] == DRAWS
    assert attempts(facilitator.site, run) == 2


def test_a_worker_that_is_told_to_stop_hands_its_run_back(facilitator, worker):
    run = facilitator.start_stability(facilitator.create(STUDY), 2000)
    facilitator.under_way(run)

    worker.send_signal(signal.SIGTERM)

    assert worker.wait(20) == 0
    assert "Traceback" not in worker.output
    assert facilitator.get(f"runs/{run}/")["status"] == "queued"
    assert attempts(facilitator.site, run) == 0
    facilitator.post(f"runs/{run}/cancel/")


@contextmanager
def stopped(redis):
    redis.stop()
    try:
        yield
    finally:
        redis.start()


@contextmanager
def frozen(redis):
    redis.freeze()
    try:
        yield
    finally:
        redis.thaw()


@pytest.mark.parametrize("outage", [stopped, frozen])
def test_rating_goes_on_without_redis_and_the_runs_finish_when_it_is_back(facilitator, worker, redis, outage):
    project = facilitator.create(unrated_study(1))
    (guest,) = facilitator.seat_guests(project, 1)

    with outage(redis):
        assert [guest.rate("FM1", factor, "7") for factor in "SOD"] == [200, 200, 200]
        runs = [run["id"] for run in facilitator.reveal(project)]
        facilitator.run_when(runs[-1], lambda state: "waiting" in state["notice"], "the run says that it waits")
        assert "waiting for a worker" in guest.get(f"{guest.pages}runs/progress/", params={"run": runs}).text
        assert guest.get(f"{guest.pages}results/", timeout=30).ok
        assert is_healthy(facilitator.site.url)

    assert [facilitator.finished(run)["status"] for run in runs] == ["done"] * len(METHODS)
    assert facilitator.get(f"projects/{project}/rankings/rpn/")["ranking"][0]["score"] == pytest.approx(343)


def test_runs_finish_after_redis_is_emptied(facilitator, redis):
    project = facilitator.create(example("car-lamp"))
    lost = facilitator.start(project)
    wait_until(lambda: redis.client.llen(queue_of("ranking")), "the message is in Redis")

    redis.client.flushall()
    worker = facilitator.site.worker()
    assert facilitator.finished(lost)["status"] == "done"

    redis.client.flushall()
    assert facilitator.finished(facilitator.start(project, "fwgm"))["status"] == "done"
    worker.end()


def test_web_and_worker_recover_when_postgresql_is_restarted_in_mid_run(facilitator, worker, postgresql):
    project = facilitator.create(STUDY)
    assert facilitator.finished(facilitator.start(project))["status"] == "done"
    interrupted = facilitator.start_stability(project, DRAWS)
    facilitator.under_way(interrupted)

    postgresql.stop()
    try:
        assert requests.get(f"{facilitator.site.url}/healthz").status_code == 503
        wait_until(lambda: "Runs must wait" in worker.output, "the worker has noticed")
    finally:
        postgresql.start()

    # Enough calls to reach every thread, each of which holds a dead connection.
    assert [facilitator.call("GET", "projects/").status_code for _ in range(12)] == [200] * 12
    assert facilitator.finished(facilitator.start(project, "dea"))["status"] == "done"
    assert facilitator.finished(interrupted)["status"] == "done"
