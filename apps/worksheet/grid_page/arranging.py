"""The changes that move and delete, and those to the outline and the columns."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, cast

from apps.analysis.rows import move_failure_mode
from apps.engine.fields import read_choice, read_flag, read_id, read_list, read_mapping, read_text, read_whole_number
from apps.projects.models import Member
from apps.worksheet import deleting, form_setup, outline_editing
from apps.worksheet.grid import require_facilitator
from apps.worksheet.grid_page.applying import Change, Step
from apps.worksheet.grid_page.undoing import undoable
from apps.worksheet.losses import KINDS, Kind, Target

LARGEST_NUMBER = 2**31 - 1


def move(step: Step, changes: list[Change]) -> None:
    """`rows` go below the row `after`, or without one to the top."""
    for change in changes:
        names = read_list(change.get("rows"), "rows")
        anchors = [change["after"]] if change.get("after") else []
        rows = step.rows_named([*names, *anchors])
        if missing := [name for name in [*names, *anchors] if name not in rows]:
            step.outcome["gone"] += [{"row": name} for name in missing]
            continue
        above = rows[anchors[0]] if anchors else None
        with undoable(step):
            for name in names:
                move_failure_mode(step.actor, rows[name], above)
                above = rows[name]


def delete(step: Step, changes: list[Change]) -> None:
    for change in changes:
        target = read_target(step, change.get("target"))
        if target.kind != "rows":
            require_facilitator(step.actor)
        number = deleting.delete(step.actor, target).number
        step.undo_with({"do": "undelete", "number": number, "target": asdict(target)})


def undelete(step: Step, changes: list[Change]) -> None:
    for change in changes:
        deleting.undo(step.actor, read_whole_number(change.get("number"), "number", 1, LARGEST_NUMBER))
        step.undo_with({"do": "delete", "target": change.get("target")})


def read_target(step: Step, document: Any) -> Target:
    target = read_mapping(document, "target")
    names = read_list(target.get("rows"), "rows")
    rows = step.rows_named(names)
    return Target(
        kind=cast(Kind, read_choice(target.get("kind"), "kind", KINDS, "rows")),
        rows=[rows[name].key if name in rows else name for name in names],
        item=_text(target, "item"),
        function=_text(target, "function"),
        effect=read_id(target["effect"], "effect") if target.get("effect") else None,
        name=_text(target, "name"),
        whole_mode=read_flag(target.get("whole_mode"), "whole_mode"),
    )


def _text(change: Change, key: str) -> str:
    return read_text(change.get(key), key)


def _add_item(actor: Member, change: Change) -> None:
    outline_editing.add_item(actor, change.get("name"), _text(change, "parent"))


def _add_function(actor: Member, change: Change) -> None:
    outline_editing.add_function(actor, change.get("name"), _text(change, "item"))


def _rename(actor: Member, change: Change) -> None:
    outline_editing.rename(actor, _text(change, "item"), _text(change, "function"), change.get("name"))


def _move_branch(actor: Member, change: Change) -> None:
    outline_editing.move(actor, *(_text(change, key) for key in ("item", "function", "parent", "before")))


def _add_column(actor: Member, change: Change) -> None:
    form_setup.add_column(actor, {key: change.get(key) for key in ("name", "kind", "choices")})


SHAPINGS: dict[str, Callable[[Member, Change], None]] = {
    "add_item": _add_item,
    "add_function": _add_function,
    "rename": _rename,
    "move_branch": _move_branch,
    "add_column": _add_column,
}


def shape(step: Step, changes: list[Change]) -> None:
    with undoable(step):
        for change in changes:
            SHAPINGS[change["do"]](step.actor, change)
