"""Numbers laid out over two factors: the risk matrix, and Mamdani's response surfaces."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.engine import language
from apps.engine.language import Figure, shown
from apps.engine.phrases import figure
from apps.engine.scales import Factor, Scale
from apps.rankings.charts import theme
from apps.rankings.charts.labels import label_lines
from apps.rankings.charts.theme import Spec, as_given, frame

WIDEST = 460
ROOM_FOR_DECIMALS = 22


@dataclass(frozen=True)
class Grid:
    """`cells[y][x]`, both from the mildest rating up. `shades` run from 0 to 1, and `chosen` is (y, x)."""

    title: str
    x: Factor
    y: Factor
    x_labels: list[str]
    y_labels: list[str]
    cells: list[list[float]]
    shades: list[list[float]]
    chosen: tuple[int, int]
    decimals: int

    def lines(self) -> list[tuple[str, list[float]]]:
        """From the worst down, as in the chart."""
        return list(zip(self.y_labels, self.cells, strict=True))[::-1]


def matrix_grid(matrix: Mapping[str, Any], scale: Scale) -> Grid:
    severities, occurrences = matrix["severity"], matrix["occurrence"]
    return Grid(
        title=_("Failure modes by severity and occurrence"),
        x=scale.factors[scale.occurrence_index or 0],
        y=scale.factors[scale.severity_index or 0],
        x_labels=[shown(figure(term["value"])) for term in occurrences],
        y_labels=[shown(figure(term["value"])) for term in severities],
        cells=matrix["counts"],
        shades=[[s["value"] * o["value"] / scale.top**2 for o in occurrences] for s in severities],
        chosen=tuple(matrix["cell"]),
        decimals=0,
    )


def surface_grid(surface: Mapping[str, Any], scale: Scale) -> Grid:
    steps = surface["steps"]
    labels = [language.number(round(step, 1), "g") for step in steps]
    x, y = (min(range(len(steps)), key=lambda index: abs(steps[index] - value)) for value in surface["point"])
    held = {"factor": shown(scale.factor(surface["fixed"]).name), "value": shown(figure(surface["fixed_value"]))}
    return Grid(
        title=_("Risk from 1 to 10, with %(factor)s held at %(value)s.") % held,
        x=scale.factor(surface["x"]),
        y=scale.factor(surface["y"]),
        x_labels=labels,
        y_labels=labels,
        cells=surface["risk"],
        shades=[[(risk / 10) ** 2 for risk in line] for line in surface["risk"]],
        chosen=(y, x),
        decimals=1,
    )


def heat_map_spec(grid: Grid, width: int) -> Spec:
    width = min(width, WIDEST)
    plot = width - 50
    decimals = grid.decimals if plot / len(grid.x_labels) >= ROOM_FOR_DECIMALS else 0
    values = [
        {
            "x": x,
            "y": y,
            "text": Figure(f"{cell:.{decimals}f}") if cell else "",
            "shade": 0.06 + 0.9 * grid.shades[y][x],
        }
        for y, line in enumerate(grid.cells)
        for x, cell in enumerate(line)
    ]
    return frame(grid.title, width, plot, left=46, right=4, top=4) | {
        "data": {"values": values},
        "encoding": {
            "x": _steps("x", grid.x, grid.x_labels, plot),
            "y": _steps("y", grid.y, grid.y_labels, plot) | {"sort": "descending"},
        },
        "layer": [
            {
                "mark": {"type": "rect", "color": theme.HEAT, "stroke": theme.SURFACE, "strokeWidth": 1},
                "encoding": {"fillOpacity": as_given("shade")},
            },
            {
                "mark": {"type": "text", "fontSize": 10 if grid.decimals else 12},
                "encoding": {"text": {"field": "text"}},
            },
            {
                "data": {"values": [{"y": grid.chosen[0], "x": grid.chosen[1]}]},
                "mark": {"type": "rect", "filled": False, "stroke": theme.INK, "strokeWidth": 2, "cornerRadius": 2},
            },
        ],
    }


def _steps(field: str, factor: Factor, labels: list[str], length: int) -> Spec:
    axis = {
        "title": label_lines(factor.name, length, 1)[0],
        "labelExpr": f"{labels}[datum.value]",
        "labelAngle": 0,
        "labelOverlap": True,
        "domain": False,
        "ticks": False,
    }
    return {"field": field, "type": "ordinal", "axis": axis}
