"""The seats under which a revision's votes count again."""

from itertools import count

from django.db.models import Q

from apps.engine.fields import fold
from apps.engine.limits import MAX_ID_LENGTH, MAX_NAME_LENGTH
from apps.engine.study import GAP, Study
from apps.exchange.models import Revision
from apps.projects.changes import update
from apps.projects.models import Event, Member
from apps.projects.stand_ins import seats_of_the_person, stand_ins_of
from apps.projects.team import add_member
from apps.ratings.models import Ballot


def restore_voters(actor: Member, revision: Revision, study: Study) -> dict[int, Member]:
    """By their place in the study, those who said something, with the weight and the group that they had.

    Nobody gets a vote or access back: an empty seat stands in for one who has left or now only observes.
    """
    former = _former_seats(revision, study)
    team = revision.snapshot["areas"]["team"]
    has_voted = (study.ratings != GAP).any(axis=(0, 2)) | (study.effect_ratings != GAP).any(axis=0)
    voters: dict[int, Member] = {}
    for place, voice in enumerate(study.members):
        if not (has_voted[place] or voice.importance or voice.comparisons):
            continue
        seat = former.get(voice.id)
        # An anonymous study disguises the groups.
        group = team[seat.key]["facts"].get("Group", "") if seat and seat.key in team else voice.group
        taken = [*former.values(), *voters.values()]
        if seat is None:
            seat = _stand_in(actor, voice.id, f"{voice.label} ({revision.name})", taken)
        elif not seat.votes:
            seat = _successor(actor, seat, revision, taken)
        update(actor, seat, {"weight": voice.weight, "group": group}, Event.Area.TEAM, seat.name)
        voters[place] = seat
    return voters


def _former_seats(revision: Revision, study: Study) -> dict[str, Member]:
    """By the study's member id."""
    members = revision.project.members.all()
    if revision.seats:
        by_pk = members.in_bulk()
        return {voice: by_pk[pk] for voice, pk in revision.seats.items() if pk in by_pk}
    if not study.anonymous:
        return {member.key: member for member in members}
    # Release 1.0 did not note whose the voices were. They are those who had been heard, in their secret order.
    then, team = revision.created_at, revision.snapshot["areas"]["team"]
    shown = Q(round__revealed_at__lte=then) | Q(round__blind=False, round__opened_at__lte=then)
    ballots = Ballot.objects.filter(shown, counted=True, round__project=revision.project_id)
    heard = list(members.filter(pk__in=ballots.values("member"), key__in=list(team)).order_by("shuffle_key"))
    if len(heard) != len(study.members):
        return {}
    return {voice.id: member for voice, member in zip(study.members, heard, strict=True)}


def _successor(actor: Member, former: Member, revision: Revision, taken: list[Member]) -> Member:
    """The seat in which the person votes today, or else one that stands in for them."""
    for seat in [*seats_of_the_person(former).voting(), *stand_ins_of(former)]:
        if seat not in taken:
            return seat
    person = former.stands_in_for or former
    seat = _stand_in(actor, person.key, f"{person.name} ({revision.name})", taken)
    seat.stands_in_for = person
    seat.save(update_fields=["stands_in_for"])
    return seat


def _stand_in(actor: Member, key: str, name: str, taken: list[Member]) -> Member:
    """The same one at each restore, for as long as it stays on the team."""
    members = {member.key: member for member in actor.project.members.all()}
    keys = (f"{key[: MAX_ID_LENGTH - 8]}-r{number}" for number in count(1))
    key = next(key for key in keys if key not in members or (members[key].votes and members[key] not in taken))
    if key in members:
        return members[key]
    names = {fold(member.name) for member in members.values()}
    name = name[: MAX_NAME_LENGTH - MAX_ID_LENGTH - 1]
    return add_member(actor, key=key, name=f"{name} {key}" if fold(name) in names else name)
