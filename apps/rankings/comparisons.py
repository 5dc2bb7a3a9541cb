"""Comparing stored results."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.engine.comparison import compare
from apps.engine.comparison.summary import summarise
from apps.engine.errors import InputError
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.rankings.naming import current_titles, method_name
from apps.rankings.runs import is_stale, latest_runs


def compare_latest(project: Project, top: Any = None) -> dict[str, Any]:
    """The engine's comparison of each method's latest result, with three further keys.

    `runs` gives each method's run id, `different_ratings` says whether the runs had different input, and `stale`
    whether the project has changed since any of them.
    """
    runs = latest_runs(project)
    if not runs:
        raise InputError("", _("No method has been run yet. Start a run, and compare when it is done."))
    return _compare(project, runs, top)


def compare_runs(project: Project, runs: Iterable[Run], top: Any = None) -> dict[str, Any]:
    """Like `compare_latest`. Several runs of one method are labelled "FWGM (1)", "FWGM (2)", in the order given."""
    runs = list(runs)
    if len(runs) < 2 or len(set(runs)) < len(runs):
        raise InputError("runs", _("Choose two different runs."))
    for run in runs:
        if (run.project_id, run.kind, run.status) != (project.pk, Run.Kind.RANKING, Run.Status.DONE):
            raise InputError("runs", _("Run %s is not a finished ranking of this project.") % run.pk)
    uses = Counter(run.method for run in runs)
    labelled = {
        run.method if uses[run.method] == 1 else f"{method_name(run.method)} ({number})": run
        for number, run in enumerate(runs, start=1)
    }
    return _compare(project, labelled, top)


def _compare(project: Project, runs: dict[str, Run], top: Any) -> dict[str, Any]:
    comparison = _compared(tuple((label, run.pk) for label, run in runs.items()), top)
    return comparison | {
        "summary": summarise(comparison, current_titles(project)),
        "runs": {label: str(run.pk) for label, run in runs.items()},
        "different_ratings": len({run.frozen.fingerprint for run in runs.values()}) > 1,
        "stale": any(is_stale(run, project) for run in runs.values()),
    }


@lru_cache(maxsize=8)
def _compared(run_ids: tuple[tuple[str, UUID], ...], top: Any) -> dict[str, Any]:
    """Finished runs never change, so neither does this. It is shared between requests."""
    runs = Run.objects.in_bulk([pk for _label, pk in run_ids])
    return compare({label: runs[pk].result for label, pk in run_ids}, top)
