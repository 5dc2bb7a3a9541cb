"""A chart as a block: its shapes as SVG, and its labels apart.

Typst's own text is joined, ordered and given its fonts like the rest of the report. Text inside an SVG is not.
"""

import re
from collections.abc import Iterator
from math import cos, radians, sin
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

SVG = "{http://www.w3.org/2000/svg}"
POINTS_PER_PIXEL = 0.75
# These are the only two that Vega writes.
TRANSFORM = re.compile(r"(translate|rotate)\(([^)]*)\)")


class Spot(NamedTuple):
    x: float = 0
    y: float = 0
    angle: float = 0

    def moved(self, dx: float, dy: float = 0) -> "Spot":
        turn = radians(self.angle)
        return Spot(self.x + dx * cos(turn) - dy * sin(turn), self.y + dx * sin(turn) + dy * cos(turn), self.angle)


def chart_block(svg: str, room: float) -> dict[str, Any]:
    root = ElementTree.fromstring(svg)
    width, height = float(root.attrib["width"]), float(root.attrib["height"])
    labels = list(_lift_labels(root, Spot()))
    return {
        "kind": "chart",
        "svg": ElementTree.tostring(root, encoding="unicode"),
        "width": width,
        "height": height,
        "scale": min(POINTS_PER_PIXEL, room / width),
        "labels": labels,
    }


def _lift_labels(group: Element, origin: Spot) -> Iterator[dict[str, Any]]:
    for element in list(group):
        spot = _transformed(origin, element.get("transform", ""))
        if element.tag != f"{SVG}text":
            yield from _lift_labels(element, spot)
            continue
        group.remove(element)
        # An axis hides those of its labels that would overlap.
        if float(element.get("opacity", 1)) > 0:
            yield from _lines(element, spot)


def _transformed(spot: Spot, transform: str) -> Spot:
    for name, arguments in TRANSFORM.findall(transform):
        numbers = [float(number) for number in arguments.replace(",", " ").split()]
        spot = spot.moved(*numbers) if name == "translate" else spot._replace(angle=spot.angle + numbers[0])
    return spot


def _lines(label: Element, spot: Spot) -> Iterator[dict[str, Any]]:
    for line in label.findall(f"{SVG}tspan") or [label]:
        spot = spot.moved(0, float(line.get("dy", 0)))
        yield spot._asdict() | {
            "text": line.text or "",
            "anchor": label.get("text-anchor", "start"),
            "size": float(label.get("font-size", "12").removesuffix("px")),
            "colour": label.get("fill", "#000000"),
            "bold": label.get("font-weight", "400") in ("600", "700", "bold"),
        }
