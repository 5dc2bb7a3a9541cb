"""The bump chart: a line for each leading failure mode, through its rank under each method."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.study.titles import Titles, titled
from apps.rankings.charts import theme
from apps.rankings.charts.labels import GAP, label_layer, label_lines, label_margin, margin_title, row_label
from apps.rankings.charts.pareto import rows_title
from apps.rankings.charts.theme import DEFAULT_WIDTH, NARROW, SERIES, Spec, as_given, frame
from apps.rankings.naming import method_name

SHOWN = 2 * len(SERIES)
LOWEST_RANK = 20
# The room between the labels and the lines.
LEAD = 20


def bump_spec(comparison: Mapping[str, Any], width: int = DEFAULT_WIDTH, titles: Titles | None = None) -> Spec:
    """Ranks too far down for the chart share one last level."""
    rows = titled(comparison["consensus"][:SHOWN], titles)
    columns = [_("Consensus"), *map(method_name, comparison["methods"])]
    levels = min(max([len(rows), 1, *(row["worst"] for row in rows)]), LOWEST_RANK + 1)
    narrow = width < NARROW
    margin = LEAD + (56 if narrow else label_margin(rows, width * 2 // 3))
    room = margin - LEAD - GAP
    labels = [label_lines(row["id"], room, 1) if narrow else row_label(row, room, 1) for row in rows]
    slanted = (width - margin) / len(columns) < 72
    column_axis = {
        "title": _("Ranked by"),
        "labelAngle": -45 if slanted else 0,
        "grid": True,
        "domain": False,
        "ticks": False,
    }
    x = {"field": "column", "scale": {"type": "point", "domain": columns, "padding": 0}, "axis": column_axis}
    y = _rank_axis(levels)
    line = {"x": x, "y": y, "detail": {"field": "line"}, "color": as_given("colour")}
    dashes = {"field": "dashed", "scale": {"domain": [False, True], "range": [[1, 0], [5, 3]]}, "legend": None}
    height = levels * (22 if levels > 10 else 36)
    description = _("Ranks of the leading failure modes, side by side")
    return frame(description, width, height, left=margin, right=60, top=38, bottom=84 if slanted else 44) | {
        "data": {"values": _points(comparison, rows, columns, levels)},
        "layer": [
            _top_band(min(comparison["top"], LOWEST_RANK, levels), y),
            _pointers(rows, y),
            {"mark": {"type": "line", "interpolate": "monotone"}, "encoding": line | {"strokeDash": dashes}},
            {"mark": {"type": "point", "size": 80, "stroke": theme.SURFACE, "strokeWidth": 1.5}, "encoding": line},
            label_layer(labels, y, LEAD + GAP),
            *([] if narrow else [margin_title(rows_title(len(rows), len(comparison["consensus"])))]),
        ],
    }


def _rank_axis(levels: int) -> Spec:
    axis = {
        "title": _("Rank"),
        "orient": "right",
        "offset": 8,
        "values": list(range(1, levels + 1)),
        "labelExpr": f"datum.value > {LOWEST_RANK} ? datum.value + '+' : datum.value",
        "labelOverlap": False,
        "grid": False,
        "domain": False,
        "ticks": False,
    }
    scale = {"domain": [levels + 0.5, 0.5], "nice": False, "zero": False}
    return {"field": "place", "type": "quantitative", "scale": scale, "axis": axis}


def _top_band(top: int, y: Spec) -> Spec:
    return {
        "data": {"values": [{"place": 0.5, "end": top + 0.5}]},
        "mark": {"type": "rect", "opacity": 0.08},
        "encoding": {"y": y, "y2": {"field": "end"}},
    }


def _pointers(rows: list[dict[str, Any]], y: Spec) -> Spec:
    """Tied rows start from one point, while each label needs a level of its own. A grey stroke joins the two."""
    values = [
        {"place": index + 1, "rank": row["rank"], "colour": SERIES[index % len(SERIES)]}
        for index, row in enumerate(rows)
    ]
    label = {"x": {"value": -LEAD}, "y": y}
    return {
        "data": {"values": values},
        "layer": [
            {
                "mark": {"type": "rule", "color": theme.LINE_STRONG, "strokeDash": [2, 2]},
                "encoding": label | {"x2": {"value": 0}, "y2": {"field": "rank"}},
            },
            {"mark": {"type": "square", "size": 80, "opacity": 1}, "encoding": label | {"color": as_given("colour")}},
        ],
    }


def _points(comparison: Mapping[str, Any], rows: list[dict[str, Any]], columns: list[str], levels: int) -> list[Spec]:
    points = []
    for index, row in enumerate(rows):
        ranks = [row["rank"], *(comparison["ranks"][label][row["id"]] for label in comparison["methods"])]
        look = {"line": index, "colour": SERIES[index % len(SERIES)], "dashed": index >= len(SERIES)}
        points += [
            look | {"column": column, "place": min(rank, levels)} for column, rank in zip(columns, ranks, strict=True)
        ]
    return points
