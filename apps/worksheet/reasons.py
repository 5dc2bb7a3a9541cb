"""Noting the ratings that a row's reasons are given for, so that a reason does not outlive them."""

from collections.abc import Sequence

from apps.actions.study import rerated_study
from apps.analysis.models import FailureMode
from apps.engine.study.reasons import present_grounds
from apps.projects.changes import changing
from apps.projects.models import Project


def note_grounds(project: Project, reasons: Sequence[tuple[FailureMode, str]]) -> bool:
    """For reasons that are saved, each named by its row and its column's key. True if anything was new."""
    # An erased reason keeps its ratings, for an undo.
    given = [(row, key) for row, key in reasons if getattr(row, key)]
    if not given:
        return False
    with changing(project):
        grounds, changed = present_grounds(rerated_study(project)), {}
        for row, key in given:
            if (terms := grounds[row.key].get(key, {})) != row.given_for.get(key, {}):
                row.given_for = row.given_for | {key: terms}
                changed[row.key] = row
        FailureMode.objects.bulk_update(changed.values(), ["given_for"])
    return bool(changed)
