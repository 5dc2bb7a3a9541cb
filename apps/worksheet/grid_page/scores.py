"""The ranks beside the rows, by the project's method."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

import orjson

from apps.engine.errors import InputError
from apps.engine.ranking import check_options
from apps.engine.study import Study
from apps.projects.models import Project
from apps.rankings.naming import project_method
from apps.rankings.reading import rankings_of
from apps.rankings.scoring import ranks_by_id
from apps.ratings.study import current_fingerprint, current_study


@dataclass(frozen=True)
class Ranker:
    """The project's method, with the options of its latest run, so that the worksheet agrees with the results."""

    method: str
    options: bytes

    @classmethod
    def of(cls, project: Project) -> "Ranker":
        method = project_method(project)
        runs = rankings_of(project).of_record().filter(method=method)
        return cls(method, orjson.dumps(runs.values_list("options", flat=True).first()))


def ranks(project: Project, ranker: Ranker) -> dict[str, int]:
    """Kept while only texts change."""
    memory = _memory(project.pk, current_fingerprint(project), ranker)
    if not memory:
        memory.update(_ranks(current_study(project), ranker))
    return memory


@lru_cache(maxsize=16)
def _memory(project_id: UUID, fingerprint: str, ranker: Ranker) -> dict[str, int]:
    return {}


def _ranks(study: Study, ranker: Ranker) -> dict[str, int]:
    try:
        return ranks_by_id(study, ranker.method, check_options(study, ranker.method, orjson.loads(ranker.options)))
    except InputError:
        # The options no longer suit the study. The results page says why.
        return {}
