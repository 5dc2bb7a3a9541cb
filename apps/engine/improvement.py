"""Risk before and after the actions, side by side."""

from typing import Any

import numpy as np

from apps.engine.methods import get_method
from apps.engine.ranking import check_options
from apps.engine.ranks import ranks_of
from apps.engine.results import ImprovedRow, Improvement, Side
from apps.engine.sentences import Wording, codes_of
from apps.engine.study.first_ratings import as_first
from apps.engine.study.model import Study
from apps.engine.study.panel import group_values, named_values

RELATIVE_NOTE = Wording(
    "improvement.relative",
    "Before and after are judged in one comparison set, so the figures before can differ from those in the results.",
)()


def before_and_after(study: Study, method_key: str, options: Any = None) -> Improvement:
    """For the failure modes that have ratings after their actions, the riskiest before coming first.

    A re-rating that is out of date is only named. Ranks are among all the study's failure modes: before, as first
    rated; after, with every re-rating in place, adopted or not.
    """
    method, options = get_method(method_key), check_options(study, method_key, options)
    rerated = [row for row, failure_mode in enumerate(study.failure_modes) if failure_mode.after or failure_mode.first]
    both = _with_after_rows(study, rerated)
    panel = method.panel(both)
    assessment, values = method.assessment(panel, options), group_values(both)
    scored = {row: place for place, row in enumerate(panel.rows.tolist())}
    before = list(range(len(study.failure_modes)))
    copies = {row: len(before) + place for place, row in enumerate(rerated)}

    def ranks_among(rows: list[int]) -> dict[int, int]:
        rows = [row for row in rows if row in scored]
        return dict(zip(rows, ranks_of(assessment.scores[[scored[row] for row in rows]]).tolist(), strict=True))

    def side(row: int, ranks: dict[int, int]) -> Side:
        return {
            "score": float(assessment.scores[scored[row]]) if row in scored else None,
            "rank": ranks.get(row),
            "label": assessment.label(scored[row]) if row in scored else "",
            "values": named_values(study.scale, values[row]),
        }

    ranks_before, ranks_after = ranks_among(before), ranks_among([copies.get(row, row) for row in before])
    rows: list[ImprovedRow] = [
        {
            "id": study.failure_modes[row].id,
            "name": study.failure_modes[row].name,
            "before": side(row, ranks_before),
            "after": side(copies[row], ranks_after),
        }
        for row in sorted(rerated, key=lambda row: ranks_before.get(row, np.inf))
    ]
    notes = assessment.notes + ([RELATIVE_NOTE] if method.is_relative and rows else [])
    outdated = [failure_mode.id for failure_mode in study.failure_modes if failure_mode.outdated_after]
    return {
        "method": method.key,
        "options": options,
        "rows": rows,
        "out_of_date": outdated,
        "notes": notes,
        "note_codes": codes_of(notes),
    }


def _with_after_rows(study: Study, rerated: list[int]) -> Study:
    """The study as first rated, followed by a copy of each re-rated row in which its new ratings are agreed."""
    count = len(study.failure_modes)
    both = study.with_rows([*range(count), *rerated])
    both.agreed[:count] = as_first(study).agreed
    for copy, row in enumerate(rerated, start=count):
        for code, term in study.failure_modes[row].after.items():
            both.agreed[copy, study.scale.index(code)] = study.scale.factor(code).index(term)
    return both
