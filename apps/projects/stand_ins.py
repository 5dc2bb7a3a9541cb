"""An empty seat may hold the restored votes of someone who has left. One person must never count twice."""

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_noop

from apps.projects.changes import record
from apps.projects.history import line
from apps.projects.models import Event, Member, MemberQuerySet

RELIEVED = line("stand_in_relieved", gettext_noop("Took back the votes that the seat %(name)s held"))


def seats_of_the_person(seat: Member) -> MemberQuerySet:
    """Present and former. Only an account is recognised from one seat to the next."""
    seat = seat.stands_in_for or seat
    same = Q(pk=seat.pk) | Q(user=seat.user_id) if seat.user_id else Q(pk=seat.pk)
    return Member.objects.filter(same, project=seat.project_id)


def stand_ins_of(seat: Member) -> MemberQuerySet:
    return Member.objects.voting().filter(stands_in_for__in=seats_of_the_person(seat))


def relieve_stand_ins(member: Member) -> None:
    """Inside the change that gives the member a vote."""
    if not member.votes:
        return
    for stand_in in stand_ins_of(member).filter(user=None, guest_secret="").exclude(pk=member.pk):
        stand_in.ballots.exclude(round__in=member.ballots.values("round")).update(member=member)
        stand_in.removed_at = timezone.now()
        stand_in.save(update_fields=["removed_at"])
        stand_in.invitations.usable().update(revoked_at=stand_in.removed_at)
        record(member, Event.Area.TEAM, member.name, RELIEVED(name=stand_in.name))
