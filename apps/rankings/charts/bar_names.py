"""The names under the upright bars of a Pareto chart: level where there is room, and else slanted."""

from math import cos, radians, sin

from apps.engine.pareto import Bar
from apps.engine.study.items import path_of
from apps.rankings.charts.labels import label_lines, row_label, text_width
from apps.rankings.charts.theme import NARROW, PLACE, Spec
from apps.rankings.diagram import Diagram

# In pixels: the chart's left margin, and the least room for a bar whose name stands level.
LEFT = 58
LEVEL_SLOT = 96
LONGEST_LABEL = 190


def names_layer(diagram: Diagram, bars: list[Bar], rest: Bar | None, slot: float, width: int) -> tuple[Spec, int]:
    """The layer, and how much height it takes. `slot` is the room of one bar."""
    names = _short_names(diagram, bars)
    is_level = slot >= LEVEL_SLOT
    slant = 70 if width < NARROW else 40
    angle = radians(slant)
    labels = []
    for place, (bar, name) in enumerate(zip(bars, names, strict=True)):
        room = slot - 8 if is_level else min(LONGEST_LABEL, (LEFT + slot * (place + 0.5) - 4) / cos(angle))
        lines = 4 if is_level else 1
        row = {"id": bar["failure_modes"][0], "name": name}
        labels.append(row_label(row, room, lines) if diagram.by == "row" else label_lines(name, room, lines))
    if rest:
        labels.append([rest["name"]])
    mark = {"type": "text", "baseline": "top", "lineHeight": 14}
    height = 14.0 * max(map(len, labels), default=1)
    if not is_level:
        mark = {"type": "text", "align": "right", "angle": 360 - slant}
        height = sin(angle) * max(text_width(lines[0]) for lines in labels)
    layer = {
        "data": {"values": [{"place": place, "lines": lines} for place, lines in enumerate(labels, start=1)]},
        "mark": mark,
        "encoding": {"x": PLACE, "y": {"value": {"expr": "height + 8"}}, "text": {"field": "lines"}},
    }
    return layer, round(height)


def _short_names(diagram: Diagram, bars: list[Bar]) -> list[str]:
    """An item goes by its last level, unless another bar's ends in the same."""
    names = [diagram.name_of(bar) for bar in bars]
    if diagram.by != "item":
        return names
    paths = [path_of(name) for name in names]
    endings = [path[-1] for path in paths]
    return [path[-1] if endings.count(path[-1]) == 1 else " › ".join(path[-2:]) for path in paths]
