"""The Pareto chart: scores in falling order, with their running share of the total."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.methods.ap import PRIORITIES
from apps.rankings.charts import theme
from apps.rankings.charts.labels import GAP, ROW_HEIGHT, label_layer, label_margin, margin_title, row_label
from apps.rankings.charts.theme import DEFAULT_WIDTH, Spec, as_given, frame, quantity
from apps.rankings.naming import method_name

SHOWN = 20
MARK = 0.8
PLACE = {"field": "place", "type": "ordinal", "axis": None, "scale": {"paddingInner": 0, "paddingOuter": 0}}


def pareto_spec(result: Mapping[str, Any], width: int = DEFAULT_WIDTH) -> Spec:
    """For Action Priority, whose scores cannot be added up, the count in each class."""
    if result["method"] == "ap":
        return _classes_spec(result["working"]["counts"], width)
    ranking, name = result["ranking"], method_name(result["method"])
    rows, vital = ranking[:SHOWN], rows_to_mark(ranking)
    margin = label_margin(rows, width)
    values = [
        {
            "place": place,
            "score": row["score"],
            "share": row["cumulative_share"],
            "strength": 0.9 if place <= vital else 0.35,
        }
        for place, row in enumerate(rows, start=1)
    ]
    bars = {
        "mark": {"type": "bar", "height": 18, "cornerRadiusEnd": 3, "color": theme.BLUE},
        "encoding": {
            "x": quantity("score", _("%s score (bars)") % name, tickCount=4, grid=False),
            "y": PLACE,
            "opacity": as_given("strength"),
        },
    }
    labels = label_layer([row_label(row, margin - GAP) for row in rows], PLACE)
    return frame(
        _("Pareto chart of the %s scores") % name, width, ROW_HEIGHT * max(len(rows), 1), left=margin, top=46
    ) | {
        "data": {"values": values},
        "layer": [bars, _cumulative_layer(), labels, margin_title(rows_title(len(rows), len(ranking)))],
        "resolve": {"scale": {"x": "independent"}},
    }


def rows_to_mark(ranking: list[dict[str, Any]]) -> int:
    """How many of the first rows it takes to reach the 80% mark."""
    return min(sum(row["cumulative_share"] < MARK - 1e-9 for row in ranking) + 1, len(ranking))


def rows_title(shown: int, total: int) -> str:
    if shown == total:
        return _("Failure mode")
    return _("Failure mode\ntop %(shown)d of %(total)d") % {"shown": shown, "total": total}


def _cumulative_layer() -> Spec:
    axis = {"orient": "top", "format": ".0%", "values": [0, 0.4, MARK], "grid": False}
    share = quantity(
        "share", _("Cumulative share (line)"), [0, 1], **axis, titleColor=theme.HIGH, labelColor=theme.HIGH
    )
    along = {"x": share, "y": PLACE, "order": {"field": "place"}}
    return {
        "layer": [
            {
                "data": {"values": [{"share": MARK}]},
                "mark": {"type": "rule", "strokeDash": [4, 4], "color": theme.HIGH},
                "encoding": {"x": share},
            },
            {"mark": {"type": "line", "color": theme.SURFACE, "strokeWidth": 4}, "encoding": along},
            {"mark": {"type": "line", "color": theme.HIGH}, "encoding": along},
            {
                "mark": {"type": "point", "color": theme.HIGH, "stroke": theme.SURFACE, "strokeWidth": 1},
                "encoding": along,
            },
        ]
    }


def _classes_spec(counts: Mapping[str, int], width: int) -> Spec:
    colours = {"H": theme.ORANGE, "M": theme.GOLD, "L": theme.GREEN}
    values = [
        {"priority": f"{name} ({letter})", "count": counts[letter], "colour": colours[letter]}
        for letter, name in PRIORITIES.items()
    ]
    return frame(_("Failure modes in each Action Priority class"), width, 200, left=56, top=24) | {
        "data": {"values": values},
        "encoding": {
            "x": {"field": "priority", "sort": None, "axis": {"title": _("Action Priority"), "labelAngle": 0}},
            "y": quantity("count", _("Failure modes"), tickMinStep=1, tickCount=5, format="d"),
        },
        "layer": [
            {
                "mark": {"type": "bar", "width": {"band": 0.6}, "cornerRadiusEnd": 3},
                "encoding": {"color": as_given("colour")},
            },
            {"mark": {"type": "text", "dy": -10, "fontWeight": 600}, "encoding": {"text": {"field": "count"}}},
        ],
    }
