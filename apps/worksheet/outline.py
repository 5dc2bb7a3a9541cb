"""The outline: the tree of items and their functions, as it was declared or as rows name them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from apps.engine.methods import ap
from apps.engine.row_scores import row_priorities, row_rpns
from apps.engine.study.items import Path, is_within, item_text, path_of
from apps.engine.study.severity import severity_dissent
from apps.projects.models import Project
from apps.ratings.study import current_study

SEVERER = ["", *ap.LETTERS]


@dataclass
class Node:
    """An item or a function. Its figures cover all that lies under it."""

    kind: Literal["item", "function"]
    name: str
    item: str  # the whole path; empty for a function that belongs to no item
    function: str = ""
    step: str = ""
    requirements: list[str] = field(default_factory=list)
    rows: int = 0
    modes: int = 0
    # The worst Action Priority, "H", "M" or "L". Empty if no row is fully rated, or the scale has no AP.
    priority: str = ""
    # The highest product of a row's ratings, for a scale that has no AP.
    rpn: float | None = None
    # The rows that lack a rating, and so could be worse than the worst.
    unrated: int = 0
    # The rows where a member voted a high severity and the team's undecided value is lower.
    dissent: int = 0
    # An item's functions, and then its sub-items.
    children: list["Node"] = field(default_factory=list)


class Tree:
    """The nodes without their figures, in the order in which they are first named."""

    def __init__(self, entries: Sequence[Mapping[str, str]]) -> None:
        self.roots: list[Node] = []
        self.nodes: dict[tuple[Path, str], Node] = {}
        for entry in entries:
            self.add(entry)

    def add(self, entry: Mapping[str, str]) -> list[Node]:
        """The nodes that the entry lies under, from the top."""
        path, function = path_of(entry.get("item", "")), entry.get("function", "")
        chain = [self._node(path[:depth], "") for depth in range(1, len(path) + 1)]
        if chain:
            chain[-1].step = chain[-1].step or entry.get("step", "")
        if function:
            chain.append(self._node(path, function))
            requirement = entry.get("requirement", "")
            if requirement and requirement not in chain[-1].requirements:
                chain[-1].requirements.append(requirement)
        return chain

    def find(self, item: str, function: str = "") -> Node | None:
        return self.nodes.get((path_of(item), function))

    def _node(self, path: Path, function: str) -> Node:
        if (path, function) in self.nodes:
            return self.nodes[path, function]
        parent = path if function else path[:-1]
        siblings = self.nodes[parent, ""].children if parent else self.roots
        if function:
            node = Node("function", function, item_text(path), function)
            siblings.insert(sum(sibling.kind == "function" for sibling in siblings), node)
        else:
            node = Node("item", path[-1], item_text(path))
            siblings.append(node)
        self.nodes[path, function] = node
        return node


def outline(project: Project) -> list[Node]:
    """The top nodes. A row that names neither an item nor a function lies under none."""
    study = current_study(project)
    tree = Tree(study.outline)
    rpns, letters, dissent = row_rpns(study), row_priorities(study), severity_dissent(study).tolist()
    places = defaultdict(list)
    for index, row in enumerate(study.failure_modes):
        places[row.item, row.function, row.step, row.requirement].append(index)
    counted: dict[int, set[Hashable]] = defaultdict(set)
    for indexes in places.values():
        modes = {study.failure_modes[index].mode_key for index in indexes}
        rated = [rpn for index in indexes if (rpn := rpns[index]) is not None]
        priority = max((letters[index] for index in indexes), key=SEVERER.index)
        for node in tree.add(vars(study.failure_modes[indexes[0]])):
            counted[id(node)] |= modes
            node.rows += len(indexes)
            node.modes = len(counted[id(node)])
            node.dissent += sum(dissent[index] for index in indexes)
            node.unrated += len(indexes) - len(rated)
            if rated:
                node.rpn = max(node.rpn or 0, round(max(rated), 1))
                node.priority = max(node.priority, priority, key=SEVERER.index)
    return tree.roots


def walk(nodes: Sequence[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        yield from walk(node.children)


def lies_under(texts: Mapping[str, str], item: str, function: str = "") -> bool:
    """Whether a row or an entry of the outline belongs to this function, or else to this item or a sub-item."""
    if function:
        return texts.get("function") == function and path_of(texts.get("item", "")) == path_of(item)
    return is_within(texts.get("item", ""), item)
