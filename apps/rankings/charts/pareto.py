"""The Pareto chart: upright bars in falling order, with their running share of the total."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, cast

from django.utils.translation import gettext as _

from apps.engine import language
from apps.engine.language import joined, shown
from apps.engine.methods import get_method
from apps.engine.pareto import Bar, Measure, gather
from apps.engine.results import Result
from apps.engine.study.titles import Titles
from apps.rankings.charts import theme
from apps.rankings.charts.bar_names import LEFT, names_layer
from apps.rankings.charts.labels import text_width
from apps.rankings.charts.theme import DEFAULT_WIDTH, LEVEL_COLOURS, NARROW, PLACE, Spec, as_given, frame, quantity
from apps.rankings.diagram import MOST_BARS, Diagram

SHOWN, SHOWN_IF_ALL = 20, 25
MARK = 0.8
FEW = 3
# In pixels.
RIGHT, TOP = 66, 30
NARROWEST_SLOT = 26
# With a smaller first bar, an axis that ran to the total would leave all the bars too flat to compare.
SHARE_FOR_ONE_AXIS = 0.15


def pareto_spec(
    result: Mapping[str, Any], width: int = DEFAULT_WIDTH, titles: Titles | None = None, diagram: Diagram | None = None
) -> Spec:
    """Without a diagram, a bar for each row."""
    diagram = diagram or _by_row(cast(Result, result), titles or {})
    if diagram.counts_classes:
        return _classes_spec(diagram, width)
    plot = width - LEFT - RIGHT
    bars, rest = diagram.first(min(MOST_BARS, plot // NARROWEST_SLOT - 1))
    points = _points(diagram, bars, rest)
    labels, label_height = names_layer(diagram, bars, rest, plot / max(len(points), 1), width)
    height = 220 if width < NARROW else 280
    layers = [_bar_layers(diagram, points, plot), _cumulative_layer(), labels, _hit_layer()]
    layers.append(_axis_title(diagram.axis_title, plot / 2, height + label_height + 22))
    description = _("Pareto chart of the %s scores") % shown(diagram.method.name)
    return frame(description, width, height, left=LEFT, right=RIGHT, top=TOP, bottom=label_height + 34) | {
        "data": {"values": points},
        "layer": layers,
        "resolve": {"scale": {"y": "independent"}},
        "usermeta": {"targets": [point["target"] for point in points]},
    }


def rows_shown(total: int) -> int:
    """On a chart, and on a page of its table. A few more are better than a few left over."""
    return SHOWN_IF_ALL if total <= SHOWN_IF_ALL else SHOWN


def rows_to_mark(ranking: Sequence[Mapping[str, Any]]) -> int:
    """How many of the first rows or bars it takes to reach the 80% mark."""
    return min(sum(row["cumulative_share"] < MARK - 1e-9 for row in ranking) + 1, len(ranking))


def caption(ranking: Sequence[Mapping[str, Any]]) -> str:
    """Of a chart of these rows or bars."""
    counts = {"total": len(ranking), "vital": rows_to_mark(ranking)}
    words = _("The line adds up the shares. It takes the first %(vital)d of %(total)d to reach the dashed 80%% mark.")
    even = _("So the risk is spread fairly evenly: no few hold most of it.")
    return f"{words % counts} {even}" if counts["vital"] > max(len(ranking) / 2, FEW) else words % counts


def diagram_caption(diagram: Diagram) -> str:
    if diagram.counts_classes:
        *worse, mildest = (f"{diagram.counts[grade.label]} {_(grade.name)}" for grade in diagram.method.classes)
        return _("%(worse)s and %(mildest)s.") % {"worse": joined(worse), "mildest": mildest}
    sentences = [caption(diagram.bars)]
    if diagram.measure.power > 1:
        words = _("Each %(method)s score is raised to the power %(power)d, which puts it on the footing of an RPN.")
        sentences.append(words % {"method": shown(diagram.method.name), "power": diagram.measure.power})
    elif diagram.method.is_geometric_mean:
        sentences.append(_("These are the plain scores. They are geometric means, which flatten the shares."))
    if diagram.by == "effect":
        sentences.append(_("A row counts once, under the effect that gives it its severity."))
    if diagram.after is not None:
        sentences.append(_("A row that has not been rated again, or whose re-rating is out of date, counts as before."))
    return " ".join(sentences)


def rows_title(shown: int, total: int) -> str:
    if shown == total:
        return _("Failure mode")
    return _("Failure mode\ntop %(shown)d of %(total)d") % {"shown": shown, "total": total}


def _by_row(result: Result, titles: Titles) -> Diagram:
    measure = Measure.of(result)
    groups = {row["id"]: (row["id"], titles.get(row["id"], row["name"])) for row in result["ranking"]}
    bars = gather(measure.amounts(result["ranking"]), groups)
    counts = Counter(row["label"] for row in result["ranking"])
    return Diagram(get_method(result["method"]), measure, bars, counts=counts)


def _points(diagram: Diagram, bars: list[Bar], rest: Bar | None) -> list[Spec]:
    vital = rows_to_mark(diagram.bars)
    points = []
    for place, bar in enumerate([*bars, rest] if rest else bars, start=1):
        opens = {"beyond": str(len(bars))} if bar is rest else {"bar": bar["failure_modes"][0]}
        points.append(
            {
                "place": place,
                "score": bar["score"],
                "after": diagram.score_after(bar),
                "share": bar["cumulative_share"],
                "is_rest": bar is rest,
                "colour": theme.LINE_STRONG if bar is rest else theme.BLUE,
                "strength": 0.9 if place <= vital and bar is not rest and diagram.after is None else 0.4,
                "target": {"title": diagram.name_of(bar), "query": {"by": diagram.by, **opens}},
            }
        )
    return points


def _reach(points: list[Spec]) -> float:
    """Where the bars' axis ends."""
    total = sum(point["score"] for point in points) or 1
    tallest = max((max(point["score"], point["after"] or 0) for point in points if not point["is_rest"]), default=1)
    return max(total, tallest) if tallest >= SHARE_FOR_ONE_AXIS * total else tallest * 1.6


