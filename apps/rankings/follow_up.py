"""What has been done about the ranked rows."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Count, Q

from apps.engine.study import Study
from apps.engine.study.reasons import excused_ids
from apps.projects.models import Project
from apps.ratings.study import current_study

# Gives the study with its re-ratings. The actions lie a layer above, so the site puts their reader here as it starts.
rerated_study: Callable[[Project], Study] = current_study


@dataclass(frozen=True)
class FollowUp:
    study: Study
    actions: dict[str, int]  # by row id, for the rows that have any
    covered: set[str]  # the rows with an action that counts, or with a stated reason for none
    rerated: set[str]
    outdated: set[str]

    @classmethod
    def of(cls, project: Project) -> "FollowUp":
        study = rerated_study(project)
        rows = project.failure_modes.active().filter(actions__isnull=False).order_by().values_list("key")
        in_vain = Q(actions__status="dropped") | Q(actions__effectiveness="ineffective")
        counts = list(rows.annotate(Count("actions"), live=Count("actions", filter=~in_vain)))
        return cls(
            study,
            actions={key: count for key, count, _live in counts},
            covered={key for key, _count, live in counts if live} | excused_ids(study),
            rerated={row.id for row in study.failure_modes if row.after},
            outdated={row.id for row in study.failure_modes if row.outdated_after},
        )
