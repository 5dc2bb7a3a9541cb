"""How far a ranking can be trusted."""

from apps.engine.stability.documents import MethodStability, Stability
from apps.engine.stability.examining import BASES, MAX_DRAWS, MAX_SEED, MIN_DRAWS, RESAMPLINGS, Progress, trust
from apps.engine.stability.settling import RoundCell
from apps.engine.stability.tally import FIRM_CHANCE, Interval

__all__ = [
    "BASES",
    "FIRM_CHANCE",
    "MAX_DRAWS",
    "MAX_SEED",
    "MIN_DRAWS",
    "RESAMPLINGS",
    "Interval",
    "MethodStability",
    "Progress",
    "RoundCell",
    "Stability",
    "trust",
]
