"""Why one failure mode has its score."""

from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.language import gettext as _
from apps.engine.methods import get_method
from apps.engine.methods.base import Explanation
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_of
from apps.engine.results import RowExplanation, Values
from apps.engine.sentences import Wording, codes_of
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import group_values, named_values

RANKED = Wording("explain.ranked", "%(method)s ranks it %(rank)s of %(total)s.")
TIED = Wording(
    "explain.tied",
    "%(method)s ranks it %(rank)s of %(total)s, tied with %(count)s other.",
    "%(method)s ranks it %(rank)s of %(total)s, tied with %(count)s others.",
)
NO_RATING = Wording("explain.no_rating", "It is not ranked, because it has no rating for %(factors)s.")
RATERS_LEFT_OUT = Wording(
    "explain.raters_left_out",
    "It is not ranked, because this method leaves out the only members who rated one of its factors.",
)


def explain(study: Study, method_key: str, options: Any, failure_mode_id: str) -> RowExplanation:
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
    summary = [opening, *explanation.summary]
    return {
        "method": method.key,
        "options": options,
        "id": failure_mode_id,
        "name": study.failure_modes[index].name,
        "rank": standing["rank"],
        "score": standing["score"],
        "label": standing["label"],
        "ranked": len(panel.rows),
        "values": values,
        "agreed": [code for code, term in zip(study.scale.codes, study.agreed[index], strict=True) if term != GAP],
        "summary": summary,
        "summary_codes": codes_of(summary),
        "notes": assessment.notes,
        "note_codes": codes_of(assessment.notes),
        "working": explanation.working,
    }


def _find(study: Study, failure_mode_id: str) -> int:
    for index, failure_mode in enumerate(study.failure_modes):
        if failure_mode.id == failure_mode_id:
            return index
    raise InputError("failure_mode", _("No failure mode has the id %(id)s.") % {"id": quote(failure_mode_id)})


def _say_rank(ranks: np.ndarray, row: int, method_name: str) -> str:
    others = int(np.count_nonzero(ranks == ranks[row])) - 1
    place = {"method": method_name, "rank": int(ranks[row]), "total": len(ranks)}
    return TIED(**place, count=others) if others else RANKED(**place)


def _say_missing(study: Study, values: Values) -> str:
    missing = [factor.name for factor in study.scale.factors if values[factor.code] is None]
    return NO_RATING(factors=missing) if missing else RATERS_LEFT_OUT()
