"""A project's findings. They rest on the revealed study alone, so nothing blind is in them."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import lru_cache
from uuid import UUID

from django.utils import timezone

from apps.actions.models import Action
from apps.actions.study import rerated_study
from apps.checks.stored import stored_waivers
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


@lru_cache(maxsize=16)
def _findings(project_id: UUID, version: UUID, today: date) -> Findings:
    return run_checks(_whole_study(Project.objects.get(pk=project_id)), today)


def _whole_study(project: Project) -> engine.Study:
    """What the checks read of `full_study_document`, without counting the votes again."""
    study, actions = rerated_study(project), defaultdict(list)
    fields = ("failure_mode__key", "title", "owner__name", "outside_owner", "due", "status", "evidence")
    for key, title, member, outsider, due, status, evidence in Action.objects.of(project).values_list(*fields):
        actions[key].append(engine.Action(title, owner=member or outsider, due=due, status=status, evidence=evidence))
    rows = (replace(row, actions=tuple(actions[row.id])) if row.id in actions else row for row in study.failure_modes)
    return replace(study, failure_modes=tuple(rows), waivers=stored_waivers(project))
