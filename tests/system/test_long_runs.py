"""Long runs on the embedded worker."""

import pytest

from benchmarks.studies import varied_study
from tests.helpers import example
from tests.system.clients import Facilitator

pytestmark = pytest.mark.slow

STUDY, FAR_TOO_MANY_DRAWS = varied_study(300, 10), 2000


def test_a_long_job_lets_rankings_pass_and_frees_its_lane_when_cancelled(site):
    facilitator = Facilitator(site)
    site.serve()
    long_job = facilitator.start_stability(facilitator.create(STUDY), FAR_TOO_MANY_DRAWS)
    facilitator.under_way(long_job)
    other_project = facilitator.create(example("car-lamp"))

    assert facilitator.finished(facilitator.start(other_project))["status"] == "done"
    next_job = facilitator.start_stability(other_project, draws=10)
    assert facilitator.get(f"runs/{long_job}/")["status"] == "running"

    facilitator.post(f"runs/{long_job}/cancel/")
    assert facilitator.finished(next_job)["status"] == "done"
    assert facilitator.finished(long_job)["error"] == "Cancelled by facilitator."


def test_a_run_is_stopped_at_the_time_limit(site):
    facilitator = Facilitator(site)
    site.serve(RISKROOM_RUN_TIME_LIMIT=2)

    stopped = facilitator.finished(facilitator.start_stability(facilitator.create(STUDY), FAR_TOO_MANY_DRAWS))

    assert stopped["status"] == "failed"
    assert "time limit of 2 s. Try fewer draws" in stopped["error"]


def test_a_run_outlives_a_killed_server(site):
    facilitator = Facilitator(site)
    server = site.serve(RISKROOM_RUN_LEASE=3)
    run = facilitator.start_stability(facilitator.create(varied_study(100, 10)), draws=200)
    facilitator.under_way(run)

    server.end()
    site.serve()

    assert facilitator.finished(run)["status"] == "done"
