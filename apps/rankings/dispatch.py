from uuid import UUID

from apps.rankings.tasks import execute_run


def dispatch(run_id: UUID) -> None:
    execute_run.delay(str(run_id))
