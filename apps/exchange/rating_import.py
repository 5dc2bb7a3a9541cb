"""A study's votes into a first round, and its agreed ratings into decisions."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from django.db import connection
from django.utils import timezone

from apps.analysis.models import Effect, FailureMode
from apps.engine.scales import Factor
from apps.engine.study import GAP, Study
from apps.engine.study.severity import holds_against, voted_values
from apps.projects.models import Member
from apps.ratings.cells import Cell
from apps.ratings.models import AgreedRating, Ballot, Rating, Round, moment

# Older SQLite takes at most 999 parameters.
RATINGS_PER_INSERT = 166
INSTANT = timedelta(microseconds=1)


class RatedCell(NamedTuple):
    cell: Cell
    factor: Factor
    votes: list[int]  # a term's index for each member
    agreed: int
    rationale: str
    # Its votes are then newer than its decision. All others are older.
    is_challenged: bool


def store_ratings(
    study: Study, facilitator: Member, members: list[Member], rows: list[FailureMode], effects: list[Effect]
) -> None:
    now = timezone.now()
    cells = rated_cells(study, rows, effects)
    has_voted = (study.ratings != GAP).any(axis=(0, 2)) | (study.effect_ratings != GAP).any(axis=0)
    heard = [index for index, one in enumerate(study.members) if has_voted[index] or one.importance or one.comparisons]
    decisions = [_decision(rated, facilitator, now - INSTANT) for rated in cells if rated.agreed != GAP]
    # The report knows an imported round by its being opened and revealed at one instant.
    revealed_at = now if heard or decisions else None
    round_ = Round.objects.create(project=facilitator.project, number=1, opened_at=now, revealed_at=revealed_at)
    ballots = Ballot.objects.bulk_create(
        Ballot(
            round=round_,
            member=members[index],
            submitted_at=now,
            is_open=False,
            counted=True,
            has_priorities=True,
            importance=study.members[index].importance,
            comparisons=study.members[index].comparisons,
        )
        for index in heard
    )
    for index, ballot in zip(heard, ballots, strict=True):
        insert_ratings(ballot, [_vote(rated, index, now) for rated in cells if rated.votes[index] != GAP])
    AgreedRating.objects.bulk_create(decisions)


def rated_cells(study: Study, rows: list[FailureMode], effects: list[Effect]) -> list[RatedCell]:
    return [*_effect_cells(study, effects), *_row_cells(study, rows)]


def _row_cells(study: Study, rows: list[FailureMode]) -> Iterator[RatedCell]:
    votes, agreed = study.ratings.transpose(0, 2, 1).tolist(), study.agreed.tolist()
    for index, (row, source) in enumerate(zip(rows, study.failure_modes, strict=True)):
        for column, factor in enumerate(study.scale.factors):
            is_severity = factor is study.scale.severity
            if is_severity and source.effect_ids:
                continue
            rating = votes[index][column], agreed[index][column]
            is_challenged = is_severity and source.challenged and _holds(study, factor, *rating)
            rationale = source.rationale.get(factor.code, "")
            yield RatedCell(Cell(row.pk, None, factor.code), factor, *rating, rationale, is_challenged)


def _effect_cells(study: Study, effects: list[Effect]) -> Iterator[RatedCell]:
    factor = study.scale.severity
    if factor is None:
        return
    for index, (effect, source) in enumerate(zip(effects, study.effects, strict=True)):
        rating = study.effect_ratings[index].tolist(), int(study.effect_agreed[index])
        is_challenged = source.challenged and _holds(study, factor, *rating)
        yield RatedCell(Cell(None, effect.pk, factor.code), factor, *rating, source.rationale, is_challenged)


def _holds(study: Study, factor: Factor, votes: list[int], agreed: int) -> bool:
    """A file that calls a decision challenged must not thereby make it give way."""
    voted = voted_values(study, np.array([votes], dtype=np.int8))[0]
    return agreed != GAP and holds_against(study.scale, factor.terms[agreed].value, voted)


def _decision(rated: RatedCell, facilitator: Member, at: datetime) -> AgreedRating:
    said = {"term": rated.factor.terms[rated.agreed].code, "rationale": rated.rationale}
    return AgreedRating(**rated.cell.columns, **said, recorded_by=facilitator, recorded_at=at)


def _vote(rated: RatedCell, member: int, now: datetime) -> tuple[Any, ...]:
    return *rated.cell, rated.factor.terms[rated.votes[member]].code, moment(now) if rated.is_challenged else 0


def insert_ratings(ballot: Ballot, votes: list[tuple[Any, ...]]) -> None:
    """In plain SQL, because making a model of each rating would hold the database's lock several times as long.

    A vote is its cell, its term and when it was cast. One without a term takes back the member's earlier vote.
    """
    columns = "ballot_id, reason, stamp, reason_stamp, failure_mode_id, effect_id, factor, term, cast_at, cannot_judge"
    insert = f"INSERT INTO {Rating._meta.db_table} ({columns})"
    row = f"({ballot.pk:d}, '', 0, 0, %s, %s, %s, %s, %s, %s)"
    with connection.cursor() as cursor:
        for start in range(0, len(votes), RATINGS_PER_INSERT):
            batch = [(*vote, not vote[3]) for vote in votes[start : start + RATINGS_PER_INSERT]]
            cursor.execute(f"{insert} VALUES {', '.join([row] * len(batch))}", list(chain.from_iterable(batch)))
