"""How far a ranking can be trusted."""

from apps.engine.stability.examining import FIRM_CHANCE, MAX_DRAWS, MAX_SEED, MIN_DRAWS, Progress, trust

__all__ = ["FIRM_CHANCE", "MAX_DRAWS", "MAX_SEED", "MIN_DRAWS", "Progress", "trust"]