def _bar_layers(diagram: Diagram, points: list[Spec], plot: int) -> Spec:
    reach = _reach(points)
    thickness = min(plot / max(len(points), 1) * 0.8, 120)
    ticks = {"tickMinStep": 1, "format": "d"} if diagram.measure.counted else {"format": "~s"} if reach > 9999 else {}

    def height(field: str) -> Spec:
        return quantity(field, _("%s (bars)") % diagram.quantity, [0, reach], tickCount=5, grid=False, **ticks) | {
            "stack": None
        }

    def layer(field: str, mark: Spec, **encoding: Spec) -> Spec:
        return {
            "transform": [{"calculate": f"min(datum.{field}, {reach})", "as": "height"}],
            "mark": {"type": "bar", **mark},
            "encoding": {"x": PLACE, "y": height("height"), **encoding},
        }

    layers = [layer("score", {"width": thickness}, color=as_given("colour"), opacity=as_given("strength"))]
    if diagram.after is not None:
        layers += [layer("after", {"width": thickness / 2, "color": theme.GREEN}), _legend()]
    if points and points[-1]["score"] > reach:
        layers.append(_break(points[-1], thickness))
    return {"layer": layers}


def _break(rest: Spec, thickness: float) -> Spec:
    """The bar of the rest runs off the axis: a gap says so, and its value is written on it."""
    data = {"values": [{"place": rest["place"], "words": language.number(rest["score"], ",.0f")}]}
    gap = {"type": "tick", "orient": "horizontal", "size": thickness + 2, "thickness": 5, "color": theme.SURFACE}
    value = {"type": "text", "angle": 270, "align": "left", "fontSize": 11}
    return {
        "data": data,
        "layer": [
            {"mark": gap | {"opacity": 1}, "encoding": {"x": PLACE, "y": {"value": 22}}},
            {
                "mark": value,
                "encoding": {"x": PLACE, "y": {"value": {"expr": "height - 8"}}, "text": {"field": "words"}},
            },
        ],
    }


def _legend() -> Spec:
    before = f"■ {_('Before')}"
    entries = [
        {"x": 0, "words": before, "colour": theme.BLUE},
        {"x": text_width(before) + 12, "words": f"■ {_('After the actions')}", "colour": theme.GREEN},
    ]
    position = {"x": {"value": {"expr": "datum.x"}}, "y": {"value": -18}}
    return {
        "data": {"values": entries},
        "mark": {"type": "text", "align": "left"},
        "encoding": position | {"text": {"field": "words"}, "color": as_given("colour")},
    }


def _cumulative_layer() -> Spec:
    axis = {"orient": "right", "format": ".0%", "values": [0, 0.2, 0.4, 0.6, MARK, 1], "grid": False}
    share = quantity(
        "share", _("Cumulative share (line)"), [0, 1], **axis, titleColor=theme.HIGH, labelColor=theme.HIGH
    )
    along = {"x": PLACE, "y": share}
    dot = {"type": "point", "color": theme.HIGH, "stroke": theme.SURFACE, "strokeWidth": 1}
    return {
        "layer": [
            {
                "data": {"values": [{"share": MARK}]},
                "mark": {"type": "rule", "strokeDash": [4, 4], "color": theme.HIGH},
                "encoding": {"y": share},
            },
            {"mark": {"type": "line", "color": theme.SURFACE, "strokeWidth": 4}, "encoding": along},
            {"mark": {"type": "line", "color": theme.HIGH}, "encoding": along},
            {"mark": dot, "encoding": along},
        ]
    }


def _hit_layer() -> Spec:
    """A clear column over each bar, so that a low one is as easy to click as a tall one."""
    return {"name": "targets", "mark": {"type": "rect", "fillOpacity": 0}, "encoding": {"x": PLACE}}


def _axis_title(title: str, x: float, y: float) -> Spec:
    return {
        "data": {"values": [{"words": title}]},
        "mark": {"type": "text", "fontWeight": 600, "color": theme.INK_SOFT},
        "encoding": {"x": {"value": x}, "y": {"value": y}, "text": {"field": "words"}},
    }


def _classes_spec(diagram: Diagram, width: int) -> Spec:
    method = diagram.method
    values = [
        {
            "priority": grade.name if grade.name == grade.label else f"{shown(grade.name)} ({grade.label})",
            "count": diagram.counts[grade.label],
            "colour": LEVEL_COLOURS[grade.level],
        }
        for grade in method.classes
    ]
    return frame(
        _("Failure modes in each %s class") % shown(method.title), min(width, DEFAULT_WIDTH), 200, left=56, top=24
    ) | {
        "data": {"values": values},
        "encoding": {
            "x": {"field": "priority", "sort": None, "axis": {"title": diagram.axis_title, "labelAngle": 0}},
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
