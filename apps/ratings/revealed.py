"""The only way to other people's ratings. What is still blind never leaves here, nor do names if anonymous."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Q

from apps.analysis.models import FailureMode
from apps.projects.models import Member, Project
from apps.ratings.models import Ballot, Rating

# Failure mode's primary key → voice's id → factor → term.
Terms = dict[int, dict[str, dict[str, str]]]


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
    failure_mode: str
    factor: str
    term: str
    cannot_judge: bool
    reason: str


class Revealed:
    """A project's counted ballots, up to a round. A member's latest answer for a cell is the one that stands."""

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

    def terms(self) -> Terms:
        by_ballot = defaultdict(list)
        answered = self._ratings.filter(~Q(term="") | Q(cannot_judge=True))
        for rating in answered.values_list("ballot", "failure_mode", "factor", "term"):
            by_ballot[rating[0]].append(rating)
        terms: Terms = defaultdict(lambda: defaultdict(dict))
        for ballot in self._ballots.values():
            voice = self._voices[ballot.member_id].id
            for _ballot, row, factor, term in by_ballot[ballot.pk]:
                if term:
                    terms[row][voice][factor] = term
                else:
                    terms[row][voice].pop(factor, None)
        return terms

    def answers(self, rows: Iterable[FailureMode] | None = None, *, only_with_reason: bool = False) -> list[Answer]:
        """Every round's answers with their reasons, by round and then in the order of the voices."""
        ratings = self._ratings.filter(failure_mode__state=FailureMode.State.ACTIVE)
        if rows is not None:
            ratings = ratings.filter(failure_mode__in=rows)
        if only_with_reason:
            ratings = ratings.exclude(reason="")
        fields = ("ballot", "failure_mode__key", "factor", "term", "cannot_judge", "reason")
        answers = [
            Answer(self._voices[self._ballots[pk].member_id], self._ballots[pk].round.number, *answer)
            for pk, *answer in ratings.order_by("failure_mode__position", "factor").values_list(*fields)
            if any(answer[2:])
        ]
        places = {voice.id: place for place, voice in enumerate(self._voices.values())}
        return sorted(answers, key=lambda answer: (answer.round_number, places[answer.voice.id]))


def standing_answers(answers: Iterable[Answer]) -> dict[tuple[str, str], list[Answer]]:
    """Each voice's latest answer, by failure mode and factor."""
    cells: dict[tuple[str, str], dict[str, Answer]] = defaultdict(dict)
    for answer in answers:
        if answer.term or answer.cannot_judge:
            cells[answer.failure_mode, answer.factor][answer.voice.id] = answer
    return {cell: list(by_voice.values()) for cell, by_voice in cells.items()}


def _voices(project: Project, members: list[Member], heard: set[int]) -> dict[int, Voice]:
    if not project.anonymous:
        panel = [member for member in members if member.pk in heard or not member.is_facilitator]
        return {member.pk: Voice(member.key, member.name, member.weight, member.group) for member in panel}
    voices, groups = {}, {"": ""}
    panel = sorted((member for member in members if member.pk in heard), key=lambda member: member.shuffle_key)
    for number, member in enumerate(panel, start=1):
        group = groups.setdefault(member.group.casefold(), f"Group {len(groups)}")
        voices[member.pk] = Voice(f"V{number}", f"Voice {number}", member.weight, group)
    return voices


def _member_entry(voice: Voice) -> dict[str, Any]:
    return {"id": voice.id, "name": voice.name, "weight": voice.weight} | (
        {"group": voice.group} if voice.group else {}
    )
