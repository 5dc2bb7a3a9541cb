"""The disagreements that move a ranking most."""

from functools import lru_cache

import orjson

from apps.engine.discussion import Topic, discuss_first
from apps.engine.study import Study
from apps.projects.models import Project
from apps.rankings.runs import options_in_use
from apps.ratings.study import current_study


def cells_to_discuss(project: Project, method: str) -> list[Topic]:
    """Under the options of the method's last run, so that the ranks are those of the results page."""
    study = current_study(project)
    return _topics(study, method, orjson.dumps(options_in_use(project, study).get(method)))


# A whole room asks at once, and under DEA the answer is slow.
@lru_cache(maxsize=8)
def _topics(study: Study, method: str, options: bytes) -> list[Topic]:
    return discuss_first(study, method, orjson.loads(options))
