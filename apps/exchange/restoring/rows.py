"""A study's rows and effects, over those of its project. Each keeps its id, and so its comments and its past votes."""

from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import set_states
from apps.engine.study import Study
from apps.exchange.study_import import unsaved_rows
from apps.projects.models import Project
from apps.ratings.cells import Cell
from apps.ratings.moving import copy_cell
from apps.ratings.tally import Tally
from apps.worksheet.effects import repeat_texts

# What a study file does not hold.
KEPT_FIELDS = ("id", "project", "key", "proposed_by", "draft_key")


def is_linked_otherwise(project: Project, study: Study) -> bool:
    links = dict(project.failure_modes.values_list("key", "effect_ids"))
    return any(set(links.get(row.id, ())) != set(row.effect_ids) for row in study.failure_modes)


def restore_effects(project: Project, study: Study) -> list[Effect]:
    """In the study's order."""
    _release_later_rows(project, study)
    project.effects.update(is_deleted=True)
    return Effect.objects.bulk_create(
        (Effect(project=project, key=effect.id, name=effect.name, texts=effect.texts) for effect in study.effects),
        update_conflicts=True,
        update_fields=["name", "texts", "is_deleted"],
        unique_fields=["project", "key"],
    )


def restore_rows(project: Project, study: Study) -> list[FailureMode]:
    """In the study's order. A row that it lacks is deleted, which keeps all that the row has."""
    later = _later_rows(project, study)
    set_states([row for row in later if row.state == FailureMode.State.ACTIVE], FailureMode.State.DELETED)
    repeat_texts(project, [row for row in later if row.effect_ids])
    return FailureMode.objects.bulk_create(
        unsaved_rows(study, project),
        update_conflicts=True,
        update_fields=[field.name for field in FailureMode._meta.fields if field.name not in KEPT_FIELDS],
        unique_fields=["project", "key"],
    )


def _later_rows(project: Project, study: Study) -> list[FailureMode]:
    keys = {row.id for row in study.failure_modes}
    return [row for row in project.failure_modes.all() if row.key not in keys]


def _release_later_rows(project: Project, study: Study) -> None:
    """A row whose effect is about to go takes its text and severity along, in case the row is brought back."""
    staying = {effect.id for effect in study.effects}
    rows = [row for row in _later_rows(project, study) if not staying.issuperset(row.effect_ids)]
    if not rows:
        return
    tally, severity = Tally(project), project.scale.severity
    pks = dict(project.effects.values_list("key", "pk"))
    for row in rows:
        if severity:
            governing = tally.governing([Cell(None, pks[key], severity.code) for key in row.effect_ids])
            copy_cell(governing, Cell(row.pk, None, severity.code))
        row.effect_ids = []
        row.save(update_fields=["effect_ids"])
