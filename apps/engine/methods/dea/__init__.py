"""Robust data envelopment analysis."""

from apps.engine.methods.dea.method import (
    METHOD,
    PERTURBATIONS,
    assess,
    both_risks,
    check,
    explain,
    score,
)
from apps.engine.methods.dea.replacements import TOUCHING, Replacements, variant_ranks

__all__ = [
    "METHOD",
    "PERTURBATIONS",
    "TOUCHING",
    "Replacements",
    "assess",
    "both_risks",
    "check",
    "explain",
    "score",
    "variant_ranks",
]
