"""Why one failure mode has its score."""

from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.methods import get_method
from apps.engine.methods.base import Explanation
from apps.engine.phrases import counted, listing
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_of
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import group_values, named_values


def explain(study: Study, method_key: str, options: Any, failure_mode_id: str) -> dict[str, Any]:
    """`{"method", "options", "id", "name", "rank", "ranked": how many rows are, "score", "label",
    "values": {factor: group value}, "agreed": [factor], "summary": [sentence], "notes": [sentence], "working": {…}}`.

    Each method's `explain` says what its `working` holds. For an unrated row the rank and score are None, the working
    is empty, and the summary says what is missing.
    """
    method, options = get_method(method_key), check_options(study, method_key, options)
    index = _find(study, failure_mode_id)
    panel = method.panel(study)
    assessment = method.assessment(panel, options)
    values = named_values(study.scale, group_values(study.with_rows([index]))[0])
    standing: dict[str, Any] = {"rank": None, "score": None, "label": ""}
    if index in panel.rows:
        row = int(np.searchsorted(panel.rows, index))
        ranks = ranks_of(assessment.scores)
        standing = {"rank": int(ranks[row]), "score": float(assessment.scores[row]), "label": assessment.label(row)}
        explanation = method.explain(panel, options, row)
        opening = _say_rank(ranks, row, method.name)
    else:
        explanation = Explanation()
        opening = _say_missing(study, values)
    return {
        "method": method.key,
        "options": options,
        "id": failure_mode_id,
        "name": study.failure_modes[index].name,
        **standing,
        "ranked": len(panel.rows),
        "values": values,
        "agreed": [code for code, term in zip(study.scale.codes, study.agreed[index], strict=True) if term != GAP],
        "summary": [opening, *explanation.summary],
        "notes": assessment.notes,
        "working": explanation.working,
    }


def _find(study: Study, failure_mode_id: str) -> int:
    for index, failure_mode in enumerate(study.failure_modes):
        if failure_mode.id == failure_mode_id:
            return index
    raise InputError("failure_mode", f"No failure mode has the id {quote(failure_mode_id)}.")


def _say_rank(ranks: np.ndarray, row: int, method_name: str) -> str:
    others = int(np.count_nonzero(ranks == ranks[row])) - 1
    tie = f", tied with {counted(others, 'other')}" if others else ""
    return f"{method_name} ranks it {ranks[row]} of {len(ranks):,}{tie}."


def _say_missing(study: Study, values: dict[str, float | None]) -> str:
    if missing := [factor.name for factor in study.scale.factors if values[factor.code] is None]:
        return f"It is not ranked, because it has no rating for {listing(missing)}."
    return "It is not ranked, because this method leaves out the only members who rated one of its factors."
