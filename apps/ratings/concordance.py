"""How far the team agrees, round by round."""

from functools import lru_cache
from typing import TypedDict
from uuid import UUID

from apps.engine.discussion.agreement import kendalls_w
from apps.engine.study import parse_study
from apps.projects.models import Project
from apps.ratings.models import AgreedRating
from apps.ratings.study import current_study, study_document


class Concordance(TypedDict):
    round: int
    kendalls_w: dict[str, float | None]


def concordance_by_round(project: Project) -> list[Concordance]:
    """Kendall's W of the ratings as they stood after each round."""
    rounds = project.rounds.filter(ballots__counted=True).distinct().values_list("number", flat=True)
    numbers = list(rounds)
    # The current study leaves out the votes that a decision has retired.
    has_decisions = AgreedRating.objects.of(project).exists()
    return [
        Concordance(
            round=number,
            kendalls_w=kendalls_w(current_study(project))
            if number == numbers[-1] and not has_decisions
            else _kendalls_w_after(project.pk, project.version, number),
        )
        for number in numbers
    ]


@lru_cache(maxsize=256)
def _kendalls_w_after(project_id: UUID, version: UUID, number: int) -> dict[str, float | None]:
    return kendalls_w(parse_study(study_document(Project.objects.get(pk=project_id), through_round=number)))
