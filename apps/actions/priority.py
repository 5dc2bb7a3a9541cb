"""Which failure modes call for an action. It follows from the current ratings, so it needs no run."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.engine.checks.follow_up import rows_with_high_ap, rows_with_high_severity
from apps.engine.methods import METHODS, ap
from apps.engine.ranking import check_options
from apps.engine.ranks import top_size
from apps.engine.scales.model import HIGH_SEVERITY_SHARE
from apps.engine.study import FailureMode, Study, group_values
from apps.engine.study.placeholders import is_blank
from apps.engine.study.reasons import excused_ids
from apps.engine.study.severity import severity_dissent
from apps.projects.models import Project
from apps.rankings.scoring import ranks_by_id
from apps.ratings.study import current_study


@dataclass(frozen=True)
class Priority:
    row: FailureMode
    values: list[float]
    rpn_rank: int | None
    is_severe: bool
    has_high_ap: bool
    is_top: bool
    has_dissent: bool

    @property
    def states_a_reason(self) -> bool:
        return not is_blank(self.row.no_action_reason)


def high_priorities(study: Study) -> list[Priority]:
    """By RPN, the highest first. A severe failure mode counts even while its other factors are unrated."""
    ranks = ranks_by_id(study, "rpn", check_options(study, "rpn", {}))
    top, high_ap, severe = top_size(None, len(ranks)), rows_with_high_ap(study), rows_with_high_severity(study)
    dissent = severity_dissent(study).tolist()
    priorities = []
    for index, (row, values) in enumerate(zip(study.failure_modes, group_values(study).tolist(), strict=True)):
        rank = ranks.get(row.id)
        reasons = (index in severe, index in high_ap, rank is not None and rank <= top, dissent[index])
        if any(reasons):
            priorities.append(Priority(row, values, rank, *reasons))
    return sorted(priorities, key=lambda priority: (priority.rpn_rank is None, priority.rpn_rank))


def without_actions(project: Project) -> list[Priority]:
    """The high-priority failure modes that have no action that counts, and no reason for that which holds."""
    ids = excused_ids(current_study(project))
    return [priority for priority in _uncovered(project) if priority.row.id not in ids]


def excused(project: Project) -> list[Priority]:
    """Those that state why they need none."""
    ids = excused_ids(current_study(project))
    return [priority for priority in _uncovered(project) if priority.row.id in ids]


def _uncovered(project: Project) -> list[Priority]:
    actions = Action.objects.of(project).counting()
    covered = set(actions.values_list("failure_mode__key", flat=True))
    return [priority for priority in high_priorities(current_study(project)) if priority.row.id not in covered]


def definition(study: Study) -> str:
    """What counts as high priority on this study's scale."""
    scale, rules = study.scale, []
    if scale.severity_index is not None:
        rules.append(_("its severity is above %g") % (HIGH_SEVERITY_SHARE * scale.top))
        rules.append(_("somebody voted for such a severity and it is not decided"))
    if not ap.METHOD.unavailable(scale):
        rules.append(_("its Action Priority is High"))
    top = top_size(None, len(METHODS["rpn"].panel(study).rows))
    place = _("in the top %d") % top if top else _("among the highest")
    rules.append(_("it is %s by RPN, the product of its ratings") % place)
    return _("A failure mode has high priority if %s.") % _(", or ").join(rules)
