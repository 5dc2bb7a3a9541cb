"""Adding, changing and removing members."""

from collections.abc import Callable
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.errors import InputError
from apps.engine.fields import fold, read_choice, read_id, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.weights import parse_weight
from apps.projects.changes import changing, record, update
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project, Role
from apps.projects.size import check_team_size
from apps.projects.stand_ins import relieve_stand_ins

ADDED = line("member_added", gettext_noop("Added as %(role_label)s"))
REMOVED = line("member_removed", gettext_noop("Removed from the team"))

READERS: dict[str, Callable[[Any], Any]] = {
    "name": lambda value: read_text(value, "name", MAX_NAME_LENGTH, required=True),
    "role": lambda value: read_choice(value, "role", Role.values, Role.RATER),
    "weight": lambda value: parse_weight(value, "weight"),
    "group": lambda value: read_text(value, "group", MAX_NAME_LENGTH),
}


def add_member(actor: Member, *, username: str = "", key: Any = None, **fields: Any) -> Member:
    """`fields` are those of READERS. Without a username, the seat waits for someone to take it by its link."""
    user = find_account(username) if username else None
    if user and not fields.get("name"):
        fields["name"] = user.display_name
    member = Member(project=actor.project, user=user, **_read({"name": "", **fields}))
    member.key = "" if key is None else read_id(key, "id")
    with changing(actor.project):
        _check_role(member, member.role)
        seat_new_member(member)
        record(actor, Event.Area.TEAM, member.name, ADDED(role_label=member.role))
    return member


def update_member(actor: Member, member: Member, **fields: Any) -> None:
    values = _read(fields)
    with changing(actor.project):
        member.refresh_from_db()
        if values.get("role", member.role) != member.role:
            _check_role(member, values["role"])
            _keep_a_facilitator(member)
        if values.get("name", member.name) != member.name:
            _refuse_taken_name(actor.project, values["name"], except_for=member)
        update(actor, member, values, Event.Area.TEAM, member.name)
        if "role" in values and member.votes:
            relieve_stand_ins(member)
            check_team_size(actor.project)


def remove_member(actor: Member, member: Member) -> None:
    """Their ratings stay in the database and in earlier runs, but count no longer."""
    with changing(actor.project):
        member.refresh_from_db()
        if member.removed_at:
            return
        _keep_a_facilitator(member)
        member.removed_at = timezone.now()
        member.save(update_fields=["removed_at"])
        member.invitations.usable().update(revoked_at=member.removed_at)
        record(actor, Event.Area.TEAM, member.name, REMOVED)


def seat_new_member(member: Member) -> None:
    """Save a new member, inside a change to their project."""
    members = member.project.members
    if member.user and members.present().filter(user=member.user).exists():
        raise InputError("username", _("This account is already on the team."))
    _refuse_taken_name(member.project, member.name)
    keys = set(members.values_list("key", flat=True))
    if member.key in keys:
        raise InputError("id", _("This id is already in use."))
    member.key = member.key or next(fresh_keys("M", keys))
    member.save()
    relieve_stand_ins(member)
    check_team_size(member.project)


def _read(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: READERS[name](value) for name, value in fields.items()}


def find_account(username: Any, place: str = "username") -> User:
    username = read_text(username, place)
    user = User.objects.filter(Q(username__iexact=username) | Q(email__iexact=username), is_active=True).first()
    if not username or user is None:
        raise InputError(place, _("No account has this username or e-mail address."))
    return user


def _check_role(member: Member, role: str) -> None:
    if role == Role.FACILITATOR and member.user_id is None:
        raise InputError("role", _("Only someone with an account can be a facilitator."))


def _keep_a_facilitator(leaving: Member) -> None:
    others = (
        leaving.project.members.present().filter(role=Role.FACILITATOR, user__is_active=True).exclude(pk=leaving.pk)
    )
    if leaving.is_facilitator and not others.exists():
        raise Conflict(_("A project needs a facilitator. Make someone else one first."), "role")


def _refuse_taken_name(project: Project, name: str, except_for: Member | None = None) -> None:
    others = project.members.present().exclude(pk=except_for.pk if except_for else 0)
    if fold(name) in map(fold, others.values_list("name", flat=True)):
        raise InputError("name", _("Someone on the team already has this name. Add an initial to tell them apart."))
