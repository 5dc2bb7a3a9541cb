"""Rating scales: the model, the presets and the reader."""

from apps.engine.scales.model import DEFAULT_SCALE, PRESETS, Factor, Scale, Term, scale_for_kind
from apps.engine.scales.reading import (
    FACTOR_KEYS,
    SCALE_KEYS,
    TERM_KEYS,
    by_factor,
    parse_scale,
)

__all__ = [
    "DEFAULT_SCALE",
    "FACTOR_KEYS",
    "PRESETS",
    "SCALE_KEYS",
    "TERM_KEYS",
    "Factor",
    "Scale",
    "Term",
    "by_factor",
    "parse_scale",
    "scale_for_kind",
]
