"""A project's findings. They rest on the revealed study alone, so nothing blind is in them."""

from datetime import date
from functools import lru_cache
from uuid import UUID

from django.utils import timezone

from apps.actions.study import current_whole
from apps.engine import study as engine
from apps.engine.checks import Findings, run_checks
from apps.engine.checks.base import Finding
from apps.projects.models import Member, Project
from apps.ratings.study import current_study


def can_see_findings(member: Member) -> bool:
    return not member.is_guest


def are_due(project: Project) -> bool:
    """Pages volunteer findings only once something is rated. Before that, every row would have some."""
    study = current_study(project)
    return bool((study.ratings != engine.GAP).any() or (study.agreed != engine.GAP).any())


def findings_of(project: Project) -> Findings:
    """Shared between requests, so never change it."""
    return _findings(project.pk, project.version, timezone.localdate())


def open_findings(project: Project) -> list[Finding]:
    return findings_of(project).open


def open_finding_count(project: Project) -> int:
    return len(open_findings(project))


# Those of a large project take 20 MB.
@lru_cache(maxsize=4)
def _findings(project_id: UUID, version: UUID, today: date) -> Findings:
    return run_checks(current_whole(Project.objects.get(pk=project_id)).study, today)
