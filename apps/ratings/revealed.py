"""The only way to other people's ratings. What is still blind never leaves here, nor do names if anonymous."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from django.db.models import Q

from apps.engine.study.voices import GROUP, VOICE
from apps.projects.models import Member, Project
from apps.ratings.cells import Cell, about
from apps.ratings.models import Ballot, Rating
from apps.ratings.papers import Paper, packed_by_ballot


@dataclass(frozen=True)
class Voice:
    """A member as a study shows them: under a pseudonym, if the project is anonymous."""

    id: str
    name: str
    weight: float
    group: str


class Answer(NamedTuple):
    voice: Voice
    round_number: int
    cell: Cell
    term: str
    cannot_judge: bool
    reason: str
    cast_at: int
    # A restore takes a later vote back by a "cannot judge" that the member never said.
    is_taken_back: bool = False


class Revealed:
    """A project's counted ballots, up to a round."""

    def __init__(self, project: Project, through_round: int | None = None) -> None:
        members = list(project.members.voting())
        ballots = Ballot.objects.filter(round__project=project, counted=True).select_related("round")
        if through_round is not None:
            ballots = ballots.filter(round__number__lte=through_round)
        voting = {member.pk for member in members}
        self._ballots = {b.pk: b for b in ballots.order_by("round__number") if b.member_id in voting}
        self._voices = _voices(project, members, {ballot.member_id for ballot in self._ballots.values()})
        self._ratings = Rating.objects.filter(ballot__in=list(self._ballots))

    def members(self) -> list[dict[str, Any]]:
        """The `members` of a study file."""
        entries = {pk: _member_entry(voice) for pk, voice in self._voices.items()}
        for ballot in self._ballots.values():
            if ballot.has_priorities:
                given = {"importance": dict(sorted(ballot.importance.items())), "comparisons": ballot.comparisons}
                entry = _member_entry(self._voices[ballot.member_id])
                entries[ballot.member_id] = entry | {name: value for name, value in given.items() if value}
        return list(entries.values())

    @property
    def weights(self) -> dict[str, float]:
        """By voice, in the order of the voices."""
        return {voice.id: voice.weight for voice in self._voices.values()}

    @property
    def seats(self) -> dict[str, int]:
        """Each voice's member, by primary key. It undoes anonymity, so it is never shown."""
        return {voice.id: pk for pk, voice in self._voices.items()}

    def papers(self, cells: Collection[Cell] | None = None) -> list[Paper]:
        """The ballots' votes, at least on these cells, by round."""
        packed = packed_by_ballot(self._ratings.filter(about(cells), ~Q(term="") | Q(cannot_judge=True)))
        return [
            Paper(ballot.round.number, self._voices[ballot.member_id].id, ballot.round.revealed_at, packed[pk])
            for pk, ballot in self._ballots.items()
            if pk in packed
        ]

    def answers(self, cells: Collection[Cell] | None = None, *, only_with_reason: bool = False) -> list[Answer]:
        """Every round's answers with their reasons, by round and then in the order of the voices."""
        ratings = self._ratings.filter(about(cells)).exclude(term="", cannot_judge=False, reason="")
        if only_with_reason:
            ratings = ratings.exclude(reason="")
        fields = ("ballot", "failure_mode", "effect", "factor", "term", "cannot_judge", "reason", "cast_at")
        places = {pk: place for place, pk in enumerate(self._voices)}
        ballots = sorted(self._ballots.values(), key=lambda ballot: (ballot.round.number, places[ballot.member_id]))
        whose = {ballot.pk: (self._voices[ballot.member_id], ballot.round.number) for ballot in ballots}
        restored = {ballot.pk for ballot in ballots if ballot.round.is_restored}
        answers: dict[int, list[Answer]] = {pk: [] for pk in whose}
        for pk, row, effect, factor, term, cannot_judge, reason, cast_at in ratings.values_list(*fields):
            cell, (voice, number) = Cell(row, effect, factor), whose[pk]
            if cells is None or cell in cells:
                is_taken_back = cannot_judge and pk in restored
                answers[pk].append(Answer(voice, number, cell, term, cannot_judge, reason, cast_at, is_taken_back))
        return list(chain.from_iterable(answers.values()))


def _voices(project: Project, members: list[Member], heard: set[int]) -> dict[int, Voice]:
    if not project.anonymous:
        panel = [member for member in members if member.pk in heard or not member.is_facilitator]
        return {member.pk: Voice(member.key, member.name, member.weight, member.group) for member in panel}
    voices, groups = {}, {"": ""}
    panel = sorted((member for member in members if member.pk in heard), key=lambda member: member.shuffle_key)
    for number, member in enumerate(panel, start=1):
        group = groups.setdefault(member.group.casefold(), GROUP(number=str(len(groups))))
        voices[member.pk] = Voice(f"V{number}", VOICE(number=str(number)), member.weight, group)
    return voices


def _member_entry(voice: Voice) -> dict[str, Any]:
    return {"id": voice.id, "name": voice.name, "weight": voice.weight} | (
        {"group": voice.group} if voice.group else {}
    )
