"""A project's figures. They are kept under its version and the day, so a kept one is never out of date."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, TypedDict
from uuid import UUID

from django.core.cache import cache
from django.utils import timezone

from apps.actions.models import Action
from apps.actions.priority import without_actions
from apps.checks.findings import are_due, open_finding_count
from apps.exchange.approval.stamps import State, stamp_of
from apps.projects.models import Project

KEPT_SECONDS = 24 * 3600
# A project that has changed within this time will likely change again.
QUIET = timedelta(minutes=10)
# Few, since the embedded worker shares its process with the pages.
COUNTED_AHEAD = 2


class Figures(TypedDict):
    # None while nothing is rated, since a 0 would read as "no risk".
    high_risks_without_action: int | None
    overdue_actions: int
    findings: int | None
    approval: State
    # The name and the id of the revision that `approval` speaks of.
    revision: str
    revision_id: int | None


def kept_figures(projects: Sequence[Project]) -> dict[UUID, Figures]:
    """Those that are known already, in one query."""
    kept = cache.get_many([_key(project) for project in projects])
    found = {}
    for project in projects:
        basis, figures = kept.get(_key(project), (None, None))
        if basis == _basis(project):
            found[project.pk] = figures
    return found


def figures_of(project: Project) -> Figures:
    return kept_figures([project]).get(project.pk) or _count_and_keep(project)


def count_ahead() -> None:
    """A chore, so that the first visit of the day finds its figures ready."""
    quiet = Project.objects.filter(archived_at=None, binned_at=None, changed_at__lt=timezone.now() - QUIET)
    projects = list(quiet.only("version").order_by("-changed_at"))
    kept = kept_figures(projects)
    due = [project.pk for project in projects if project.pk not in kept]
    for project in quiet.filter(pk__in=due[:COUNTED_AHEAD]):
        _count_and_keep(project)


def _count_and_keep(project: Project) -> Figures:
    # Taken first: what is counted across midnight must not pass for the new day's.
    basis = _basis(project)
    is_rated, stamp = are_due(project), stamp_of(project)
    figures = Figures(
        high_risks_without_action=len(without_actions(project)) if is_rated else None,
        overdue_actions=Action.objects.of(project).overdue().count(),
        findings=open_finding_count(project) if is_rated else None,
        approval=stamp.state,
        revision=stamp.revision.name if stamp.revision else "",
        revision_id=stamp.revision.pk if stamp.revision else None,
    )
    cache.set(_key(project), (basis, figures), KEPT_SECONDS)
    return figures


def _key(project: Project) -> str:
    return f"figures:{project.pk}"


def _basis(project: Project) -> tuple[Any, ...]:
    return project.version, timezone.localdate(), tuple(Figures.__annotations__)
