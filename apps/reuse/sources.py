"""What other projects can offer. Only those in which the person has a seat, by their account, are ever read."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from apps.analysis.models import FailureMode
from apps.engine.study.columns import COLUMNS
from apps.projects.access import can_edit
from apps.projects.models import Member, Project

# What holds wherever the part or step is used. Ratings, classes and actions belong to their own project.
OFFERED = ("function", "name", "effect", "cause", "lower_item", "prevention_controls", "detection_controls")


@dataclass(frozen=True)
class Source:
    """A row of another project."""

    project: Project
    key: str
    item: str
    texts: dict[str, str]

    @property
    def token(self) -> str:
        return f"{self.project.pk}/{self.key}"


def can_reuse(member: Member) -> bool:
    return member.user_id is not None and can_edit(member)


def sources_for(member: Member) -> Iterator[Source]:
    """The rows of the member's other projects, the latest project first."""
    if member.user_id is None:
        return
    seats = Member.objects.present().filter(user=member.user_id).exclude(project=member.project_id)
    projects = [seat.project for seat in seats.select_related("project").order_by("-project__changed_at")]
    rows = _rows_by_project(frozenset((project.pk, project.version) for project in projects))
    for project in projects:
        for key, item, *texts in rows.get(project.pk, ()):
            yield Source(project, key, item, dict(zip(OFFERED, texts, strict=True)))


# Every few keystrokes ask again.
@lru_cache(maxsize=8)
def _rows_by_project(versions: frozenset[tuple[UUID, UUID]]) -> dict[UUID, list[list[str]]]:
    stored = FailureMode.objects.active().filter(project__in=[project for project, _version in versions])
    columns = [COLUMNS[key].attribute for key in OFFERED]
    rows = defaultdict(list)
    for project, *texts in stored.values_list("project", "key", "item", *columns):
        rows[project].append(texts)
    return dict(rows)
