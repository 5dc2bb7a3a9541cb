"""Mamdani's rule tables. `table[severity][occurrence][detection]` is an output term, counted from 1."""

from typing import Any, TypedDict

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import read_list, read_whole_number
from apps.engine.language import Translatable
from apps.engine.language import gettext as _

RuleTable = list[list[list[int]]]

INPUT_TERMS = (
    Translatable("Almost none", "input of a rule"),
    Translatable("Low", "input of a rule"),
    Translatable("Medium", "input of a rule"),
    Translatable("High", "input of a rule"),
    Translatable("Very high", "input of a rule"),
)
IN_A_SENTENCE: dict[str, str] = {
    "Almost none": Translatable("almost none", "if severity is …"),
    "Low": Translatable("low", "if severity is …"),
    "Medium": Translatable("medium", "if severity is …"),
    "High": Translatable("high", "if severity is …"),
    "Very high": Translatable("very high", "if severity is …"),
}
OUTPUT_TERMS = (
    Translatable("None", "risk, in ten rising steps"),
    Translatable("Very low", "risk, in ten rising steps"),
    Translatable("Low", "risk, in ten rising steps"),
    Translatable("High low", "risk, in ten rising steps"),
    Translatable("Low medium", "risk, in ten rising steps"),
    Translatable("Medium", "risk, in ten rising steps"),
    Translatable("High medium", "risk, in ten rising steps"),
    Translatable("Low high", "risk, in ten rising steps"),
    Translatable("High", "risk, in ten rising steps"),
    Translatable("Very high", "risk, in ten rising steps"),
)

# Vaysi, Rohani, Tabasizadeh, Kolahan and Khodabakhshian (2018), Table 4.
PUBLISHED_RULES: RuleTable = [
    [[1, 1, 2, 3, 3], [2, 3, 3, 4, 5], [2, 3, 3, 4, 4], [3, 4, 5, 6, 7], [4, 5, 6, 7, 9]],
    [[1, 1, 2, 3, 3], [2, 3, 4, 5, 6], [4, 5, 6, 7, 8], [5, 6, 7, 8, 9], [5, 5, 6, 9, 9]],
    [[2, 2, 3, 4, 5], [3, 4, 5, 6, 7], [5, 6, 7, 8, 9], [3, 4, 5, 7, 8], [8, 6, 7, 8, 9]],
    [[1, 2, 3, 3, 4], [2, 3, 4, 5, 6], [3, 4, 5, 6, 7], [5, 6, 7, 8, 9], [6, 7, 8, 9, 10]],
    [[2, 2, 3, 3, 4], [3, 4, 4, 5, 6], [4, 4, 5, 6, 7], [5, 6, 7, 8, 9], [7, 8, 9, 10, 10]],
]


def make_monotone(table: RuleTable) -> RuleTable:
    """Raise each rule to the highest among the rules that are no worse on any factor."""
    rules = np.array(table)
    for axis in range(3):
        rules = np.maximum.accumulate(rules, axis=axis)
    return rules.tolist()


MONOTONE_RULES = make_monotone(PUBLISHED_RULES)


class Inversion(TypedDict):
    factor: str  # "S", "O" or "D": the one that is a term worse in `rule` than in `milder_rule`
    rule: list[int]  # [severity, occurrence, detection], counted from 0
    risk: int
    milder_rule: list[int]
    milder_risk: int


def rule_inversions(table: RuleTable) -> list[Inversion]:
    """Every step at which a worse rating lowers the risk."""
    rules = np.array(table)
    inversions: list[Inversion] = []
    for axis, factor in enumerate("SOD"):
        for milder in np.argwhere(np.diff(rules, axis=axis) < 0):
            worse = milder + np.eye(3, dtype=int)[axis]
            inversions.append(
                {
                    "factor": factor,
                    "rule": worse.tolist(),
                    "risk": int(rules[*worse]),
                    "milder_rule": milder.tolist(),
                    "milder_risk": int(rules[*milder]),
                }
            )
    return inversions


def parse_rules(value: Any, place: str) -> RuleTable:
    """A table of 5 × 5 × 5 whole numbers from 1 to 10."""
    return _parse_level(value, place, depth=3)


def _parse_level(value: Any, place: str, depth: int) -> Any:
    if depth == 0:
        return read_whole_number(value, place, 1, len(OUTPUT_TERMS))
    entries = read_list(value, place)
    if len(entries) != len(INPUT_TERMS):
        raise InputError(
            place, _("The rule table is 5 × 5 × 5, but this list has %(count)s entries.") % {"count": len(entries)}
        )
    return [_parse_level(entry, f"{place}[{index}]", depth - 1) for index, entry in enumerate(entries)]
