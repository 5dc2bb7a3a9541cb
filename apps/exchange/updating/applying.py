"""Applies a newer file to a project, whole or not at all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.rows import delete_failure_mode, find_rows, restore_failure_mode
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study.columns import REASON_COLUMNS
from apps.exchange.models import Exchange, Revision
from apps.exchange.originals import keep_file
from apps.exchange.revisions import create_revision
from apps.exchange.updating import action_steps, rating_steps, structure_steps, text_steps
from apps.exchange.updating.changes import BOTH, FILE, PROJECT, REPLACE, Change
from apps.exchange.updating.comparison import Comparison, refuse_unknown_choices
from apps.exchange.updating.effect_steps import EffectSteps
from apps.exchange.updating.past import Past
from apps.exchange.updating.preview import NewerFile, Preview, preview_update, project_version
from apps.exchange.updating.row_changes import RowComparer
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.spreadsheets.original.values import RowValues
from apps.worksheet.reasons import note_grounds

UPDATED = line("updated_from_file", gettext_noop("Updated from “%(file)s”"))


class ProjectHasChanged(Conflict):
    pass


@dataclass
class Outcome(Preview):
    revision: Revision | None
    """None if the file changed nothing."""


@transaction.atomic
def apply_update(
    actor: Member, file: NewerFile, choices: Mapping[str, str], *, conflicts: str = "", seen: str = ""
) -> Outcome:
    """`conflicts` settles those that `choices` does not name. `seen` is the version that the preview showed."""
    project = actor.project
    Project.objects.select_for_update().get(pk=project.pk)
    preview = preview_update(project, file, choices, conflicts)
    if seen and seen != preview.version:
        raise ProjectHasChanged(_("The project has changed since the preview. Look at the preview again."), "version")
    comparison = preview.comparison
    refuse_unknown_choices(comparison, choices)
    revision, ids = None, dict(comparison.pairs)
    if any(change.outcome != PROJECT for change in comparison.changes):
        revision = create_revision(actor, _revision_name(project, file), is_automatic=True)
        with changing(project):
            ids |= _apply(actor, file, comparison)
            record(actor, Event.Area.PROJECT, "", UPDATED(file=file.name))
    version = file.version.renamed(ids)
    version.unsettled = [change.id for change in comparison.unsettled]
    keep_file(project, Exchange.Kind.UPDATE, file.name, file.data, file.reading, file.choices, version, ids)
    return Outcome(**vars(preview), revision=revision)


def _revision_name(project: Project, file: NewerFile) -> str:
    stem = f"{timezone.localdate()}, before the update from {file.name}"[: MAX_NAME_LENGTH - 10]
    taken = set(project.revisions.values_list("name", flat=True))
    names = (stem if number == 1 else f"{stem} ({number})" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _apply(actor: Member, file: NewerFile, comparison: Comparison) -> dict[str, str]:
    """Returns the ids that the file's new rows have got."""
    doubts = [change for change in comparison.changes if change.part == "match"]
    taken = [change for change in comparison.changes if change.outcome == FILE]
    added = [change for change in taken if change.part == "row" and not change.row]
    added += [change for change in doubts if change.outcome in (BOTH, REPLACE)]
    gone = [change.row for change in taken if change.part == "row" and change.kind == "gone"]
    gone += [change.row for change in doubts if change.outcome == REPLACE]
    for row in find_rows(actor.project.failure_modes.active(), gone).values():
        delete_failure_mode(actor, row)
    taken += _restore(actor, file, [change for change in taken if change.doubt == "deleted"])
    ours = project_version(actor.project)
    new_ids = {change.target for change in added}
    new_rows = [row for id, row in file.version.rows.items() if id in new_ids]

    structure_steps.widen(actor, file.study, taken, new_rows)
    effects = EffectSteps(actor, ours, set(comparison.pairs.values()))
    effects.change(taken)
    ids = text_steps.add_rows(actor, file.version, new_rows, comparison.pairs)
    text_steps.edit_texts(actor, ours, taken, list(ids.values()))
    new_rows = [replace(row, id=ids[row.id]) for row in new_rows]
    linked = effects.give_to_new_rows(new_rows)
    rating_steps.decide(actor, taken, new_rows, linked)
    action_steps.apply(actor, taken, new_rows)
    # Last, since a re-rating belongs to the ratings that it started from.
    rating_steps.rate_again(actor, ours, file.version.renamed(comparison.pairs), taken, new_rows)
    _note_grounds(actor.project, taken, new_rows)
    for change in added:
        change.row = change.row or ids[change.target]
    return ids


def _note_grounds(project: Project, taken: list[Change], new_rows: list[RowValues]) -> None:
    """The reasons that the file brings are for the ratings that it brings."""
    keys = [column.key for column in REASON_COLUMNS]
    reasons = [(change.row, change.key) for change in taken if change.part == "cell" and change.key in keys]
    reasons += [(row.id, key) for row in new_rows for key in keys if row.get(key)]
    rows = find_rows(project.failure_modes.active(), {id for id, _key in reasons})
    note_grounds(project, [(rows[id], key) for id, key in reasons])


def _restore(actor: Member, file: NewerFile, restored: list[Change]) -> list[Change]:
    """The rows come back with their votes. Returns what the file then changes in them."""
    if not restored:
        return []
    for row in find_rows(actor.project.failure_modes.all(), [change.row for change in restored]).values():
        restore_failure_mode(actor, row)
    ours = project_version(actor.project)
    comparer = RowComparer(file.version, Past([], file.version), actor.project.scale)
    changes = []
    for change in restored:
        changes += comparer.compare(ours.rows[change.row], file.version.rows[change.target])
    return [change for change in changes if change.doubt != "action_gone"]
