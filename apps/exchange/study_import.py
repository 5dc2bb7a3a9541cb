"""A study file into the database, as a new project. Every project starts this way, an empty one too."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from django.db import connection, transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.actions.models import Action, Rerating
from apps.analysis.models import FailureMode
from apps.engine.examples import Example
from apps.engine.study import GAP, Study, parse_study
from apps.projects.changes import record
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project, Role
from apps.rankings.runs import start_all_methods
from apps.ratings.models import AgreedRating, Ballot, Rating, Round

# Older SQLite takes at most 999 parameters.
RATINGS_PER_INSERT = 333


def import_study(user: User, document: Any, summary: str = "Created the project") -> Member:
    """Returns the user's seat, as the facilitator. Ratings arrive as a revealed round; with none, round 1 opens."""
    return store_study(user, parse_study(document), summary)


def import_example(user: User, example: Example) -> Member:
    with transaction.atomic():
        facilitator = import_study(user, example.document(), f"Opened the example from {example.credit}")
        Project.objects.filter(pk=facilitator.project_id).update(example=example.slug)
        start_all_methods(facilitator)
    return facilitator


@transaction.atomic
def store_study(user: User, study: Study, summary: str) -> Member:
    project = Project.objects.create(
        title=study.title,
        description=study.description,
        kind=study.kind,
        anonymous=study.anonymous,
        scale_document=study.scale.to_document(),
        factor_weights=study.factor_weights,
        mamdani_rules=study.mamdani_rules,
    )
    key = next(fresh_keys("F", (member.id for member in study.members)))
    facilitator = project.members.create(key=key, name=user.display_name, role=Role.FACILITATOR, user=user)
    members = Member.objects.bulk_create(
        Member(project=project, key=member.id, name=member.label, weight=member.weight, group=member.group)
        for member in study.members
    )
    rows = FailureMode.objects.bulk_create(
        FailureMode(
            project=project,
            key=row.id,
            position=position,
            **{field: getattr(row, field) for field in FailureMode.TEXT_FIELDS},
        )
        for position, row in enumerate(study.failure_modes, start=1)
    )
    _store_first_round(study, project, members, rows)
    AgreedRating.objects.bulk_create(_agreed_ratings(study, rows, facilitator))
    Action.objects.bulk_create(_actions(study, rows, [*members, facilitator]))
    Rerating.objects.bulk_create(
        Rerating(failure_mode=row, factor=factor, term=term)
        for row, source in zip(rows, study.failure_modes, strict=True)
        for factor, term in source.after.items()
    )
    record(facilitator, Event.Area.PROJECT, "", summary)
    return facilitator


def _store_first_round(study: Study, project: Project, members: list[Member], rows: list[FailureMode]) -> None:
    now = timezone.now()
    rated = (study.ratings != GAP).any(axis=(0, 2))
    heard = [index for index, one in enumerate(study.members) if rated[index] or one.importance or one.comparisons]
    is_rated = bool(heard) or bool((study.agreed != GAP).any())
    # The report knows an imported round by its being opened and revealed at one instant.
    round_ = Round.objects.create(project=project, number=1, opened_at=now, revealed_at=now if is_rated else None)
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
        _insert_ratings(ballot, [(rows[row].pk, *cell) for row, *cell in _cells(study, study.ratings[:, index])])


def _insert_ratings(ballot: Ballot, cells: list[tuple[Any, ...]]) -> None:
    """In plain SQL, because making a model of each rating would hold the database's lock several times as long."""
    columns = "ballot_id, cannot_judge, reason, stamp, reason_stamp, failure_mode_id, factor, term"
    insert = f"INSERT INTO {Rating._meta.db_table} ({columns})"
    row = f"({ballot.pk:d}, FALSE, '', 0, 0, %s, %s, %s)"
    with connection.cursor() as cursor:
        for start in range(0, len(cells), RATINGS_PER_INSERT):
            batch = cells[start : start + RATINGS_PER_INSERT]
            cursor.execute(f"{insert} VALUES {', '.join([row] * len(batch))}", list(chain.from_iterable(batch)))


def _agreed_ratings(study: Study, rows: list[FailureMode], facilitator: Member) -> Iterator[AgreedRating]:
    for row, factor, term in _cells(study, study.agreed):
        rationale = study.failure_modes[row].rationale.get(factor, "")
        yield AgreedRating(
            failure_mode=rows[row], factor=factor, term=term, rationale=rationale, recorded_by=facilitator
        )


def _cells(study: Study, indexes: np.ndarray) -> Iterator[tuple[int, str, str]]:
    for row, column in np.argwhere(indexes != GAP).tolist():
        factor = study.scale.factors[column]
        yield row, factor.code, factor.terms[indexes[row, column]].code


def _actions(study: Study, rows: list[FailureMode], members: list[Member]) -> Iterator[Action]:
    by_name = {member.name: member for member in members}
    for row, source in zip(rows, study.failure_modes, strict=True):
        for action in source.actions:
            owner = by_name.get(action.owner)
            fields = vars(action) | {"owner": owner, "outside_owner": "" if owner else action.owner}
            yield Action(
                failure_mode=row, is_rerated=action.status == Action.Status.DONE and bool(source.after), **fields
            )
