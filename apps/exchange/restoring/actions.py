"""A study's actions and re-ratings, over those of its project."""

from collections import defaultdict

from apps.actions.models import Action, Rerating
from apps.analysis.models import FailureMode
from apps.analysis.rows import KEYS_PER_QUERY
from apps.engine.study import Study
from apps.exchange.models import Revision
from apps.exchange.study_import import unsaved_actions, unsaved_reratings
from apps.projects.models import Project


def restore_actions(project: Project, revision: Revision, study: Study, rows: list[FailureMode]) -> None:
    """An action that still exists keeps its id, so that links to it go on working."""
    present = Action.objects.of(project).with_names().in_bulk()
    former_ids = defaultdict(list)
    for id, entry in reversed(revision.snapshot["areas"]["actions"].items()):
        former_ids[entry["subject"]].append(int(id))
    actions = list(unsaved_actions(study, rows, list(project.members.present())))
    for action in actions:
        ids = former_ids[action.failure_mode.key]
        if ids and (same := present.pop(ids.pop(), None)):
            _take_the_place(action, same)
    later = list(present)
    for start in range(0, len(later), KEYS_PER_QUERY):
        Action.objects.filter(pk__in=later[start : start + KEYS_PER_QUERY]).delete()
    fields = [field.name for field in Action._meta.fields if field.name not in ("id", "created_at")]
    Action.objects.bulk_create(actions, update_conflicts=True, update_fields=fields, unique_fields=["id"])
    Rerating.objects.filter(failure_mode__in=project.failure_modes.active()).delete()
    Rerating.objects.bulk_create(unsaved_reratings(study, rows))


def _take_the_place(action: Action, present: Action) -> None:
    action.pk = present.pk
    if action.owner_name == present.owner_name:
        action.owner, action.outside_owner = present.owner, present.outside_owner
    # The study file does not say whether a row's re-rating came before this action was done.
    if present.status == Action.Status.DONE:
        action.is_rerated = action.is_rerated and present.is_rerated
