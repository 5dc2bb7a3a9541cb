"""A study file into the database, as a new project. Every project starts this way, an empty one too."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.actions.models import Action, Rerating
from apps.actions.study import values_by_id
from apps.analysis.models import Effect, FailureMode, Structure
from apps.checks.stored import store_waivers
from apps.engine.errors import InputError
from apps.engine.examples import Example
from apps.engine.fields import fold, quote
from apps.engine.methods import available_methods
from apps.engine.study import Study, parse_study
from apps.engine.study.columns import MODE_COLUMNS
from apps.engine.study.reasons import with_grounds
from apps.exchange.rating_import import store_ratings
from apps.projects.changes import record
from apps.projects.history import Line, line
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project, Role
from apps.rankings.runs import start_all_methods

CREATED = line("project_created", gettext_noop("Created the project"))
OPENED_EXAMPLE = line("example_opened", gettext_noop("Opened the example from %(credit)s"))
METHOD_IGNORED = line("method_ignored", gettext_noop("Ignored the file's method, which is not one for this scale"))
NO_SEAT = ""


def import_study(
    user: User, document: Any, summary: Line | str = CREATED, *, seat: str | None = None, restrict_exports: bool = False
) -> Member:
    """Returns the user's seat, as the facilitator. Ratings arrive as a revealed round; with none, round 1 opens.

    `seat` is the id of the file's member who the user is, or NO_SEAT. By default it is the one with the user's name.
    """
    return store_study(user, parse_study(document), summary, seat=seat, restrict_exports=restrict_exports)


def import_example(user: User, example: Example, *, restrict_exports: bool = False) -> Member:
    with transaction.atomic():
        summary = OPENED_EXAMPLE(credit=example.credit)
        facilitator = import_study(user, example.document(), summary, seat=NO_SEAT, restrict_exports=restrict_exports)
        Project.objects.filter(pk=facilitator.project_id).update(example=example.slug)
        start_all_methods(facilitator)
    return facilitator


def own_seat(user: User, study: Study) -> str:
    """The id of the one member who has the user's name, or else NO_SEAT."""
    namesakes = [member.id for member in study.members if fold(member.label) == fold(user.display_name)]
    return namesakes[0] if len(namesakes) == 1 else NO_SEAT


@transaction.atomic
def store_study(
    user: User, study: Study, summary: Line | str = CREATED, *, seat: str | None = None, restrict_exports: bool = False
) -> Member:
    project = _store_project(study, restrict_exports)
    facilitator, members = _store_team(study, project, user, own_seat(user, study) if seat is None else seat)
    effects = Effect.objects.bulk_create(
        Effect(project=project, key=effect.id, name=effect.name, texts=effect.texts) for effect in study.effects
    )
    rows = FailureMode.objects.bulk_create(unsaved_rows(with_grounds(study), project))
    store_ratings(study, facilitator, members, rows, effects)
    Action.objects.bulk_create(unsaved_actions(study, rows, [*members, facilitator]))
    Rerating.objects.bulk_create(unsaved_reratings(study, rows))
    store_waivers(project, study.waivers)
    record(facilitator, Event.Area.PROJECT, "", summary)
    # Release 1.0 ignored this key, so a hand-written file may say anything there.
    if project.method != study.method:
        record(facilitator, Event.Area.PROJECT, "", METHOD_IGNORED, before=study.method)
    return facilitator


def project_fields(study: Study) -> dict[str, Any]:
    """Those that a restore puts back as they are."""
    return {
        "title": study.title,
        "description": study.description,
        "kind": study.kind,
        "criteria_known": study.criteria_known,
        "factor_weights": study.factor_weights,
        "weights_from": study.weights_from,
        "mamdani_rules": study.mamdani_rules,
        "matrix_zones": study.matrix_zones,
    }


def store_structure(project: Project, study: Study) -> None:
    Structure(
        project=project,
        header=list(study.header.items()),
        classes=study.classes,
        columns=[column.to_document() for column in study.columns],
        outline=study.outline,
    ).save()


def _store_project(study: Study, restrict_exports: bool) -> Project:
    fitting = [method.key for method in available_methods(study.scale)]
    project = Project.objects.create(
        anonymous=study.anonymous,
        restrict_exports=restrict_exports,
        scale_document=study.scale.to_document(),
        method=study.method if study.method in fitting else "",
        **project_fields(study),
    )
    store_structure(project, study)
    return project


def _store_team(study: Study, project: Project, user: User, seat: str) -> tuple[Member, list[Member]]:
    """The facilitator, and a seat for each member of the study. One person holding two would vote twice."""
    members = {
        member.id: Member(project=project, key=member.id, name=member.label, weight=member.weight, group=member.group)
        for member in study.members
    }
    if seat == NO_SEAT:
        facilitator = Member(project=project, key=next(fresh_keys("F", members)), name=user.display_name)
    elif seat in members:
        facilitator = members[seat]
    else:
        raise InputError("seat", _("No member of the file has the id %s.") % quote(seat))
    facilitator.role, facilitator.user = Role.FACILITATOR, user
    Member.objects.bulk_create([*([] if seat else [facilitator]), *members.values()])
    return facilitator, list(members.values())


def unsaved_rows(study: Study, project: Project) -> Iterator[FailureMode]:
    first_of_mode = {row.mode: row for row in reversed(study.failure_modes)}
    for position, row in enumerate(study.failure_modes, start=1):
        texts = {field: getattr(row, field) for field in FailureMode.TEXT_FIELDS}
        if row.mode:
            # The file may spell a shared text in several ways.
            texts |= {column.attribute: column.of(first_of_mode[row.mode]) for column in MODE_COLUMNS}
        links: dict[str, Any] = {"mode": row.mode, "effect_ids": list(row.effect_ids)}
        links |= {"first": row.first, "first_undecided": list(row.first_undecided), "given_for": row.given_for}
        yield FailureMode(project=project, key=row.id, position=position, own_fields=row.fields, **texts, **links)


def unsaved_reratings(study: Study, rows: list[FailureMode]) -> Iterator[Rerating]:
    bases = values_by_id(study, {row.id for row in study.failure_modes if row.after})
    for row, source in zip(rows, study.failure_modes, strict=True):
        for factor, term in (source.after or source.outdated_after).items():
            yield Rerating(failure_mode=row, factor=factor, term=term, basis=bases.get(source.id, {}))


def unsaved_actions(study: Study, rows: list[FailureMode], members: list[Member]) -> Iterator[Action]:
    by_name = {member.name: member for member in members}
    for row, source in zip(rows, study.failure_modes, strict=True):
        for action in source.actions:
            owner = by_name.get(action.owner)
            fields = vars(action) | {"owner": owner, "outside_owner": "" if owner else action.owner}
            yield Action(
                failure_mode=row,
                is_rerated=action.status == Action.Status.DONE and bool(source.after or source.first),
                **fields,
            )
