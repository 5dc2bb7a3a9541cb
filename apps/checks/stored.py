"""Waivers into and out of the database."""

from collections.abc import Iterable

from apps.checks import models
from apps.engine.study.waivers import Waiver
from apps.projects.models import Project


def stored_waivers(project: Project) -> tuple[Waiver, ...]:
    return tuple(waiver.for_study() for waiver in project.waivers.all())


def store_waivers(project: Project, waivers: Iterable[Waiver]) -> None:
    models.Waiver.objects.bulk_create(models.Waiver(project=project, **vars(waiver)) for waiver in waivers)


def replace_waivers(project: Project, waivers: Iterable[Waiver]) -> None:
    project.waivers.all().delete()
    store_waivers(project, waivers)
