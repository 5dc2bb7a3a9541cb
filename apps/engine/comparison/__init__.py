"""Comparing the rankings of several methods."""

from apps.engine.comparison.comparing import UNRANKED, Ranks, compare

__all__ = ["UNRANKED", "Ranks", "compare"]
