"""The cells of the FMEA sheet that are derived from the other sheets."""

import math
from dataclasses import dataclass

from apps.engine.study import Action, FailureMode, Study, group_values

LONGEST_CELL = 32_000


@dataclass(frozen=True)
class Summary:
    values: list[float | None]
    rpn: float | None
    actions: str
    after: list[float | None]
    rpn_after: float | None


def summarise(study: Study) -> list[Summary]:
    rows = zip(study.failure_modes, group_values(study).tolist(), strict=True)
    return [_summary(study, mode, values) for mode, values in rows]


def _summary(study: Study, mode: FailureMode, values: list[float]) -> Summary:
    factors = study.scale.factors
    after = [
        factor.term(mode.after[factor.code]).value if factor.code in mode.after else math.nan for factor in factors
    ]
    # A factor that was not rated again keeps its current value.
    in_force = [now if math.isnan(later) else later for now, later in zip(values, after, strict=True)]
    return Summary(
        values=[_rounded(value) for value in values],
        rpn=_rounded(math.prod(values)),
        actions="\n".join(map(_action_line, mode.actions))[:LONGEST_CELL],
        after=[None if math.isnan(value) else value for value in after],
        rpn_after=_rounded(math.prod(in_force)) if mode.after else None,
    )


def _rounded(value: float) -> float | None:
    return None if math.isnan(value) else round(value, 2)


def _action_line(action: Action) -> str:
    details = [action.owner, f"due {action.due}" if action.due else "", action.status.replace("_", " ")]
    return f"{' '.join(action.title.split())} ({', '.join(filter(None, details))})"
