"""Where the team disagrees, and which disagreements matter."""

from functools import lru_cache
from typing import TypedDict
from uuid import UUID

from apps.engine.agreement import kendalls_w
from apps.engine.discussion import Topic, discuss_first
from apps.engine.study import parse_study
from apps.projects.models import Project
from apps.ratings.study import current_study, study_document


class Concordance(TypedDict):
    round: int
    kendalls_w: dict[str, float | None]


def cells_to_discuss(project: Project, method: str) -> list[Topic]:
    """Under the options of the method's last finished run, so that the ranks are those of the results page."""
    last_options = project.runs.filter(method=method, status="done").values_list("options", flat=True).first() or {}
    if last_options.get("rules") == "custom" and project.mamdani_rules is None:
        del last_options["rules"]
    return discuss_first(current_study(project), method, last_options)


def concordance_by_round(project: Project) -> list[Concordance]:
    """Kendall's W of the ratings as they stood after each round."""
    rounds = project.rounds.filter(ballots__counted=True).distinct().values_list("number", flat=True)
    numbers = list(rounds)
    return [
        Concordance(
            round=number,
            kendalls_w=kendalls_w(current_study(project))
            if number == numbers[-1]
            else _kendalls_w_after(project.pk, project.version, number),
        )
        for number in numbers
    ]


@lru_cache(maxsize=256)
def _kendalls_w_after(project_id: UUID, version: UUID, number: int) -> dict[str, float | None]:
    return kendalls_w(parse_study(study_document(Project.objects.get(pk=project_id), through_round=number)))
