"""Making a project say again what one of its revisions says, as a new change."""

from typing import Any

import orjson
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.actions.study import full_study_document, rerated_study
from apps.checks.stored import replace_waivers
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study import Study, parse_study
from apps.exchange.approval.content import content_key, revision_key
from apps.exchange.models import Revision
from apps.exchange.restoring.actions import restore_actions
from apps.exchange.restoring.ratings import refuse_during_a_round, restore_ratings
from apps.exchange.restoring.rows import is_linked_otherwise, restore_effects, restore_rows
from apps.exchange.restoring.voters import restore_voters
from apps.exchange.revisions import changes_between, create_revision
from apps.exchange.snapshots import take_snapshot
from apps.exchange.study_import import project_fields, store_structure
from apps.projects.changes import changing, event, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.projects.size import check_size
from apps.rankings.runs import refresh_rankings
from apps.ratings.setup import change_scale

RESTORED = line("revision_restored", gettext_noop("Restored revision %(name)s"))
PUT_BACK = line("fact_restored", gettext_noop("%(field_label)s, as in revision %(name)s"))
# The team and the scale write their own history.
HISTORY_AREAS = {
    "project": Event.Area.PROJECT,
    "worksheet": Event.Area.WORKSHEET,
    "structure": Event.Area.WORKSHEET,
    "ratings": Event.Area.AGREED,
    "actions": Event.Area.ACTIONS,
}


def restore_revision(actor: Member, revision: Revision) -> Revision | None:
    """Whole or not at all. Returns the revision that keeps the state before, or None if there was nothing to do."""
    project = actor.project
    with changing(project), transaction.atomic():
        kept = create_revision(actor, _name_for_the_present(project, revision), is_automatic=True)
        with changing(project):
            _put_back(actor, revision, parse_study(orjson.loads(revision.document_json)))
        document = full_study_document(project)
        if content_key(document) != revision_key(revision):
            raise Conflict(_("This revision cannot be restored exactly. Import its study file as a new project."))
        if document == orjson.loads(kept.document_json):
            transaction.set_rollback(True)
            return None
        _write_history(actor, revision, kept.snapshot)
        refresh_rankings(actor)
    return kept


def _put_back(actor: Member, revision: Revision, study: Study) -> None:
    project = actor.project
    if is_linked_otherwise(project, study):
        refuse_during_a_round(project)
    change_scale(actor, study.scale.to_document())
    Project.objects.filter(pk=project.pk).update(**project_fields(study))
    project.refresh_from_db()
    store_structure(project, study)
    effects = restore_effects(project, study)
    rows = restore_rows(project, study)
    restore_ratings(actor, study, restore_voters(actor, revision, study), rows, effects)
    restore_actions(project, revision, study, rows)
    replace_waivers(project, study.waivers)
    check_size(project)


def _name_for_the_present(project: Project, revision: Revision) -> str:
    taken = set(project.revisions.values_list("name", flat=True))
    stem = f"Before restoring {revision.name}"[: MAX_NAME_LENGTH - 10].strip()
    names = (f"{stem} ({number})" if number > 1 else stem for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _write_history(actor: Member, revision: Revision, before: dict[str, Any]) -> None:
    now = take_snapshot(actor.project, rerated_study(actor.project), {})
    Event.objects.bulk_create(
        event(
            actor,
            HISTORY_AREAS[change["area"]],
            change["subject"],
            PUT_BACK(field_label=change["field"], name=revision.name),
            change["before"],
            change["after"],
        )
        for change in changes_between(before, now)
        if change["area"] in HISTORY_AREAS
    )
    record(actor, Event.Area.PROJECT, "", RESTORED(name=revision.name))
