"""Waivers into and out of the database."""

from collections.abc import Iterable
from dataclasses import fields

from apps.analysis import models
from apps.engine.study.waivers import Waiver
from apps.projects.models import Project

FIELDS = [field.name for field in fields(Waiver)]


def stored_waivers(project: Project) -> tuple[Waiver, ...]:
    return tuple(Waiver(**values) for values in project.waivers.values(*FIELDS))


def replace_waivers(project: Project, waivers: Iterable[Waiver]) -> None:
    project.waivers.all().delete()
    models.Waiver.objects.bulk_create(models.Waiver(project=project, **vars(waiver)) for waiver in waivers)
