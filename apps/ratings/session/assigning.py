"""Giving a round's items to the members who know them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.engine.errors import InputError
from apps.engine.fields import quote, within
from apps.engine.study.items import Path, item_text, path_of
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.ratings.models import Round
from apps.ratings.rounds import open_round_of
from apps.ratings.session.shares import Assignment

GAVE = line("item_given", gettext_noop("Gave “%(item)s” to some members"))
TOOK_BACK = line("item_taken_back", gettext_noop("Gave “%(item)s” back to everybody"))


class Gift(TypedDict):
    item: str
    members: list[str]  # ids; none gives the item back to everybody


class GivenItem(NamedTuple):
    item: str
    members: list[Member]
    rows: list[str]

    @property
    def is_unattended(self) -> bool:
        return not any(map(is_taken, self.members))


def is_taken(seat: Member) -> bool:
    return bool(seat.user_id or seat.guest_secret)


def why_not(project: Project) -> str:
    """Nothing, if the project's rounds can give items to members."""
    if project.anonymous:
        return _("This project is anonymous, and the items that a voice has rated would show whose it is.")
    return ""


def give_items(actor: Member, number: int, gifts: Sequence[Gift], place: str = "") -> None:
    """Each goes with all that lies under it. Items that are not named stay as they are, and so do all answers."""
    project = actor.project
    with changing(project):
        round_ = open_round_of(project)
        if round_ is None or round_.number != number:
            raise Conflict(_("Round %d is not open.") % number)
        if gifts and (reason := why_not(project)):
            raise Conflict(reason, place)
        standing = [(share.item, share.assignment) for share in round_.shares.given]
        givable = items_of(round_).keys() | {path for path, _assignment in standing}
        for index, gift in enumerate(gifts):
            at, path = f"{place}[{index}]" if place else "", path_of(gift["item"])
            if path not in givable:
                message = _("No failure mode of this round lies under the item %s.") % quote(gift["item"])
                raise InputError(within(at, "item"), message)
            members = _find_members(project, gift["members"], within(at, "members"))
            standing = [(item, assignment) for item, assignment in standing if item != path]
            if members:
                standing.append((path, _anchored(project, path, members)))
            said = (GAVE if members else TOOK_BACK)(item=item_text(path))
            names = ", ".join(member.name for member in members)
            record(actor, Event.Area.ROUNDS, f"Round {number}", said, after=names)
        _store(round_, [assignment for _item, assignment in standing])


def items_of(round_: Round) -> Counter[Path]:
    """Every item above or at a row of the round, with its number of rows."""
    paths = map(path_of, round_.failure_modes().values_list("item", flat=True))
    return Counter(path[:levels] for path in paths for levels in range(1, len(path) + 1))


def given_items(round_: Round) -> list[GivenItem]:
    if not round_.assignments:
        return []
    voters = list(round_.project.members.voting())
    return [
        GivenItem(
            item=item_text(share.item),
            members=[member for member in voters if member.pk in share.members],
            rows=[key for key in round_.cells.row_pks if key in share.rows],
        )
        for share in round_.shares.given
    ]


def _store(round_: Round, assignments: list[Assignment]) -> None:
    has_left_traces = round_.assignments is not None and round_.ballots.exists()
    round_.assignments = assignments if assignments or has_left_traces else None
    round_.save(update_fields=["assignments"])


def _find_members(project: Project, keys: Sequence[str], place: str) -> list[Member]:
    voters = {member.key: member for member in project.members.voting()}
    for key in keys:
        if key not in voters:
            raise InputError(place, _("%s is not a member who rates in this project.") % quote(key))
    return [member for key, member in voters.items() if key in keys]


def _anchored(project: Project, item: Path, members: Sequence[Member]) -> Assignment:
    """Deleted and proposed rows too, since they may yet join the round."""
    depths, newest_row = {}, 0
    for pk, key, text in project.failure_modes.values_list("pk", "key", "item"):
        newest_row = max(newest_row, pk)
        path = path_of(text)
        if path[: len(item)] == item:
            depths[key] = len(path) - len(item)
    pks = [member.pk for member in members]
    return Assignment(item=item_text(item), members=pks, depths=depths, newest_row=newest_row)
