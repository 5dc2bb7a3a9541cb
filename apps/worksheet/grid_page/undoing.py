"""Undo for any change to texts and structure: the page is handed the difference, signed, and can send it back."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core import signing
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.cells import OWN, CellReader, cell_text, field_label
from apps.analysis.models import Effect, FailureMode, Structure
from apps.analysis.rows import DELETED, RESTORED, find_rows, set_states
from apps.engine.errors import InputError
from apps.engine.fields import read_text
from apps.engine.study.columns import COLUMNS
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.keys import fresh_keys
from apps.projects.models import Project
from apps.projects.size import check_size
from apps.ratings.moving import move_to_effects
from apps.worksheet.editing import CHANGED
from apps.worksheet.effect_book import EffectBook
from apps.worksheet.grid_page.applying import Change, Step
from apps.worksheet.grid_page.differences import Difference, Pairs, Snapshot, Values, difference
from apps.worksheet.sheet import WorkingSheet, is_active, mode_wording, working_on

UNDID = line("step_undone", gettext_noop("Undid a change"))
LONGEST_TOKEN = 20_000_000

State = FailureMode.State


@contextmanager
def undoable(step: Step, only: Collection[str] | None = None) -> Iterator[Snapshot]:
    """`only` names the rows, if nothing that they share can change."""
    before = Snapshot.of(step.actor.project, only)
    yield before
    after = Snapshot.of(step.actor.project, only)
    found = difference(before, after)
    found["severities"] |= _lay_aside(step.actor.project, after.rated.intersection(found["severities"]))
    if any(found.values()):
        step.undo_with({"do": "revert", "token": signing.dumps(found, salt=_salt(step), compress=True)})


def revert(step: Step, changes: list[Change]) -> None:
    """It is refused if someone has since changed what it would put back."""
    for change in changes:
        found = _read_token(step, change)
        with undoable(step) as now, working_on(step.actor) as sheet:
            _refuse_if_changed(found, now)
            _put_back(sheet, found)
        check_size(step.actor.project)


def _lay_aside(project: Project, keys: set[str]) -> dict[str, str]:
    """A severity that a row no longer uses could be overwritten before the undo, so a deleted effect takes it over."""
    if not keys or project.scale.severity is None:
        return {}
    rows = list(find_rows(project.failure_modes.all(), keys).values())
    fresh = fresh_keys("E", project.effects.values_list("key", flat=True))
    keepers = [Effect(project=project, key=next(fresh), name=row.effect, is_deleted=True) for row in rows]
    pairs = list(zip(rows, Effect.objects.bulk_create(keepers), strict=True))
    move_to_effects({row.pk: keeper.pk for row, keeper in pairs}, project.scale.severity)
    return {row.key: keeper.key for row, keeper in pairs}


def _salt(step: Step) -> str:
    return f"worksheet-undo:{step.actor.project_id}:{step.actor.pk}"


def _read_token(step: Step, change: Change) -> Difference:
    try:
        return signing.loads(read_text(change.get("token"), "token", LONGEST_TOKEN), salt=_salt(step))
    except signing.BadSignature:
        raise InputError("token", _("This can no longer be undone.")) from None


def _overtaken(what: str) -> Conflict:
    return Conflict(_("Nothing was undone, because %s has been changed since.") % what)


def _refuse_if_changed(found: Difference, now: Snapshot) -> None:
    for key, pairs in found["rows"].items():
        if not _is_as_left(pairs, now.rows[key]):
            raise _overtaken(key)
    for key, pairs in found["effects"].items():
        # Whether an effect is there follows from whether a row has it.
        if not _is_as_left({name: pair for name, pair in pairs.items() if name != "is_deleted"}, now.effects[key]):
            raise _overtaken(now.effects[key]["name"])
    if not _is_as_left(found["structure"], now.structure):
        raise _overtaken(_("the outline or a column"))


def _is_as_left(pairs: Pairs, now: Values) -> bool:
    return all(now[name] in pair for name, pair in pairs.items())


def _put_back(sheet: WorkingSheet, found: Difference) -> None:
    fields = [*COLUMNS, *(OWN + name for name in sheet.structure.own_columns.by_name)]
    rows = [sheet.rows[key] for key in found["rows"]]
    texts = {row.key: {field: cell_text(row, field) for field in fields} for row in rows}
    _assign(sheet.structure, found["structure"])
    for row in rows:
        _put_row_back(sheet, row, found["rows"][row.key])
    _unshare(sheet, found["severities"])
    _put_effects_back(sheet, found["effects"], rows)
    _put_in_order([sheet.rows[key] for key in found["order"]])
    _check(sheet, rows)
    sheet.note("", UNDID)
    for row in filter(is_active, rows):
        for field, before in texts[row.key].items():
            if cell_text(row, field) != before:
                sheet.note(row.key, CHANGED(column_label=field_label(field)), before, cell_text(row, field))


def _assign(target: FailureMode | Effect | Structure, pairs: Pairs) -> None:
    for name, (before, _after) in pairs.items():
        setattr(target, name, before)


def _put_row_back(sheet: WorkingSheet, row: FailureMode, pairs: Pairs) -> None:
    if "effect_ids" in pairs:
        sheet.link(row, [])
    _assign(row, pairs)
    sheet.mark(row)
    if "state" in pairs:
        set_states([row], row.state)
    if "state" in pairs and is_active(row):
        sheet.note(row.key, RESTORED, after=row.name)
    elif "state" in pairs:
        sheet.note(row.key, DELETED, before=row.name)


def _unshare(sheet: WorkingSheet, severities: dict[str, str]) -> None:
    """A row whose effect is its own again gets back the severity that it had."""
    book = EffectBook(sheet)
    for row, effect in severities.items():
        if effect:
            book.copy(sheet.effects[effect], sheet.rows[row])
        else:
            book.clear(sheet.rows[row])


def _put_effects_back(sheet: WorkingSheet, changed: dict[str, Pairs], rows: list[FailureMode]) -> None:
    in_use = {key for row in sheet.rows.values() for key in row.effect_ids}
    for key, pairs in changed.items():
        before = sheet.effects[key].name
        _assign(sheet.effects[key], pairs)
        sheet.mark(sheet.effects[key])
        if sheet.effects[key].name != before:
            sheet.note(key, CHANGED(column_label=field_label("effect")), before, sheet.effects[key].name)
    for effect in (sheet.effects[key] for key in in_use if sheet.effects[key].is_deleted):
        effect.is_deleted = False
        sheet.mark(effect)
    served = (row for row in sheet.rows.values() if changed.keys() & row.effect_ids)
    for row in [*rows, *served]:
        if row.effect_ids:
            sheet.link(row, row.effect_ids)


def _put_in_order(rows: list[FailureMode]) -> None:
    for row, position in zip(rows, sorted(row.position for row in rows), strict=True):
        row.position = position
    FailureMode.objects.bulk_create(rows, update_conflicts=True, update_fields=["position"], unique_fields=["id"])


def _check(sheet: WorkingSheet, rows: list[FailureMode]) -> None:
    """What comes back must suit what others have done meanwhile: further causes, columns and classes."""
    reader = CellReader(sheet.project)
    columns = sheet.structure.own_columns.by_name
    modes = {row.mode: mode_wording(row) for row in rows if row.mode and is_active(row)}
    for row in sheet.active_rows():
        if row.own_fields.keys() - columns.keys() or (row.mode in modes and modes[row.mode] != mode_wording(row)):
            raise _overtaken(row.key)
    for row in filter(is_active, rows):
        reader.read("class", row.special_class, f"{row.key}.class")
        for name, text in row.own_fields.items():
            columns[name].read(text, f"{row.key}.{name}")
