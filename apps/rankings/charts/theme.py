"""What every chart looks like.

The colours are those of the light page, so that a downloaded file is right by itself. `draw` also names each
colour's token in a class, through which the stylesheet makes a chart follow a dark page.
"""

from typing import Any

Spec = dict[str, Any]

SURFACE = "#ffffff"
LINE = "#dfe3e9"
LINE_STRONG = "#858e9c"
INK = "#1a2029"
INK_SOFT = "#555f6d"
ACCENT = "#3350c9"
HIGH = "#a93208"
HEAT = "#ef8a5f"
BLUE, ORANGE, GREEN, GOLD, PURPLE = SERIES = ("#4263eb", "#d9560b", "#0c8f7f", "#b8860b", "#b04fb8")
LEVEL_COLOURS = {"high": ORANGE, "medium": GOLD, "low": GREEN}

TOKENS = {
    SURFACE: "surface",
    LINE: "line",
    LINE_STRONG: "line-strong",
    INK: "ink",
    INK_SOFT: "ink-soft",
    ACCENT: "accent",
    HIGH: "high",
    HEAT: "heat",
} | {colour: f"series-{number}" for number, colour in enumerate(SERIES, start=1)}

FONT_SIZE = 12
# A chart is drawn for the room that it has, because scaling it down would make its text too small to read.
WIDTHS = (290, 340, 420, 520, 620, 680, 860, 1100)
DEFAULT_WIDTH = 680
NARROW = 400
# An axis of rows or bars that are numbered from 1, and named by a layer of their own.
PLACE = {"field": "place", "type": "ordinal", "axis": None, "scale": {"paddingInner": 0, "paddingOuter": 0}}

CONFIG: Spec = {
    "aria": False,
    "background": SURFACE,
    "font": "system-ui, Segoe UI, Roboto, Inter, Helvetica, Arial, sans-serif",
    "view": {"stroke": None},
    "mark": {"color": ACCENT},
    "text": {"color": INK, "fontSize": FONT_SIZE},
    "rule": {"color": LINE_STRONG},
    "point": {"filled": True, "opacity": 1, "size": 50},
    "line": {"strokeWidth": 2, "strokeJoin": "round"},
    "range": {"category": list(SERIES)},
    "axis": {
        "domainColor": LINE_STRONG,
        "tickColor": LINE_STRONG,
        "tickSize": 4,
        "gridColor": LINE,
        "labelColor": INK_SOFT,
        "labelFontSize": 11,
        "labelPadding": 4,
        "titleColor": INK_SOFT,
        "titleFontSize": FONT_SIZE,
        "titleFontWeight": 600,
        "titlePadding": 8,
    },
    "legend": {"labelColor": INK, "labelFontSize": FONT_SIZE, "titleColor": INK_SOFT, "titleFontSize": FONT_SIZE},
    "title": {"color": INK, "subtitleColor": INK_SOFT},
}


def frame(
    description: str, width: int, height: int, *, left: int = 48, right: int = 16, top: int = 12, bottom: int = 44
) -> Spec:
    """The outline of a chart: `width` is the whole, `height` the plot alone.

    The margins are fixed, since the server cannot measure text in the reader's fonts.
    """
    return {
        "description": description,
        "autosize": {"type": "none"},
        "width": width - left - right,
        "height": height,
        "padding": {"left": left, "right": right, "top": top, "bottom": bottom},
    }


def quantity(field: str, title: str, domain: list[float] | None = None, **axis: Any) -> Spec:
    """A number along a titled axis."""
    scale = {"domain": domain, "nice": False} if domain else {}
    return {"field": field, "type": "quantitative", "scale": scale, "axis": {"title": title, **axis}}


def as_given(field: str) -> Spec:
    """A channel that takes a field's value as it is, such as a colour."""
    return {"field": field, "type": "nominal", "scale": None}
