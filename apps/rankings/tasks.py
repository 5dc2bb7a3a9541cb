from celery import shared_task

from apps.rankings import jobs


@shared_task
def execute_run(run_id: str) -> None:
    jobs.execute(run_id)
