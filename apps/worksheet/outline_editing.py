"""Adding, renaming and moving the outline's items and functions. Their rows follow. `deleting` deletes them.

A node is given by its item's path and, if it is a function, by that function's text.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.models import FailureMode
from apps.engine.errors import InputError
from apps.engine.fields import quote, read_cell_text, read_text
from apps.engine.limits import MAX_OUTLINE_ENTRIES
from apps.engine.study.items import check_depth, is_within, item_text, path_of
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Member, Project
from apps.worksheet import renaming
from apps.worksheet.outline import Node, Tree, lies_under, walk
from apps.worksheet.sheet import Sheet, WorkingSheet, working_on

Part = TypeVar("Part")

ADDED = line("outline_added", gettext_noop("Added to the outline"))
RENAMED = line("outline_renamed", gettext_noop("Renamed a part of the outline"))
MOVED = line("outline_moved", gettext_noop("Moved a part of the outline"))
DESCRIBED = line("outline_described", gettext_noop("Changed the %(column_label)s of %(name)s"))


def add_item(actor: Member, name: Any, parent: str = "", step: Any = "") -> Node:
    """As the last under `parent`, or at the top. The name may be a path."""
    item = item_text([*path_of(parent), read_text(name, "name", required=True)])
    check_depth(item, "name")
    return _add(actor, parent, {"item": item, "step": read_cell_text(step, "step")})


def add_function(actor: Member, name: Any, item: str = "", requirement: Any = "") -> Node:
    function = read_text(name, "name", required=True)
    return _add(actor, item, {"item": item, "function": function, "requirement": read_text(requirement, "requirement")})


def rename(actor: Member, item: str, function: str, name: Any, *, merge: bool = False) -> Node:
    """A name that a sibling has is refused with a Conflict, unless the two are to `merge`."""
    name = read_text(name, "name", required=True)
    with working_on(actor) as sheet:
        node = require_node(tree_of(sheet), item, function, "item")
        target = (node.item, name) if function else (item_text([*path_of(item)[:-1], name]), "")
        renamed = _relocate(sheet, node, target, "name", merge=merge)
        if label(renamed) != label(node):
            sheet.note("", RENAMED, label(node), label(renamed))
    return renamed


def describe(actor: Member, item: str, function: str, text: Any) -> Node:
    """Sets an item's step number, or a function's requirement, in all its rows."""
    key, column_label = ("requirement", "requirement") if function else ("step", "step number")
    text = read_cell_text(text, key)
    with working_on(actor) as sheet:
        node = require_node(tree_of(sheet), item, function, "item")
        if len(node.requirements) > 1:
            raise Conflict(_("This function has several requirements. Change them in the worksheet."), key)
        before = "".join(node.requirements) if function else node.step
        _declare_all(sheet)
        _set_text(sheet, node, key, text)
        if text != before:
            sheet.note("", DESCRIBED(column_label=column_label, name=node.name), before, text)
        return require_node(tree_of(sheet), item, function, "item")


def move(actor: Member, item: str, function: str, parent: str, before: str = "", *, merge: bool = False) -> Node:
    """Puts it under the item `parent` (empty: at the top), before the sibling of that name, or else as the last."""
    with working_on(actor) as sheet:
        tree = tree_of(sheet)
        node = require_node(tree, item, function, "item")
        if parent:
            parent = require_node(tree, parent, "", "parent").item
        if not function and is_within(parent, item):
            message = _("%(item)s cannot go under %(parent)s: it would then be a part of itself.")
            raise InputError("parent", message % {"item": quote(node.item), "parent": quote(parent)})
        _declare_all(sheet)
        target = (parent, function) if function else (item_text([*path_of(parent), node.name]), "")
        moved = _relocate(sheet, node, target, "parent", merge=merge)
        if function and path_of(parent) != path_of(item):
            home = tree.find(parent)
            _set_text(sheet, moved, "step", home.step if home else "")
        _put_before(sheet, moved, parent, before)
        _gather_rows(sheet, moved)
        sheet.note("", MOVED, label(node), label(moved))
    return moved


def tree_of(sheet: Sheet) -> Tree:
    return Tree([*sheet.structure.outline, *map(vars, sheet.active_rows())])


def find_node(project: Project, item: str, function: str) -> Node:
    return require_node(tree_of(Sheet(project)), item, function, "item")


def require_node(tree: Tree, item: str, function: str, place: str) -> Node:
    if node := tree.find(item, function):
        return node
    if function:
        raise InputError("function", _("The outline has no function %s there.") % quote(function))
    raise InputError(place, _("The outline has no item %s.") % quote(item))


def label(node: Node) -> str:
    return ": ".join(filter(None, [node.item, node.function]))


def entry_of(node: Node) -> dict[str, str]:
    # The requirements of a function that has several stay with its rows.
    requirement = node.requirements[0] if len(node.requirements) == 1 else ""
    texts = {"step": node.step, "item": node.item, "function": node.function, "requirement": requirement}
    return {key: text for key, text in texts.items() if text}


def check_outline_size(sheet: Sheet) -> None:
    if len(sheet.structure.outline) > MAX_OUTLINE_ENTRIES:
        raise Conflict(_("An outline holds at most %d items and functions. Split the project.") % MAX_OUTLINE_ENTRIES)


def _add(actor: Member, parent: str, entry: dict[str, str]) -> Node:
    with working_on(actor) as sheet:
        tree = tree_of(sheet)
        if parent:
            require_node(tree, parent, "", "parent")
        _refuse_twin(tree.find(entry["item"], entry.get("function", "")), "name")
        _declare_all(sheet)
        node = tree.add(entry)[-1]
        sheet.structure.outline.append(entry_of(node))
        check_outline_size(sheet)
        sheet.note("", ADDED, after=label(node))
    return node


def _declare_all(sheet: WorkingSheet) -> None:
    """Declared nodes come before those that only rows name, so an order by hand needs them all declared."""
    declared = {(path_of(entry.get("item", "")), entry.get("function", "")) for entry in sheet.structure.outline}
    for node in walk(tree_of(sheet).roots):
        if (path_of(node.item), node.function) not in declared:
            sheet.structure.outline.append(entry_of(node))
    check_outline_size(sheet)


def _refuse_twin(twin: Node | None, place: str) -> None:
    if twin:
        raise Conflict(_("The outline has %s there already.") % quote(twin.name), place)


def _relocate(sheet: WorkingSheet, node: Node, target: renaming.Pair, place: str, *, merge: bool) -> Node:
    if target == (node.item, node.function):
        return node
    if not merge:
        _refuse_twin(tree_of(sheet).find(*target), place)
    if node.function:
        renaming.move_function(sheet, (node.item, node.function), target)
    else:
        renaming.move_item(sheet, node.item, target[0], place)
    return require_node(tree_of(sheet), *target, place)


def _set_text(sheet: WorkingSheet, node: Node, key: str, text: str) -> None:
    """In the node's own rows and entries, not in those of its sub-items."""

    def is_own(texts: dict[str, str]) -> bool:
        return lies_under(texts, node.item, node.function) and path_of(texts.get("item", "")) == path_of(node.item)

    for entry in filter(is_own, renaming.outline_entries(sheet)):
        entry[key] = text
    for row in sheet.rows.values():
        if is_own(vars(row)):
            setattr(row, key, text)
            sheet.mark(row)


