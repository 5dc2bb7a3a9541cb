from datetime import timedelta

import pytest
from django.utils import timezone

from apps.engine.errors import InputError
from apps.rankings.models import Run
from apps.rankings.runs import start_run, start_stability
from apps.rankings.worker import calculation, jobs
from apps.rankings.worker.calculation import Outcome
from apps.rankings.worker.calculator import Closed, Crashed
from tests.helpers import example, make_cast


@pytest.fixture
def facilitator(db):
    return make_cast(example("car-lamp")).facilitator


@pytest.fixture
def run(facilitator):
    return start_run(facilitator, "dlowg")


@pytest.fixture
def clock(monkeypatch):
    """The worker's clock, which a test moves by adding to `clock.now`."""

    class Clock:
        now = 0.0

        def monotonic(self):
            return self.now

    monkeypatch.setattr(jobs, "time", Clock())
    return jobs.time


def stored(run):
    return Run.objects.get(pk=run.pk)


def expire_lease(run):
    Run.objects.filter(pk=run.pk).update(lease_until=timezone.now() - timedelta(seconds=1))


def raising(error):
    def fail(*arguments, **keywords):
        raise error

    return fail


def test_a_run_is_done_once_however_often_its_message_comes(run):
    def calculate_while_the_message_comes_again(job, report):
        jobs.execute(run.pk, raising(AssertionError("calculated twice")))
        return calculation.calculate(job, report)

    jobs.execute(run.pk, calculate_while_the_message_comes_again)
    jobs.execute(run.pk, raising(AssertionError("calculated again")))

    done = stored(run)
    assert (done.status, done.attempts, done.progress) == ("done", 1, 1)
    assert done.result["ranking"][0]["id"] == "M3"


def test_a_stability_run_keeps_its_options(facilitator):
    run = start_stability(facilitator, draws=10, top=2, seed=5)

    jobs.execute(run.pk)

    assert {"draws": 10, "top": 2, "seed": 5}.items() <= stored(run).result.items()


@pytest.mark.parametrize(
    ("error", "shown"),
    [(InputError("options", "Unfit."), "options: Unfit."), (MemoryError(), "The calculation failed: MemoryError")],
)
def test_a_failed_run_says_why(run, monkeypatch, error, shown):
    monkeypatch.setattr(calculation, "rank", raising(error))

    jobs.execute(run.pk)

    assert (stored(run).status, stored(run).error) == ("failed", shown)


def test_progress_is_written_twice_a_second_and_renews_the_lease(run, clock, django_assert_num_queries):
    def calculate(job, report):
        expire_lease(run)
        with django_assert_num_queries(4):
            for step in range(1, 129):
                clock.now += 1 / 64
                report(step / 256)
        jobs.recover_abandoned()
        assert (stored(run).status, stored(run).progress) == ("running", 0.5)
        return Outcome("{}")

    jobs.execute(run.pk, calculate)

    assert stored(run).status == "done"


def test_a_worker_that_lost_its_lease_cannot_write_over_its_successor(run):
    def successor(job, report):
        return Outcome('{"by": "successor"}')

    def sleeper(job, report):
        expire_lease(run)
        jobs.recover_abandoned()
        jobs.execute(run.pk, successor)
        return Outcome('{"by": "sleeper"}')

    jobs.execute(run.pk, sleeper)

    assert stored(run).result == {"by": "successor"}


def test_a_worker_that_lost_its_lease_cannot_end_the_run_of_a_successor_still_at_work(run):
    def sleeper(job, report):
        Run.objects.filter(pk=run.pk).update(attempts=2)
        return Outcome(error="Too late.")

    jobs.execute(run.pk, sleeper)

    assert stored(run).status == "running"


def test_a_run_whose_workers_keep_dying_is_given_up(run):
    statuses = []
    for _ in range(jobs.MAX_ATTEMPTS):
        with pytest.raises(SystemExit):
            jobs.execute(run.pk, raising(SystemExit))
        expire_lease(run)
        assert "interrupted" in jobs.waiting_notice(stored(run))
        jobs.recover_abandoned()
        statuses.append(stored(run).status)

    assert statuses == ["queued", "queued", "failed"]
    assert "died 3 times" in stored(run).error


@pytest.mark.parametrize(("end", "status"), [(Crashed, "failed"), (Closed, "queued")])
def test_crashes_count_against_a_run_but_orderly_stops_do_not(run, end, status):
    for _ in range(jobs.MAX_ATTEMPTS):
        jobs.execute(run.pk, raising(end))

    assert stored(run).status == status


def test_cancelling_stops_the_calculation_at_its_next_heartbeat(facilitator, run, clock):
    def calculate(job, report):
        jobs.cancel(facilitator, run)
        clock.now += 1
        report(0.5)
        pytest.fail("The calculation went on.")

    jobs.execute(run.pk, calculate)

    assert (stored(run).status, stored(run).error) == ("failed", "Cancelled by facilitator.")


def test_cancelling_leaves_a_finished_run_alone(facilitator, run):
    jobs.execute(run.pk)

    jobs.cancel(facilitator, run)

    assert (stored(run).status, stored(run).error) == ("done", "")
    assert stored(run).result


def test_a_run_past_the_time_limit_is_stopped(run, clock, settings):
    def calculate(job, report):
        clock.now += settings.RUN_TIME_LIMIT + 1
        report(0.0)

    jobs.execute(run.pk, calculate)

    assert "stopped at the time limit of 900 s" in stored(run).error


def test_only_an_unusual_wait_is_explained(run):
    run.created_at = timezone.now()
    assert jobs.waiting_notice(run) == ""

    run.created_at -= timedelta(seconds=10)
    assert "waiting for a worker" in jobs.waiting_notice(run)
