"""The charts of one failure mode's working, from the engine's explanation."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.language import shown
from apps.engine.phrases import figure
from apps.engine.scales import Scale
from apps.rankings.charts import theme
from apps.rankings.charts.labels import label_lines
from apps.rankings.charts.theme import SERIES, Spec, as_given, frame, quantity

Explanation = Mapping[str, Any]

HEIGHT = 220
KEY_LINE = 18


def curves_spec(explanation: Explanation, width: int) -> Spec:
    """FWGM's fuzzy RPNs with their centroids."""
    curves = explanation["working"]["curves"]
    others = iter(SERIES[1:])
    looks = [
        {"curve": index, "own": own, "colour": SERIES[0] if own else next(others)}
        for index, own in enumerate(curve["id"] == explanation["id"] for curve in curves)
    ]
    points = [
        look | {"step": step, "x": x, "y": y}
        for look, curve in zip(looks, curves, strict=True)
        for step, (x, y) in enumerate(curve["points"])
    ]
    centroids = [look | {"x": curve["centroid"], "y": 0} for look, curve in zip(looks, curves, strict=True)]
    x = quantity("x", _("Risk (fuzzy RPN)"), grid=False, tickCount=6) | {"scale": {"zero": False}}
    position = {"x": x, "y": quantity("y", _("Plausibility (α)"), [0, 1], tickCount=5), "color": as_given("colour")}
    path = position | {"detail": {"field": "curve"}, "order": {"field": "step"}}
    own = [{"filter": "datum.own"}]
    key, room = _key([(curve["id"], look["colour"]) for look, curve in zip(looks, curves, strict=True)], width)
    return frame(_("Fuzzy RPN curves with their centroids"), width, HEIGHT, top=room) | {
        "data": {"values": points},
        "layer": [
            {"mark": {"type": "line", "strokeWidth": 1.25}, "encoding": path},
            {
                "transform": own,
                "mark": {"type": "line", "strokeWidth": 3, "fill": SERIES[0], "fillOpacity": 0.15},
                "encoding": {name: path[name] for name in ("x", "y", "order")},
            },
            {
                "data": {"values": centroids},
                "mark": {"type": "point", "size": 90, "stroke": theme.SURFACE},
                "encoding": position,
            },
            *key,
        ],
    }


def opinions_spec(explanation: Explanation, scale: Scale, width: int) -> Spec:
    """DLOWG's linguistic RPNs, each as tall as its weight."""
    values = [{"x": member["linguistic_rpn"], "y": member["weight"]} for member in explanation["working"]["members"]]
    x = quantity("x", _("Opinion (linguistic RPN)"), [1, _grades(scale)], grid=False, tickMinStep=1, format="d")
    position = {"x": x, "y": quantity("y", _("Counts for"), format=".0%", tickCount=4)}
    return frame(_("Each member’s opinion and its weight"), width, HEIGHT, left=56, top=24) | {
        "data": {"values": values},
        "layer": [
            {
                "mark": {"type": "rule", "color": theme.BLUE, "strokeWidth": 2},
                "encoding": position | {"y2": {"datum": 0}},
            },
            {"mark": {"type": "point", "color": theme.BLUE, "size": 100}, "encoding": position},
            *_marker(explanation["score"], _("Score"), x),
        ],
    }


def grades_spec(explanation: Explanation, scale: Scale, width: int) -> Spec:
    """F-AHP's fuzzy evaluation: each factor's share of each grade, stacked by the factor's weight."""
    working = explanation["working"]
    colours = dict(zip(scale.codes, (*SERIES, theme.LINE_STRONG), strict=False))
    values = [
        {"x": grade["position"], "y": grade["share"] * working["factor_weights"][code], "colour": colours[code]}
        for code, grades in working["distribution"].items()
        for grade in grades
        if grade["share"]
    ]
    top = _grades(scale)
    x = quantity("x", _("Grade"), [0.5, top + 0.5], grid=False, values=list(range(1, top + 1)), format="d")
    y = quantity("y", _("Weighted share"), format=".0%", tickCount=4) | {"stack": True}
    key, room = _key([(factor.name, colours[factor.code]) for factor in scale.factors], width)
    bars = {"type": "bar", "orient": "vertical", "width": (width - 72) / top * 0.6, "stroke": theme.SURFACE}
    return frame(_("The distribution of grades"), width, HEIGHT, left=56, top=room) | {
        "data": {"values": values},
        "layer": [
            {"mark": bars, "encoding": {"x": x, "y": y, "color": as_given("colour")}},
            *_marker(explanation["score"], _("Score"), x),
            *key,
        ],
    }


def output_spec(explanation: Explanation, width: int) -> Spec:
    """Mamdani's output set with its centroid."""
    working = explanation["working"]
    x = quantity("x", _("Risk"), [0, 11], grid=False, values=list(range(1, 11)), format="d")
    position = {"x": x, "y": quantity("y", _("Strength"), [0, 1], format=".0%", tickCount=5)}
    return frame(_("The output set with its centroid"), width, HEIGHT, left=56, top=24) | {
        "data": {"values": [{"x": risk, "y": round(degree, 4)} for risk, degree in working["output_set"]]},
        "layer": [
            {"mark": {"type": "area", "color": theme.BLUE, "opacity": 0.2}, "encoding": position},
            {"mark": {"type": "line", "color": theme.BLUE}, "encoding": position},
            *_marker(working["centroid"], _("Centroid"), x),
        ],
    }


def _grades(scale: Scale) -> int:
    return max(len(factor.terms) for factor in scale.factors)


def _marker(value: float, name: str, x: Spec) -> list[Spec]:
    """A dashed line across the plot, named above it."""
    data = {"values": [{"x": value, "text": f"{name} {shown(figure(value))}"}]}
    return [
        {
            "data": data,
            "mark": {"type": "rule", "color": theme.HIGH, "strokeDash": [4, 4], "strokeWidth": 1.5},
            "encoding": {"x": x},
        },
        {
            "data": data,
            "mark": {"type": "text", "color": theme.HIGH, "fontWeight": 600, "y": -10},
            "encoding": {"x": x, "text": {"field": "text"}},
        },
    ]


def _key(entries: list[tuple[str, str]], width: int) -> tuple[list[Spec], int]:
    """The names of the colours, above the plot, and the room that they need. Vega's legend cannot hold users' text."""
    across = max((width - 64) // 88, 1)
    step = min((width - 64) // across, 130)
    room = KEY_LINE * ((len(entries) - 1) // across + 1) + 24
    values = [
        {
            "x": 6 + step * (index % across),
            "y": 10 - room + KEY_LINE * (index // across),
            "name": label_lines(name, step - 24, 1)[0],
            "colour": colour,
        }
        for index, (name, colour) in enumerate(entries)
    ]
    at = {"x": {"expr": "datum.x"}, "y": {"expr": "datum.y"}}
    layers = [
        {"mark": {"type": "point", "shape": "square", "size": 110, **at}, "encoding": {"color": as_given("colour")}},
        {"mark": {"type": "text", "align": "left", "dx": 10, **at}, "encoding": {"text": {"field": "name"}}},
    ]
    return [layer | {"data": {"values": values}} for layer in layers], room
