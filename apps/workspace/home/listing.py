"""The lines of the home page's table."""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Count

from apps.analysis.models import FailureMode, Structure
from apps.projects.models import Member, Project
from apps.workspace.home.figures import Figures, figures_of, kept_figures

# Small projects are counted with the page, up to these. The rest load after it.
ROWS_COUNTED_AT_ONCE = 200
PROJECTS_COUNTED_AT_ONCE = 3


@dataclass
class Entry:
    seat: Member
    number: str
    rows: int
    figures: Figures | None = None

    @property
    def project(self) -> Project:
        return self.seat.project


def numbers_of(projects: Sequence[Project]) -> dict[UUID, str]:
    """From the header of each one's form."""
    headers = Structure.objects.filter(project__in=projects).values_list("project", "header")
    return {project: dict(header).get("number", "") for project, header in headers}


def entries_for(seats: Sequence[Member]) -> list[Entry]:
    projects = [seat.project for seat in seats]
    rows = FailureMode.objects.active().filter(project__in=projects).order_by()
    sizes = dict(rows.values_list("project").annotate(Count("pk")))
    numbers = numbers_of(projects)
    return [Entry(seat, numbers.get(seat.project_id, ""), sizes.get(seat.project_id, 0)) for seat in seats]


def add_quick_figures(entries: Sequence[Entry]) -> None:
    """Gives each entry its figures, if they are kept or quickly counted."""
    kept = kept_figures([entry.project for entry in entries])
    rows_left, projects_left = ROWS_COUNTED_AT_ONCE, PROJECTS_COUNTED_AT_ONCE
    for entry in entries:
        entry.figures = kept.get(entry.project.pk)
        if entry.figures is None and projects_left and entry.rows <= rows_left:
            entry.figures = figures_of(entry.project)
            rows_left -= entry.rows
            projects_left -= 1
