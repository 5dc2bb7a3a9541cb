"""Weights of members and of factors."""

from apps.engine.weights.reading import (
    IMPORTANCE_TERMS,
    MAX_RATIO,
    RATIO_ROUNDING,
    importance_term,
    importance_weight,
    parse_comparisons,
    parse_factor_weights,
    parse_importance,
    parse_ratio,
    parse_weight,
    ratio_text,
)

__all__ = [
    "IMPORTANCE_TERMS",
    "MAX_RATIO",
    "RATIO_ROUNDING",
    "importance_term",
    "importance_weight",
    "parse_comparisons",
    "parse_factor_weights",
    "parse_importance",
    "parse_ratio",
    "parse_weight",
    "ratio_text",
]
