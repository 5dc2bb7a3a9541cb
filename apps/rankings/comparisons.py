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
from apps.engine.results import Comparison
from apps.engine.sentences import codes_of
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.rankings.naming import method_name
from apps.rankings.runs import is_stale, latest_runs
from apps.rankings.shown import entries_of, named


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
    uses = Counter((run.method, run.basis) for run in runs)
    labelled = {}
    for number, run in enumerate(runs, start=1):
        labelled[_label(run, number if uses[run.method, run.basis] > 1 else None)] = run
    return _compare(project, labelled, top)


def _label(run: Run, number: int | None) -> str:
    if run.basis == Run.Basis.VOTES:
        name = _("%s of the votes") % method_name(run.method)
        return f"{name} ({number})" if number else name
    return f"{method_name(run.method)} ({number})" if number else run.method


def _compare(project: Project, runs: dict[str, Run], top: Any) -> dict[str, Any]:
    entries = entries_of(runs.values(), project)
    comparison = _compared(tuple((label, run.pk) for label, run in runs.items()), top).copy()
    comparison["consensus"] = [named(row, entries) for row in comparison["consensus"]]
    comparison["partial"] = [named(row, entries) for row in comparison["partial"]]
    summary = summarise(comparison, {row["id"]: entries[row["id"]].title for row in comparison["consensus"]})
    return {
        **comparison,
        "summary": summary,
        "summary_codes": codes_of(summary),
        "runs": {label: str(run.pk) for label, run in runs.items()},
        "different_ratings": len({(run.frozen.fingerprint, run.basis) for run in runs.values()}) > 1,
        "stale": any(is_stale(run, project) for run in runs.values()),
    }


@lru_cache(maxsize=8)
def _compared(run_ids: tuple[tuple[str, UUID], ...], top: Any) -> Comparison:
    """Finished runs never change, so neither does this. It is shared between requests."""
    runs = Run.objects.in_bulk([pk for _label, pk in run_ids])
    return compare({label: runs[pk].result for label, pk in run_ids}, top)
