"""Members, and the links by which they join."""

from typing import Literal

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Json, Key, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.weights.profile import EDUCATION, MAX_YEARS, POSITION, profile_score
from apps.projects import invitations, models, team
from apps.projects.access import can_facilitate, can_view
from apps.projects.models import Role


class Member(Shape):
    id = Json(str, source="key")
    name = Json(str)
    role = OneOf(Role.values)
    weight = Json(float)
    group = Json(str)
    held_by = serializers.SerializerMethodField()
    joined_at = serializers.DateTimeField()

    def get_held_by(self, member: models.Member) -> Literal["account", "guest", "nobody"]:
        return "account" if member.user_id else "guest" if member.is_guest else "nobody"


class MemberFilter(Shape):
    role = OneOf(Role.values, required=False)
    group = Text()


class Profile(Body):
    """A criterion that is left out is switched off."""

    education = OneOf(list(EDUCATION), required=False)
    position = OneOf(list(POSITION), required=False)
    years = serializers.IntegerField(min_value=0, max_value=MAX_YEARS, required=False)
    age = serializers.IntegerField(min_value=0, max_value=MAX_YEARS, required=False)


class MemberChange(Body):
    name = Text()
    role = OneOf(Role.values, required=False)
    weight = Json(Code, required=False, help_text="A positive number, or one of VL, L, M, H and VH.")
    profile = Profile(required=False, help_text="In place of a weight: the weight is the profile's score.")
    group = Text()


class NewMember(MemberChange):
    id = Key(required=False, source="key")
    username = Text(help_text="An account's username or e-mail address. Without one, the seat waits for its link.")


class Invitation(Shape):
    id = Json(int)
    url = serializers.SerializerMethodField()
    role = OneOf(Role.values)
    seat = Json(str, source="seat.key", allow_null=True, help_text="The member whose seat it hands over, once.")
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField(allow_null=True)

    def get_url(self, invitation: models.Invitation) -> str:
        return invitations.invitation_url(self.context["request"], invitation)


class NewInvitation(Body):
    role = OneOf(invitations.GUEST_ROLES, required=False)
    expires_at = serializers.DateTimeField(required=False, allow_null=True)
    seat = Key(required=False, help_text="A member's id, for a one-time link to that seat. It goes alone.")

    def validate(self, fields: Data) -> Data:
        if "seat" in fields and len(fields) > 1:
            raise ValidationError({"seat": "A link to a seat takes no role and no time."})
        return fields


class MembersView(ProjectView):
    @operation(can_view, query=MemberFilter, returns=Member(many=True))
    def get(self, query: Data) -> QuerySet[models.Member]:
        """List the members."""
        return narrowed(self.project.members.present(), query, role="role", group="group")

    @operation(can_facilitate, body=NewMember, returns=Member(), status=201)
    def post(self, body: Data) -> models.Member:
        """Add a member, by account or by name."""
        return team.add_member(self.member, **_weighed(body))


class OneMemberView(ProjectView):
    @operation(can_view, returns=Member())
    def get(self, member_id: str) -> models.Member:
        """Read a member."""
        return self._find(member_id)

    @operation(can_facilitate, body=MemberChange, returns=Member())
    def patch(self, body: Data, member_id: str) -> models.Member:
        """Change a member's name, role, weight or group."""
        member = self._find(member_id)
        team.update_member(self.member, member, **_weighed(body))
        return member

    @operation(can_facilitate)
    def delete(self, member_id: str) -> None:
        """Remove a member. Their ratings count no longer."""
        team.remove_member(self.member, self._find(member_id))

    def _find(self, key: str) -> models.Member:
        return find(self.project.members.present(), "member", key=key)


class InvitationsView(ProjectView):
    @operation(can_facilitate, returns=Invitation(many=True))
    def get(self) -> QuerySet[models.Invitation]:
        """List the links that still work. Whoever has one can rate, so a read-only token gets 403."""
        self.refuse_read_only_token()
        return self.project.invitations.usable().select_related("seat")

    @operation(can_facilitate, body=NewInvitation, returns=Invitation(), status=201)
    def post(self, body: Data) -> models.Invitation:
        """Make a link on which a guest joins by typing a name, or a one-time link to one seat."""
        if "seat" in body:
            return invitations.offer_seat(self.member, named_member(self.project, body["seat"], "seat"))
        return invitations.create_invitation(self.member, **body)


class OneInvitationView(ProjectView):
    @operation(can_facilitate)
    def delete(self, invitation_id: int) -> None:
        """Revoke a link. Those who joined by it stay."""
        invitation = find(self.project.invitations.all(), "invitation", pk=invitation_id)
        invitations.revoke_invitation(self.member, invitation)


def named_member(project: models.Project, key: str, place: str, hint: str = "") -> models.Member:
    """The member that a request's body names."""
    member = project.members.present().filter(key=key).first()
    if member is None:
        raise InputError(place, f"No member has the id {quote(key)}. {hint}".strip())
    return member


def _weighed(body: Data) -> Data:
    """The fields, with a profile turned into its weight."""
    if "profile" not in body:
        return body
    profile = body.pop("profile")
    if "weight" in body or not profile:
        raise InputError("profile", "Give either a weight, or a profile with at least one criterion.")
    return body | {"weight": profile_score(**profile)}


routes = [
    route(f"{PROJECT}members/", MembersView, "members"),
    route(f"{PROJECT}members/<key:member_id>/", OneMemberView, "member"),
    route(f"{PROJECT}invitations/", InvitationsView, "invitations"),
    route(f"{PROJECT}invitations/<int:invitation_id>/", OneInvitationView, "invitation"),
]
