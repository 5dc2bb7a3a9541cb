from contextvars import ContextVar

from celery import shared_task
from django.db import close_old_connections

from apps.rankings.worker import jobs
from apps.rankings.worker.calculator import Calculator

# Each lane of a worker is a thread with a calculator of its own.
lane_calculator: ContextVar[Calculator] = ContextVar("lane_calculator")


@shared_task
def execute_run(run_id: str) -> None:
    calculator = lane_calculator.get()
    with calculator.in_use:
        # As before a request: the database may have been restarted since the last run.
        close_old_connections()
        jobs.execute(run_id, calculator.calculate)
