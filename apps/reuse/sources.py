"""What other projects can offer. Only those in which the person has a seat, by their account, are ever read."""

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
    for seat in seats.select_related("project").order_by("-project__changed_at"):
        for key, item, *texts in _rows(seat.project_id, seat.project.version):
            yield Source(seat.project, key, item, dict(zip(OFFERED, texts, strict=True)))


# Every few keystrokes ask again.
@lru_cache(maxsize=64)
def _rows(project_id: UUID, version: UUID) -> list[tuple[str, ...]]:
    columns = [COLUMNS[key].attribute for key in OFFERED]
    return list(FailureMode.objects.active().filter(project=project_id).values_list("key", "item", *columns))
