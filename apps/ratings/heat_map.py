"""The rows of the disagreement heat map."""

from bisect import bisect_right
from typing import Any

from apps.engine.discussion.agreement import disagreement
from apps.engine.study import GAP, Study

# A spread is the share of the scale between the lowest and the highest rating.
WIDE_SPREAD = 0.3
HEAT_STEPS = (0.001, WIDE_SPREAD, 0.5, 0.7)


def heat_map(study: Study) -> list[dict[str, Any]]:
    """The failure modes that somebody rated, those with the widest unsettled spread first."""
    ranges, rows = disagreement(study), []
    for row, agreed in zip(study.failure_modes, study.agreed.tolist(), strict=True):
        cells = [
            {
                **ranges[row.id][factor.code],
                "factor": factor,
                "heat": bisect_right(HEAT_STEPS, ranges[row.id][factor.code]["spread"]),
                "agreed": None if index == GAP else factor.terms[index].code,
            }
            for factor, index in zip(study.scale.factors, agreed, strict=True)
        ]
        if any(cell["count"] for cell in cells):
            rows.append({"row": row, "cells": cells})
    return sorted(rows, key=_widest_unsettled_spread, reverse=True)


def _widest_unsettled_spread(row: dict[str, Any]) -> float:
    return max((cell["spread"] for cell in row["cells"] if cell["agreed"] is None), default=0)