def _put_before(sheet: WorkingSheet, node: Node, parent: str, before: str) -> None:
    entries = sheet.structure.outline
    sibling = (parent, before) if node.function else (item_text([*path_of(parent), before]), "")
    if before == node.name:
        return
    if before and tree_of(sheet).find(*sibling) is None:
        raise InputError("before", _("The outline has no %s there.") % quote(before))
    sheet.structure.outline = _regrouped(
        entries,
        moves=lambda entry: lies_under(entry, node.item, node.function),
        follows=lambda entry: bool(before) and lies_under(entry, *sibling),
    )


def _gather_rows(sheet: WorkingSheet, node: Node) -> None:
    """Its rows go before the first row of what follows it in the outline. The other rows keep their order."""
    tree = tree_of(sheet)
    places = {id(other): place for place, other in enumerate(walk(tree.roots))}
    own_place = places[id(tree.find(node.item, node.function))]

    def follows(row: FailureMode) -> bool:
        return places.get(id(tree.find(row.item, row.function)), -1) > own_place

    rows = list(sheet.rows.values())
    ordered = _regrouped(rows, lambda row: lies_under(vars(row), node.item, node.function), follows)
    for position, row in enumerate(ordered, start=1):
        row.position = position
    FailureMode.objects.bulk_create(ordered, update_conflicts=True, update_fields=["position"], unique_fields=["id"])


def _regrouped(parts: list[Part], moves: Callable[[Part], bool], follows: Callable[[Part], bool]) -> list[Part]:
    """Those that move go before the first of the others that follows them, or else to the end."""
    others = [part for part in parts if not moves(part)]
    index = next((index for index, part in enumerate(others) if follows(part)), len(others))
    return [*others[:index], *filter(moves, parts), *others[index:]]
