"""Links to join by, and joining."""

from datetime import datetime

from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.links import public_url
from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.engine.fields import read_choice
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Invitation, Member, Project, Role, new_secret
from apps.projects.stand_ins import relieve_stand_ins
from apps.projects.team import READERS, seat_new_member

MADE_LINK = line("link_made", gettext_noop("Made a link to join as %(role_label)s"))
OFFERED_SEAT = line("seat_offered", gettext_noop("Made a one-time link to this seat"))
REVOKED_LINK = line("link_revoked", gettext_noop("Revoked a link to join as %(role_label)s"))
JOINED = line("member_joined", gettext_noop("Joined by a link, as %(role_label)s"))

GUEST_ROLES = (Role.RATER.value, Role.OBSERVER.value)


def invitation_url(request: HttpRequest, invitation: Invitation) -> str:
    return public_url(request, reverse("projects:join", args=[invitation.secret]))


def create_invitation(actor: Member, *, role: str = Role.RATER, expires_at: datetime | None = None) -> Invitation:
    role = read_choice(role, "role", GUEST_ROLES, Role.RATER)
    if expires_at and expires_at <= timezone.now():
        raise InputError("expires_at", _("This time has already passed."))
    with changing(actor.project):
        record(actor, Event.Area.TEAM, "", MADE_LINK(role_label=role))
        return Invitation.objects.create(project=actor.project, role=role, expires_at=expires_at)


def offer_seat(actor: Member, seat: Member) -> Invitation:
    """A one-time link to one seat: for a member added by name, or a guest who has lost their way back."""
    with changing(actor.project):
        _check_seat_can_change_hands(seat)
        seat.invitations.usable().update(revoked_at=timezone.now())
        record(actor, Event.Area.TEAM, seat.name, OFFERED_SEAT)
        return Invitation.objects.create(project=actor.project, role=seat.role, seat=seat)


def revoke_invitation(actor: Member, invitation: Invitation) -> None:
    with changing(actor.project):
        if Invitation.objects.filter(pk=invitation.pk, revoked_at=None).update(revoked_at=timezone.now()):
            record(actor, Event.Area.TEAM, "", REVOKED_LINK(role_label=invitation.role))


def promise_anonymity(project: Project) -> bool:
    """Whether someone about to join may be told that ratings show no names. If so, that now holds for good."""
    if not project.anonymous or project.anonymity_promised:
        return project.anonymous
    # A change that is switching anonymity off holds this row, so the answer waits for it.
    return bool(Project.objects.filter(pk=project.pk, anonymous=True).update(anonymity_promised=True))


def join(invitation: Invitation, name: str, user: User | None = None, form_key: str = "") -> Member:
    """`form_key` is a secret of the one form that was sent, so that sending it twice gives one seat."""
    project = invitation.project
    secret = salted_hmac("guest", f"{invitation.secret} {form_key or new_secret()} {name}").hexdigest()[:32]
    with changing(project):
        seats = project.members.present()
        if seated := (seats.filter(user=user) if user else seats.filter(guest_secret=secret)).first():
            return seated
        if not Invitation.objects.usable().filter(pk=invitation.pk).exists():
            raise Conflict(_("This link no longer works. Ask the facilitator for a new one."))
        if invitation.seat_id:
            member = seats.get(pk=invitation.seat_id)
            _check_seat_can_change_hands(member)
            Invitation.objects.filter(pk=invitation.pk).update(revoked_at=timezone.now())
        else:
            member = Member(project=project, name=READERS["name"](name), role=invitation.role)
            seat_new_member(member)
        member.user, member.guest_secret = user, "" if user else secret
        member.save(update_fields=["user", "guest_secret"])
        record(member, Event.Area.TEAM, member.name, JOINED(role_label=member.role))
        relieve_stand_ins(member)
        promise_anonymity(project)
    return member


def _check_seat_can_change_hands(seat: Member) -> None:
    """Whoever takes a seat sees its ratings, and the facilitator could take it."""
    if seat.user_id:
        raise Conflict(_("This seat belongs to an account."))
    if seat.project.anonymous and seat.ballots.exists():
        raise Conflict(_("This seat has rated in an anonymous project, so a link to it would show who said what."))
    if seat.ballots.filter(counted=False, round__revealed_at=None).exists():
        raise Conflict(_("This seat has ratings in the blind round, and a link would show them. Wait for the reveal."))
