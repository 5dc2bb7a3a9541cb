"""The change `write`: a text or a decided rating goes into a cell."""

from typing import NamedTuple, cast

from apps.analysis.models import FailureMode
from apps.engine.fields import read_choice, read_text
from apps.ratings.agreed import Agreement, agree
from apps.ratings.cells import Cell
from apps.ratings.tally import Tally
from apps.worksheet.grid import RATING, require_facilitator
from apps.worksheet.grid_page.applying import Change, Step, effect_meant
from apps.worksheet.grid_page.undoing import undoable
from apps.worksheet.shared_editing import SharedEdit, edit_shared
from apps.worksheet.sharing import SCOPES, Scope, is_of_effect, is_shared


class Write(NamedTuple):
    change: Change
    row: FailureMode
    field: str
    text: str
    seen: str
    effect: str  # empty unless the cell is that of a shared effect


def write(step: Step, changes: list[Change]) -> None:
    """The texts go first, since a severity belongs to the effect that stands beside it by then."""
    ratings = [change for change in changes if is_rating(change)]
    texts = [change for change in changes if not is_rating(change)]
    if texts:
        _write_texts(step, _read(step, texts))
    if ratings:
        require_facilitator(step.actor)
        _write_ratings(step, _read(step, ratings))


def is_rating(change: Change) -> bool:
    return read_text(change.get("field"), "field").startswith(RATING)


def _read(step: Step, changes: list[Change]) -> list[Write]:
    severity = step.actor.project.scale.severity
    names = step.effect_names()
    writes = []
    for change, row in step.present(changes):
        field = read_text(change.get("field"), "field")
        is_severity = severity is not None and field == RATING + severity.code
        effect = effect_meant(change, row, names) if is_severity or is_of_effect(field) else ""
        if effect is None:
            step.outcome["gone"].append(change)
            continue
        text = read_text(change.get("text"), f"{row.key}.{field}")
        writes.append(Write(change, row, field, text, read_text(change.get("seen"), "seen"), effect))
    return writes


def _write_texts(step: Step, writes: list[Write]) -> None:
    changes = {_as_edit(one): one.change for one in writes}
    # A row leaves its failure mode before the rest of that is reworded.
    edits = sorted(changes, key=lambda edit: edit.scope != "row")
    reaches_others = any(is_shared(edit.field) for edit in edits)
    with undoable(step, only=None if reaches_others else {edit.key for edit in edits}):
        clashes = edit_shared(step.actor, edits).clashes
    for clash in clashes:
        edit = cast(SharedEdit, clash.edit)
        step.outcome["clashes"].append({**changes[edit], "row": edit.key, "current": clash.current})


def _as_edit(one: Write) -> SharedEdit:
    scope = cast(Scope, read_choice(one.change.get("scope"), "scope", SCOPES, "all"))
    return SharedEdit(one.row.key, one.field, one.text, one.seen, scope, one.effect or None)


def _write_ratings(step: Step, writes: list[Write]) -> None:
    project = step.actor.project
    effect_pks = dict(project.effects.values_list("key", "pk"))
    cells = [_cell(one, effect_pks) for one in writes]
    tally = Tally(project, set(cells))
    agreements = []
    for one, cell in zip(writes, cells, strict=True):
        project.scale.factor(cell.factor, "field")
        decision = tally[cell].decision
        current = decision.term if decision else ""
        change = {**one.change, "row": one.row.key}
        if one.text == current:
            continue
        if one.seen != current:
            step.outcome["clashes"].append({**change, "current": current})
            continue
        agreements.append(Agreement(one.row.key, cell.factor, one.text, effect=one.effect or None))
        step.undo_with({**change, "text": current, "seen": one.text})
    agree(step.actor, agreements)


def _cell(one: Write, effect_pks: dict[str, int]) -> Cell:
    factor = one.field.removeprefix(RATING)
    return Cell(None, effect_pks[one.effect], factor) if one.effect else Cell(one.row.pk, None, factor)
