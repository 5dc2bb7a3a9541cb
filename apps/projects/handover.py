"""What an administrator can do for a project whose facilitators have all been deactivated."""

from itertools import chain, count
from uuid import UUID

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.engine.fields import fold
from apps.engine.limits import MAX_NAME_LENGTH
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project, Role
from apps.projects.shelving import existing_projects, take_out_of_bin
from apps.projects.size import check_team_size
from apps.projects.stand_ins import relieve_stand_ins
from apps.projects.team import seat_new_member

HANDED_OVER = line("project_handed_over", gettext_noop("Made facilitator by an administrator, as none was left"))


def facilitators() -> QuerySet[Member]:
    """Of all projects, also of those in the bin."""
    return Member.objects.filter(role=Role.FACILITATOR, removed_at=None)


def projects_with_standing() -> QuerySet[Project]:
    """Each has `is_led`."""
    active = facilitators().filter(project=OuterRef("pk"), user__is_active=True)
    return existing_projects().annotate(is_led=Exists(active))


@transaction.atomic
def hand_over(administrator: User, project_id: UUID, successor: User) -> Member:
    """The former facilitators keep their seats, so that no rating changes. A project in the bin comes out of it."""
    project = existing_projects().select_for_update(no_key=True).filter(pk=project_id).first()
    if project is None:
        raise Http404
    if facilitators().filter(project=project, user__is_active=True).exists():
        raise Conflict(_("This project has a facilitator, who can hand it over on its Team page."))
    if not successor.is_active:
        raise InputError("successor", _("This account is deactivated."))
    # The administrator has no seat. This one is never saved, and only gives the history its name.
    actor = Member(project=project, name=administrator.display_name[:MAX_NAME_LENGTH])
    if project.binned_at:
        take_out_of_bin(actor)
    with changing(project, even_if_archived=True):
        seat = _seat_as_facilitator(project, successor)
        record(actor, Event.Area.TEAM, seat.name, HANDED_OVER)
    return seat


def _seat_as_facilitator(project: Project, user: User) -> Member:
    if seat := project.members.present().filter(user=user).first():
        seat.role = Role.FACILITATOR
        seat.save(update_fields=["role"])
        relieve_stand_ins(seat)
        check_team_size(project)
        return seat
    seat = Member(project=project, user=user, role=Role.FACILITATOR, name=_free_name(project, user.display_name))
    seat_new_member(seat)
    return seat


def _free_name(project: Project, name: str) -> str:
    """Nobody is left who could rename a namesake."""
    taken = set(map(fold, project.members.present().values_list("name", flat=True)))
    name = name[: MAX_NAME_LENGTH - 10]
    names = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(candidate for candidate in names if fold(candidate) not in taken)
