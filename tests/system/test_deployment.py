"""The commands of docker-compose.yml, without Docker: gunicorn and two workers on PostgreSQL and Redis."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import yaml
from celery import Celery

from apps.engine.examples import PAPER_EXAMPLES
from apps.rankings.tasks import execute_run
from apps.rankings.worker.dispatch import queue_of
from tests.helpers import example
from tests.processes import ROOT, wait_until
from tests.system.clients import Browser, Facilitator
from tests.system.services import query

pytestmark = pytest.mark.slow

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def here(site, words):
    """A container's command, with this machine's programs, port and folder."""
    local = {"0.0.0.0:8000": f"127.0.0.1:{site.port}", ":8000/": f":{site.port}/", "/tmp/": f"{site.folder}/"}
    for theirs, ours in local.items():
        words = [word.replace(theirs, ours) for word in words]
    return [words[0] if words[0] == "sh" else str(Path(sys.executable).parent / words[0]), *words[1:]]


def passes_health_check(site, service):
    style, *words = SERVICES[service]["healthcheck"]["test"]
    command = here(site, ["sh", "-c", *words] if style == "CMD-SHELL" else words)
    return subprocess.run(command, capture_output=True).returncode == 0


@pytest.fixture(scope="module")
def facilitator(company_site):
    site = company_site
    assert not passes_health_check(site, "web")
    assert not passes_health_check(site, "worker")
    migration = site.start(here(site, SERVICES["migrate"]["command"]))
    assert migration.wait(120) == 0, migration.output
    workers = [site.start(here(site, SERVICES["worker"]["command"])) for _ in range(2)]
    site.web = site.start_web(here(site, SERVICES["web"]["command"]), WEB_CONCURRENCY=2)
    for worker in workers:
        worker.wait_until(lambda worker=worker: "ready" in worker.output, "the worker is ready")
    return Facilitator(site)


@pytest.mark.parametrize("slug", PAPER_EXAMPLES)
def test_each_example_gives_its_expected_rankings(facilitator, slug):
    project = facilitator.create(example(slug))

    for check in json.loads((ROOT / "tests" / "cases" / f"{slug}.expected.json").read_text())["checks"]:
        run = facilitator.start(project, check["method"], **check["options"])
        assert facilitator.finished(run)["status"] == "done"
        latest = facilitator.get(f"projects/{project}/rankings/{check['method']}/")
        scores = {row["id"]: row["score"] for row in latest["ranking"] if row["id"] in check["scores"]}
        assert latest["run"] == run
        assert scores == pytest.approx(check["scores"], abs=check["tolerance"]), check


def test_the_health_checks_pass(facilitator):
    assert passes_health_check(facilitator.site, "web")
    wait_until(lambda: passes_health_check(facilitator.site, "worker"), "the worker's check passes")


def test_gunicorn_prints_the_link_to_the_first_account(facilitator):
    link = facilitator.site.first_account_link(facilitator.site.web)

    assert Browser().create_account(link, "owner").headers["Location"] == "/"


def test_all_web_processes_share_one_count_of_failed_sign_ins(facilitator):
    def fail_to_sign_in(attempt):
        return (
            Browser().send_form(f"{facilitator.site.url}/accounts/login/", login="facilitator", password="wrong").text
        )

    with ThreadPoolExecutor(8) as pool:
        pages = list(pool.map(fail_to_sign_in, range(8)))

    assert 0 < sum("the password is wrong" in page for page in pages) <= 5
    assert "Too many attempts" in fail_to_sign_in(9)


def test_a_message_that_is_delivered_many_times_runs_once(facilitator, redis):
    project = facilitator.create(example("car-lamp"))
    run = facilitator.start_stability(project, draws=20)

    with Celery(broker=redis.url, set_as_current=False, fixups=[]) as sender:
        for kind in ["stability", "ranking"] * 5:
            sender.send_task(execute_run.name, [run], queue=queue_of(kind))
    finished = facilitator.finished(run)
    wait_until(lambda: not redis.client.exists(queue_of("stability"), queue_of("ranking")), "every message is taken")

    assert finished["status"] == "done"
    assert facilitator.get(f"runs/{run}/") == finished
    assert query(facilitator.site, f"SELECT attempts FROM rankings_run WHERE id = '{run}'") == [(1,)]
