"""Finding what the pages show of stored runs."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404

from apps.engine.ranking import on_basis
from apps.engine.study import Study
from apps.projects.models import Project
from apps.rankings.models import FrozenStudy, Run, RunQuerySet


@dataclass(frozen=True)
class RunStatus:
    """Where a series of runs stands: its latest result, and a newer run that is under way or has failed."""

    done: Run | None
    pending: list[Run]
    failed: Run | None

    @classmethod
    def of(cls, runs: RunQuerySet) -> "RunStatus":
        # Read in the order of a run's life, so that one which finishes meanwhile is not missed.
        pending = list(runs.unfinished().light())
        newest = runs.exclude(pk__in=[run.pk for run in pending]).light().first()
        if newest and newest.status == Run.Status.FAILED:
            return cls(runs.filter(status=Run.Status.DONE).light().first(), pending, None if pending else newest)
        return cls(newest if newest and newest.is_finished else None, pending, None)


def rankings_of(project: Project) -> RunQuerySet:
    return project.runs.filter(kind=Run.Kind.RANKING)


def finished_run(project: Project, run_id: UUID, kind: Run.Kind = Run.Kind.RANKING) -> Run:
    return get_object_or_404(project.runs.light(), pk=run_id, kind=kind, status=Run.Status.DONE)


def runs_by_id(project: Project, ids: list[str]) -> list[Run]:
    """In the order asked for, and without those that are not this project's."""
    try:
        found = {str(run.pk): run for run in project.runs.filter(pk__in=ids).light()}
    except ValidationError:
        return []
    return [found[id] for id in ids if id in found]


def study_of(run: Run) -> Study:
    """As the run read it. Shared between requests, so never change it."""
    return _frozen_study(run.project_id, run.frozen.digest, run.basis)


@lru_cache(maxsize=8)
def _frozen_study(project_id: UUID, digest: str, basis: str) -> Study:
    return on_basis(FrozenStudy.objects.get(project_id=project_id, digest=digest).study, basis)
