"""The Pareto chart: scores in falling order, with their running share of the total."""

import json
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.methods.ap import PRIORITIES
from apps.engine.study.titles import Titles, titled
from apps.rankings.charts import theme
from apps.rankings.charts.labels import GAP, ROW_HEIGHT, label_layer, label_margin, margin_title, row_label
from apps.rankings.charts.theme import DEFAULT_WIDTH, Spec, as_given, frame, quantity
from apps.rankings.naming import method_name

SHOWN, SHOWN_IF_ALL = 20, 25
MARK = 0.8
FEW = 3
# The longest bar stops short of the mark, which would otherwise look like a limit that some scores pass.
LONGEST_BAR = 0.75
PLACE = {"field": "place", "type": "ordinal", "axis": None, "scale": {"paddingInner": 0, "paddingOuter": 0}}


def pareto_spec(result: Mapping[str, Any], width: int = DEFAULT_WIDTH, titles: Titles | None = None) -> Spec:
    """For Action Priority, whose scores cannot be added up, the count in each class."""
    if result["method"] == "ap":
        return _classes_spec(result["working"]["counts"], width)
    ranking, name = result["ranking"], method_name(result["method"])
    rows, vital = titled(ranking[: rows_shown(len(ranking))], titles), rows_to_mark(ranking)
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
    reach = max((row["score"] for row in rows), default=1) / LONGEST_BAR
    bars = {
        "mark": {"type": "bar", "height": 18, "cornerRadiusEnd": 3, "color": theme.BLUE},
        "encoding": {
            "x": quantity("score", _("%s score (bars)") % name, [0, reach], tickCount=4, grid=False),
            "y": PLACE,
            "opacity": as_given("strength"),
        },
    }
    labels = label_layer([row_label(row, margin - GAP) for row in rows], PLACE)
    return frame(
        _("Pareto chart of the %s scores") % name, width, ROW_HEIGHT * max(len(rows), 1), left=margin, top=46
    ) | {
        "data": {"values": values},
        "layer": [
            bars,
            _cumulative_layer(),
            *([_mark_label()] if vital > len(rows) else []),
            labels,
            margin_title(rows_title(len(rows), len(ranking))),
        ],
        "resolve": {"scale": {"x": "independent"}},
    }


def rows_shown(total: int) -> int:
    """On a chart, and on a page of its table. A few more are better than a few left over."""
    return SHOWN_IF_ALL if total <= SHOWN_IF_ALL else SHOWN


def rows_to_mark(ranking: list[dict[str, Any]]) -> int:
    """How many of the first rows it takes to reach the 80% mark."""
    return min(sum(row["cumulative_share"] < MARK - 1e-9 for row in ranking) + 1, len(ranking))


def caption(ranking: list[dict[str, Any]]) -> str:
    total, vital = len(ranking), rows_to_mark(ranking)
    counts = {"total": total, "vital": vital, "shown": rows_shown(total)}
    if counts["shown"] < total:
        words = _(
            "The top %(shown)d of %(total)d are shown. The line adds up their shares of the total score; "
            "it takes the first %(vital)d to reach the dashed 80%% mark."
        )
    else:
        words = _(
            "The line adds up each bar’s share of the total score. "
            "It takes the first %(vital)d of %(total)d, in strong colour, to reach the dashed 80%% mark."
        )
    even = _("So the risk is spread fairly evenly: no few failure modes hold most of it.")
    return f"{words % counts} {even}" if vital > max(total / 2, FEW) else words % counts


def rows_title(shown: int, total: int) -> str:
    if shown == total:
        return _("Failure mode")
    return _("Failure mode\ntop %(shown)d of %(total)d") % {"shown": shown, "total": total}


def _cumulative_layer() -> Spec:
    axis = {"orient": "top", "format": ".0%", "values": [0, 0.4, MARK], "grid": False}
    axis["labelExpr"] = f"datum.value == {MARK} ? {json.dumps(_('80% of total'))} : datum.label"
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


def _mark_label() -> Spec:
    """Along the mark, for a chart whose line ends before it gets there."""
    return {
        "data": {"values": [{"words": _("80% share of all scores added up, not a limit for one score")}]},
        "mark": {"type": "text", "angle": 90, "align": "left", "dy": -10, "color": theme.HIGH},
        "encoding": {"x": {"value": {"expr": f"width * {MARK}"}}, "y": {"value": 8}, "text": {"field": "words"}},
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
