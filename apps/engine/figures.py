"""Rounding for people to read, without ever carrying a number across a threshold that was applied to it."""

from bisect import bisect_right
from collections.abc import Sequence

from apps.engine.language import Figure
from apps.engine.scales import PRESETS, Scale
from apps.engine.scales.model import DEFAULT_SCALE

MOST_DECIMALS = 10


def decimals_needed(number: float, decimals: int, thresholds: Sequence[float]) -> int:
    """At least `decimals`. The thresholds rise, and each is the lowest number on its upper side."""
    side = bisect_right(thresholds, number)
    while decimals < MOST_DECIMALS and bisect_right(thresholds, round(number, decimals)) != side:
        decimals += 1
    return decimals


def rating_decimals(value: float, decimals: int, scale: Scale | None = None) -> int:
    """3.48 must not read 3.5, which is looked up as 4; nor 8.04 read 8.0, which is not a high severity."""
    return decimals_needed(value, decimals, (scale or PRESETS[DEFAULT_SCALE]).thresholds)


def rating_figure(value: float, scale: Scale | None = None) -> Figure:
    """A group value with at most two decimals, unless it needs more."""
    return Figure(f"{value:.{rating_decimals(value, 2, scale)}f}".rstrip("0").rstrip("."))
