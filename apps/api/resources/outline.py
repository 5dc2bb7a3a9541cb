"""The outline: items and functions, with what lies under each."""

from apps.api.base import ProjectView, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Flag, Json, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.projects.access import can_edit, can_view
from apps.projects.changes import changing
from apps.worksheet import outline_editing as editing
from apps.worksheet.outline import Node, outline, walk

KINDS = ("item", "function")


class OutlineNode(Shape):
    kind = OneOf(KINDS)
    name = Json(str)
    item = Json(str, help_text="The item's whole path.")
    function = Json(str)
    step = Json(str)
    requirements = Json(list[str])
    rows = Json(int)
    modes = Json(int)
    priority = Json(str, help_text="The worst Action Priority. Empty if no row is fully rated, or the scale has none.")
    rpn = Json(float | None, help_text="The highest product of a row's ratings.")
    unrated = Json(int, help_text="The rows that lack a rating.")
    severity_dissent = Json(int, source="dissent", help_text="The rows with a high vote and a lower severity.")


class NodeTexts(Body):
    step = Json(Code, required=False, help_text="Of an item.")
    requirement = Text(help_text="Of a function.")


class NewNode(NodeTexts):
    kind = OneOf(KINDS, default="item")
    name = Text(required=True)
    parent = Text(default="", help_text="The path of the item that it goes under.")  # type: ignore[assignment]


class NodeChange(NodeTexts):
    item = Text(default="", help_text="The path of the item to change, or of the function's item.")
    function = Text(default="", help_text="The function to change.")
    name = Text(allow_blank=False)
    parent = Text(help_text="Moves it under this item. Empty is the top.")  # type: ignore[assignment]
    before = Text(default="", help_text="With `parent`: the name of the sibling that it goes before.")
    merge = Flag(default=False, help_text="Whether it may become one with a sibling of the same name.")


class OutlineView(ProjectView):
    def counted(self, node: Node) -> Node:
        nodes = walk(outline(self.project))
        return next(other for other in nodes if (other.item, other.function) == (node.item, node.function))

    @operation(can_view, returns=OutlineNode(many=True))
    def get(self) -> list[Node]:
        """List the items and functions, each before what lies under it."""
        return list(walk(outline(self.project)))

    @operation(can_edit, body=NewNode, returns=OutlineNode(), status=201)
    def post(self, body: Data) -> Node:
        """Add an item or a function."""
        add = editing.add_function if body["kind"] == "function" else editing.add_item
        return add(self.member, body["name"], body["parent"], body.get(_text_key(body, body["kind"]), ""))

    @operation(can_edit, body=NodeChange, returns=OutlineNode())
    def patch(self, body: Data) -> Node:
        """Rename or move an item or a function, or set its step number or requirement. Its rows follow."""
        if body["before"] and "parent" not in body:
            raise InputError("parent", "This is required with `before`.")
        with changing(self.project):
            node = editing.find_node(self.project, body["item"], body["function"])
            if (key := _text_key(body, node.kind)) in body:
                editing.describe(self.member, node.item, node.function, body[key])
            if "name" in body:
                node = editing.rename(self.member, node.item, node.function, body["name"], merge=body["merge"])
            if "parent" in body:
                place = (body["parent"], body["before"])
                node = editing.move(self.member, node.item, node.function, *place, merge=body["merge"])
        return self.counted(node)


def _text_key(body: Data, kind: str) -> str:
    own, other = ("requirement", "step") if kind == "function" else ("step", "requirement")
    if other in body:
        raise InputError(other, "An item has a step number, and a function has a requirement.")
    return own


routes = [route(f"{PROJECT}outline/", OutlineView, "outline")]
