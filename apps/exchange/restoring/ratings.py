"""A study's votes and decisions, over those of its project. Nothing is erased: they come as a new round."""

from collections import defaultdict
from datetime import datetime
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import KEYS_PER_QUERY
from apps.engine.study import GAP, Study
from apps.exchange.rating_import import INSTANT, RatedCell, insert_ratings, rated_cells
from apps.projects.errors import Conflict
from apps.projects.models import Member, Project
from apps.ratings.cells import Cell
from apps.ratings.models import AgreedRating, Ballot, Round, moment
from apps.ratings.papers import votes_on
from apps.ratings.rounds import cancel_round, open_round_of
from apps.ratings.tally import Standing, Tally

Priorities = dict[str, Any]


class Rated(NamedTuple):
    """Where a cell stands, or is to."""

    votes: dict[int, str]  # by the member's primary key
    term: str
    rationale: str
    is_challenged: bool


def refuse_during_a_round(project: Project) -> None:
    round_ = open_round_of(project)
    if round_ and round_.ballots.exists():
        raise Conflict(_("Round %d is under way. Reveal it before you restore these ratings.") % round_.number)


def restore_ratings(
    actor: Member, study: Study, voters: dict[int, Member], rows: list[FailureMode], effects: list[Effect]
) -> None:
    """Touches only the cells and the members' priorities that differ."""
    project = actor.project
    wanted = {rated.cell: _wanted(rated, voters) for rated in rated_cells(study, rows, effects)}
    tally = Tally(project)
    if not _differences(wanted, tally) and not _priorities(study, voters, tally):
        return
    refuse_during_a_round(project)
    if round_ := open_round_of(project):
        # That brings back the decisions that were set aside for it.
        cancel_round(actor, round_.number)
        tally = Tally(project)
    differences, now = _differences(wanted, tally), timezone.now()
    recast = {cell: wanted[cell] for cell, present in differences.items() if _needs_votes(wanted[cell], present)}
    _set_aside([tally[cell] for cell in differences], now)
    AgreedRating.objects.bulk_create(
        AgreedRating(
            **cell.columns,
            term=wanted[cell].term,
            rationale=wanted[cell].rationale,
            recorded_by=actor,
            recorded_at=now - INSTANT,
            votes_since=moment(now - 2 * INSTANT) if cell in recast else tally[cell].votes_since,
        )
        for cell in differences
        if wanted[cell].term
    )
    priorities = _priorities(study, voters, tally)
    if (votes := _votes(recast, tally, now)) or priorities:
        # Everyone who has been heard gets a ballot, so that having one does not tell whose a voice is.
        heard = set(tally.revealed.seats.values()) if project.anonymous else set()
        _hold_round(project, sorted(heard | votes.keys() | priorities.keys()), votes, priorities, now)


def _wanted(rated: RatedCell, voters: dict[int, Member]) -> Rated:
    terms = rated.factor.terms
    votes = {voters[place].pk: terms[index].code for place, index in enumerate(rated.votes) if index != GAP}
    if rated.agreed == GAP:
        return Rated(votes, "", "", False)
    return Rated(votes, terms[rated.agreed].code, rated.rationale, bool(rated.is_challenged))


def _differences(wanted: dict[Cell, Rated], tally: Tally) -> dict[Cell, Rated]:
    """Where each cell stands that is to stand otherwise."""
    seats, differences = tally.revealed.seats, {}
    for cell, rated in wanted.items():
        standing = tally[cell]
        votes = {seats[voice]: term for voice, term in standing.votes.items()}
        decided = (standing.decision.term, standing.decision.rationale) if standing.decision else ("", "")
        if (present := Rated(votes, *decided, standing.is_challenged)) != rated:
            differences[cell] = present
    return differences


def _needs_votes(wanted: Rated, present: Rated) -> bool:
    return wanted.votes != present.votes or wanted.is_challenged or present.is_challenged


def _set_aside(standings: list[Standing], now: datetime) -> None:
    pks = [decision.pk for standing in standings if (decision := standing.decision or standing.replaced)]
    for start in range(0, len(pks), KEYS_PER_QUERY):
        AgreedRating.objects.filter(pk__in=pks[start : start + KEYS_PER_QUERY]).update(set_aside_at=now)


def _votes(recast: dict[Cell, Rated], tally: Tally, now: datetime) -> dict[int, list[tuple[Any, ...]]]:
    """By member. A decision retires the other votes on its cell; without one, they have to be taken back."""
    seats, earlier = tally.revealed.seats, votes_on(tally.papers, set(recast))
    before_the_decisions, after_them = moment(now - INSTANT), moment(now)
    votes = defaultdict(list)
    for cell, rated in recast.items():
        taken_back = {} if rated.term else {seats[vote.voice]: "" for vote in earlier.get(cell, ())}
        for member, term in (taken_back | rated.votes).items():
            votes[member].append((*cell, term, after_them if rated.is_challenged else before_the_decisions))
    return dict(votes)


def _priorities(study: Study, voters: dict[int, Member], tally: Tally) -> dict[int, Priorities]:
    """By member, how they weighed the factors, where that is to change."""
    seats = tally.revealed.seats
    present = {seats[entry["id"]]: _given(entry) for entry in tally.revealed.members()}
    wanted = {member.pk: _given(vars(study.members[place])) for place, member in voters.items()}
    nothing = _given({})
    return {
        pk: wanted.get(pk, nothing) for pk in present | wanted if wanted.get(pk, nothing) != present.get(pk, nothing)
    }


def _given(entry: dict[str, Any]) -> Priorities:
    comparisons = [list(comparison) for comparison in entry.get("comparisons", ())]
    return {"importance": dict(entry.get("importance", {})), "comparisons": comparisons}


def _hold_round(
    project: Project,
    members: list[int],
    votes: dict[int, list[tuple[Any, ...]]],
    priorities: dict[int, Priorities],
    now: datetime,
) -> None:
    """Like an imported round, it is opened and revealed at one instant."""
    round_ = Round.objects.create(project=project, number=project.rounds.count() + 1, opened_at=now, revealed_at=now)
    for member in members:
        ballot = Ballot.objects.create(
            round=round_,
            member_id=member,
            submitted_at=now,
            is_open=False,
            counted=True,
            has_priorities=member in priorities,
            **priorities.get(member, {}),
        )
        insert_ratings(ballot, votes.get(member, []))
