"""A project may not outgrow what the engine can rank."""

from django.utils.translation import gettext as _

from apps.engine.limits import MAX_FAILURE_MODES, MAX_MEMBERS, MAX_RATING_CELLS
from apps.projects.errors import Conflict
from apps.projects.models import Project


def check_size(project: Project) -> None:
    """To be called at the end of a change, which a refusal undoes."""
    rows = project.failure_modes.active().count()
    if rows > MAX_FAILURE_MODES:
        raise Conflict(_("A project holds at most %d failure modes. Split it.") % MAX_FAILURE_MODES)
    if rows * project.members.voting().count() * len(project.scale.factors) > MAX_RATING_CELLS:
        message = _("Failure modes × members × factors may be at most %d. Split the project.")
        raise Conflict(message % MAX_RATING_CELLS)


def check_team_size(project: Project) -> None:
    """For whoever is about to gain a vote. An imported team can be full before its facilitator has rated."""
    if project.members.voting().count() > MAX_MEMBERS:
        raise Conflict(_("A project has at most %d members who rate.") % MAX_MEMBERS)
    check_size(project)
